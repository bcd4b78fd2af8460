"""A delivery point: its records, its standing data and its service orders."""
