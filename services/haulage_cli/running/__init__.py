"""Commands that start, stop and give access to Haulage."""
