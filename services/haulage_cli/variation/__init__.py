"""Commands about the annual price control."""
