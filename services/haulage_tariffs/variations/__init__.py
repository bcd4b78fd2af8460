"""Variation notices, which lead from one tariff year's prices to the next."""
