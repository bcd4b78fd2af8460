"""Commands that look back: history, replay, verification and the log itself."""
