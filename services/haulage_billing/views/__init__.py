"""What the billing routes show of the ledger."""
