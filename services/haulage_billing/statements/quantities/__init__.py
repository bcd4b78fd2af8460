"""A year's quantities, which the price controls weigh prices by."""
