"""Commands about pass-through claims, indices and adjustments."""
