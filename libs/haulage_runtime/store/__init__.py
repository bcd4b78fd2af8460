"""A service's projection in PostgreSQL."""
