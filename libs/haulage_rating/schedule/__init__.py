"""A schedule's file, its checks, and the version that it describes."""
