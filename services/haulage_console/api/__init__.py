"""The console's own API routes, and its gateway to the services."""
