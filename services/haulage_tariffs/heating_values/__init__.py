"""Each zone's daily heating values, which metering converts cubic metres with."""
