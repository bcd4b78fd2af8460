"""Commands about schedule versions."""
