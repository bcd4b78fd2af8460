"""The files that Haulage writes."""
