"""Asks what submissions would do to the ledger, and says so."""

from collections.abc import Iterable

from haulage_cli.client import Client
from haulage_cli.terminal.output import Column, Format, say, show_json, show_rows
from haulage_cli.terminal.progress import progress
from haulage_cli.terminal.wording import counted
from haulage_contracts.api.by_point import MAX_PREVIEWED, ByPoint
from haulage_contracts.api.outcomes import MAX_SUBMISSIONS
from haulage_contracts.api.preview import Impact, Preview, combined
from haulage_contracts.envelope import Envelope, Message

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


def show_impact(found: Impact, format: Format = Format.table) -> None:
    if format == Format.json:
        show_json(found.model_dump(exclude={"rejections"}))
    else:
        total = [found.total] if format == Format.table and len(found.by_retailer) > 1 else []
        rows = ({**dict(each), "retailer": each.name} for each in [*found.by_retailer, *total])
        columns = [Column("retailer"), *_FIGURES]
        show_rows(rows, columns, format, empty="No charge would be made or reversed.")
    if found.unpriced:
        say(f"{counted(found.unpriced, 'charge')} could not be priced, and would be held.")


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
