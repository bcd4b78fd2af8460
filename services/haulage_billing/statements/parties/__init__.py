"""Parties, their terms, and the codes by which the market knows them."""
