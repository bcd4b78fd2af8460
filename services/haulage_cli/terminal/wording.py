"""Sentences and labelled facts on standard output."""

import sys
from collections.abc import Callable, Mapping
from datetime import datetime
from typing import TypeVar

import typer

from haulage_cli.terminal.output import say, time_text
from haulage_contracts.mistakes import printable

T = TypeVar("T")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def why_nothing(as_at: datetime | None, *filters: object) -> str:
    """Says where to look next, when a question about the ledger finds nothing."""
    if as_at:
        return f"--as-at is when Haulage knew it ({time_text(as_at)}), and not a gas day."
    if any(filters):
        return "Check what you asked for against `haulage bills` and `haulage held`."
    return "`haulage import` sends points and reads, and `haulage held` lists what is waiting."


def show_facts(facts: Mapping[str, object]) -> None:
    """Prints each fact that has a value, after its label."""
    shown = {label: value for label, value in facts.items() if value not in (None, "")}
    width = max((len(label) + 2 for label in shown if label), default=0)
    for label, value in shown.items():
        for number, line in enumerate(str(value).split("\n")):
            print(f"{'' if number else label:<{width}}{printable(line)}")
    if shown:
        print()


def will_ask(yes: bool) -> bool:
    return not yes and sys.stdin.isatty()


def confirm(question: str, yes: bool) -> None:
    """Asks for confirmation at a terminal. A script is not asked."""
    if will_ask(yes) and not typer.confirm(question, err=True):
        say("Nothing was changed.")
        raise typer.Exit(1)


def confirm_current(
    question: str | Callable[[T], str],
    yes: bool,
    shown: T,
    work_out: Callable[[], T],
    show: Callable[[T], None],
) -> T:
    """Asks about what was shown, and again for as long as that changes while the question waits.

    Returns what was confirmed.
    """
    while will_ask(yes):
        confirm(question if isinstance(question, str) else question(shown), yes)
        if (current := work_out()) == shown:
            break
        say("The figures changed while this was waiting. Nothing was sent. They are now:")
        show(shown := current)
    return shown
