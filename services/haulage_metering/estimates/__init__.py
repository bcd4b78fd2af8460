"""Estimates the gas of days that have no read, for all points at once."""
