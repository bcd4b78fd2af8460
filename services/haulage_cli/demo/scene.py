"""Runs the real commands for the demo, showing each as a user would type it."""

import io
import os
import shlex
import sys
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from rich.console import Console
from rich.text import Text

from haulage_cli import main
from haulage_cli.client import Client
from haulage_cli.terminal.output import CannotRun


class Scene:
    """Runs commands in the folder that holds the demo's files."""

    def __init__(self, client: Client) -> None:
        self.client = client
        self._console = Console(highlight=False, soft_wrap=True)
        self._chapters = 0

    def chapter(self, title: str, text: str = "") -> None:
        self._chapters += 1
        self._console.print(Text(f"\n{self._chapters}. {title}", style="bold underline"))
        self.narrate(text)

    def narrate(self, text: str) -> None:
        if text.startswith("\n"):
            print()
        print(textwrap.fill(text.strip(), 96) + "\n" if text else "", flush=True)

    def write(self, name: str, lines: str | Iterable[str]) -> None:
        with Path(name).open("w", encoding="utf-8") as file:
            file.writelines([lines] if isinstance(lines, str) else lines)

    def run(self, *arguments: object, token: str | None = None, status: int = 0) -> None:
        """Shows the command and all that it prints. An unexpected exit status ends the demo."""
        typed = [str(argument) for argument in arguments]
        self._console.print(Text(f"$ haulage {shlex.join(typed)}", style="bold cyan"))
        self._call(typed, token, status)

    def ask(self, *arguments: object, token: str | None = None) -> str:
        """Runs a command unseen, and gives its standard output."""
        with redirect_stdout(io.StringIO()) as printed:
            self._call([str(argument) for argument in arguments], token, 0)
        return printed.getvalue().strip()

    def _call(self, typed: list[str], token: str | None, status: int) -> None:
        sys.stdout.flush()
        keyboard, sys.stdin = sys.stdin, io.StringIO()  # No command of the demo's stops to ask.
        try:
            with environment({"HAULAGE_TOKEN": token} if token else {}):
                ended = main.run(typed)
        finally:
            sys.stdin = keyboard
        sys.stdout.flush()
        if ended == 130:
            raise KeyboardInterrupt
        if ended != status:
            raise CannotRun(f"The demo stopped: `haulage {shlex.join(typed)}` exited with {ended}.")


@contextmanager
def environment(settings: Mapping[str, str]) -> Iterator[None]:
    before = dict(os.environ)
    os.environ.update(settings)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)
