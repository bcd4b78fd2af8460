"""Statements about a cut of the ledger: invoices, and a year's quantities."""
