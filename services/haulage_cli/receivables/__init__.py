"""The commands about money owed."""
