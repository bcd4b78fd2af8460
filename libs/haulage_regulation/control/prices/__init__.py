"""The table of prices and quantities that a control tests, and proposals for it."""
