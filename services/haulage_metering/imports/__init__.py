"""Imports: what each was, what came of its rows, and how to take it back."""
