"""Reading and writing the log, and sharing its partitions among processes."""
