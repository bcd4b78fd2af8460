"""The rules of access arrangements: price controls and pass-through claims. It does no I/O."""
