"""Reads: their energy, whether they can be believed, and which of them prevail."""
