"""The rules about money owed. Nothing here reads a database or a clock."""
