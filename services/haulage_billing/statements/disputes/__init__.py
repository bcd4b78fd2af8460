"""Disputes of invoice lines, from the retailer's notice to the resolution or the cancel."""
