"""The revenue that has been earned and not yet invoiced."""
