"""The ledger: charges and reversals, kept equal to usage under the versions in force."""
