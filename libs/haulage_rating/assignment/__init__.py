"""Which tariff class a delivery point belongs in."""
