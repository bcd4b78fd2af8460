"""Shows long work's progress on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from haulage_cli.terminal.output import say

_SECONDS_BETWEEN_LINES = 5


@contextmanager
def progress(description: str) -> Iterator[Callable[[int, int], None]]:
    """Shows a bar on a terminal, or an occasional line in a log.

    It gives a function to call with the work done and the total.
    """
    if not sys.stderr.isatty():
        yield _Lines(description)
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        task = bars.add_task(description, total=None, visible=False)
        yield lambda done, total: bars.update(
            task, completed=done, total=total or None, visible=True
        )


class _Lines:
    def __init__(self, description: str) -> None:
        self._description = description
        self._last = monotonic()

    def __call__(self, done: int, total: int) -> None:
        if monotonic() - self._last >= _SECONDS_BETWEEN_LINES:
            self._last = monotonic()
            percent = 100 * done // total if total else 0
            say(f"{self._description}: {f'{percent}%' if 0 < percent < 100 else 'still going'}")
