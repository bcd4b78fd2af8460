"""Converting cubic metres into energy, with each zone's daily heating values."""
