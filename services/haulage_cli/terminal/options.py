"""Options that several commands take."""

import os
import re
from datetime import date, datetime
from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.terminal.output import CannotRun
from haulage_contracts.mirn import parse_mirn


def home() -> Path:
    folder = Path(os.environ.get("HAULAGE_HOME") or ".haulage")
    try:
        folder = folder.expanduser()
    except RuntimeError:
        raise CannotRun(f"There is no user {folder.parts[0]}. Give the home's full path.") from None
    if folder.is_file():
        raise CannotRun(f"{folder} is a file. Give --home or HAULAGE_HOME a folder.")
    return folder


def parse_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date such as 2018-07-01") from None


def parse_time(text: str) -> datetime:
    """Reads a time. With no zone it is local, and a bare date means the end of that day."""
    whole_day = "T23:59:59.999999" if len(text.strip()) == len("2018-07-01") else ""
    try:
        moment = datetime.fromisoformat(text.strip() + whole_day).astimezone()
    except (ValueError, OverflowError):
        raise typer.BadParameter(f"{text!r} is not a time such as 2019-08-01T09:30+10:00") from None
    if not 1990 <= moment.year <= 2199:
        raise typer.BadParameter(f"{text!r} is not between the years 1990 and 2199")
    return moment


def check_period(first_day: date | None, last_day: date | None) -> None:
    if first_day and last_day and last_day < first_day:
        raise CannotRun(f"--from {first_day} is after --to {last_day}. Give the earlier day first.")


def parse_account(text: str) -> str:
    """Reads a MIRN without its check digit, or takes any other text as a shipper's name."""
    if len(text) != 11 or not text[:2].isdigit():
        return text.upper()
    try:
        return parse_mirn(text)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None


def parse_record(text: str) -> tuple[str, int]:
    """Splits an account and one of its records, such as `5240000001/7`."""
    account, _, record = text.rpartition("/")
    if not (account and record.isdecimal() and len(record) < 10):
        raise typer.BadParameter(f"{text} is not a MIRN and a record, such as 5240000001/7")
    return parse_account(account), int(record)


def parse_import(text: str) -> str:
    if not re.fullmatch("[0-9a-f]{8,32}", text.lower()):
        raise typer.BadParameter(f"{text!r} is not an import's id. `haulage imports` lists them")
    return text.lower()


def day_option(name: str, help: str) -> object:
    return typer.Option(name, parser=parse_day, metavar="DATE", help=help)


FromOption = Annotated[date | None, day_option("--from", "The first gas day.")]
ToOption = Annotated[date | None, day_option("--to", "The last gas day.")]
AsAtOption = Annotated[
    datetime | None,
    typer.Option(parser=parse_time, metavar="TIME", help="Answer as things were known then."),
]
AccountOption = Annotated[
    str | None,
    typer.Option("--mirn", "--shipper", parser=parse_account, metavar="MIRN", help="One account."),
]
RetailerOption = Annotated[str | None, typer.Option(help="One retailer.")]
NetworkOption = Annotated[str | None, typer.Option(help="One network.")]
ClassOption = Annotated[str | None, typer.Option("--class", help="One tariff class.")]
NoteOption = Annotated[str | None, typer.Option(help="Why, for the record.")]
DryRunOption = Annotated[
    bool, typer.Option("--dry-run", help="Show the impact, and change nothing.")
]
YesOption = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")]
