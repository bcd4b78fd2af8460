"""Asks what submissions would do to the ledger, and says so."""

from collections.abc import Iterable, Sequence
from functools import partial

import typer

from haulage_cli.client import SOURCE, Client
from haulage_cli.terminal.output import Column, Format, say, show_json, show_rows
from haulage_cli.terminal.progress import progress
from haulage_cli.terminal.wording import confirm_current, counted
from haulage_contracts.api.by_point import MAX_PREVIEWED, ByPoint
from haulage_contracts.api.outcomes import MAX_SUBMISSIONS
from haulage_contracts.api.preview import Impact, LostDays, Preview, combined
from haulage_contracts.envelope import Envelope, Message, enclose

ROWS_SAID = 20
_FIGURES = [
    Column(name, numeric=True)
    for name in ("charges_reversed", "reversed", "rebilled", "new", "net")
]


def preview(client: Client, envelopes: Iterable[Envelope[Message]]) -> Preview:
    points, found = ByPoint(envelopes), []
    parts = list(points.parts())
    with progress("Working out the impact") as tell:
        for mirns in parts:
            found.append(client.post("/preview", Preview, points.body(mirns)))
            tell(len(found), len(parts))
    return combined(found, points.left_out)


def show_changes(found: Impact, format: Format = Format.table) -> None:
    total = [found.total] if format == Format.table and len(found.by_retailer) > 1 else []
    rows = ({**dict(each), "retailer": each.name} for each in [*found.by_retailer, *total])
    columns = [Column("retailer"), *_FIGURES]
    show_rows(rows, columns, format, empty="No charge would be made or reversed.")


def show_impact(found: Impact, format: Format = Format.table) -> None:
    if format == Format.json:
        show_json(found.model_dump(exclude={"rejections"}))
    else:
        show_changes(found, format)
    say_lost(found.lost_days, found.lost, "would lose")
    if found.unpriced:
        say(f"{counted(found.unpriced, 'charge')} could not be priced, and would be held.")


def say_lost(days: int, lost: list[LostDays], verb: str) -> None:
    """Names the days that had a charge and are left with none."""
    if days:
        say(f"{counted(days, 'day')} {verb} {'its' if days == 1 else 'their'} charge:")
    for each in lost[:ROWS_SAID]:
        say(f"  {each.account}: {each.first_day} to {each.last_day}")
    if days > sum((each.last_day - each.first_day).days + 1 for each in lost[:ROWS_SAID]):
        say("  There are more. Once they have lost it, `haulage gaps` lists them all.")


def show_largest(found: Impact) -> None:
    if found.largest:
        columns = [Column("name", "Account"), *_FIGURES]
        show_rows(map(dict, found.largest), columns, Format.table, title="The largest changes")


def show_preview(found: Preview, format: Format = Format.table) -> None:
    show_impact(found, format)
    if found.left_out:
        say(
            f"The figures leave out {counted(found.left_out, 'row')}. A preview takes a file's "
            f"first {MAX_PREVIEWED:,}, and no point with over {MAX_SUBMISSIONS:,} rows or with "
            "too many changes."
        )


def decide(
    client: Client,
    messages: Sequence[Message],
    question: str,
    *,
    dry_run: bool,
    yes: bool,
    format: Format = Format.table,
) -> list[Message]:
    """Shows the impact of commands about points, and asks. Returns those that are to be sent.

    Each that would be rejected is named, and left out.
    """
    envelopes = [enclose(each, SOURCE, str(n)) for n, each in enumerate(messages)]
    found = preview(client, envelopes)
    refused = {int(each.id): each.reason for each in found.rejections}
    for number, reason in refused.items():
        say(f"Refused: {f'{messages[number].key}: ' if len(messages) > 1 else ''}{reason}")
    if len(refused) == len(messages):
        raise typer.Exit(1)
    show_preview(found, format)
    if dry_run:
        say("This was a dry run. Nothing was changed.")
        raise typer.Exit(1 if refused else 0)
    if found.by_retailer or found.left_out or len(messages) > 1:
        again, show = partial(preview, client, envelopes), partial(show_preview, format=format)
        found = confirm_current(question, yes, found, again, show)
        refused = {int(each.id): each.reason for each in found.rejections}
    return [each for number, each in enumerate(messages) if number not in refused]
