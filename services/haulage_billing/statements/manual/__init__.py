"""Manual charges and credits. They are recorded here, and the ledger then posts them."""
