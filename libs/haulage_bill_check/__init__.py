"""Checks a network's billing files against its schedule, as a retailer would."""
