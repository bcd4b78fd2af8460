"""Compiles a tariff into plans, and evaluates them for one read or for many."""
