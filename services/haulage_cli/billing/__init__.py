"""Commands that take reads to charges and invoices."""
