"""The forms of price control."""
