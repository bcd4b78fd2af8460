"""Each kind of file that can be imported, as the messages that it holds."""
