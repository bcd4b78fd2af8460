"""The two ways in which a file can be wrong."""


class FileError(ValueError):
    """A whole file cannot be read. The message names the file, the cause and the cure."""


class RowError(ValueError):
    """One row cannot be read. The rows around it still can."""

    def __init__(self, column: str | None, reason: str) -> None:
        super().__init__(f"{column}: {reason}" if column else reason)
        self.column = column
        self.reason = reason


def shown(text: str) -> str:
    """Shortens and escapes a user's text, to quote it in a message."""
    return repr(text if len(text) <= 40 else text[:40] + "...")
