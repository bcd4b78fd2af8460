"""What the metering routes show."""
