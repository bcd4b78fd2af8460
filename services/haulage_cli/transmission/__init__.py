"""Commands about shippers on a transmission system."""
