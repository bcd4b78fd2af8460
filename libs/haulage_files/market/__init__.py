"""The gas market's own formats."""
