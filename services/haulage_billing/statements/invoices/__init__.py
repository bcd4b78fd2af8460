"""Invoices: statements about a cut of the ledger."""
