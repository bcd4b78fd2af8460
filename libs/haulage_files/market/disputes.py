"""Writes AEMO's dispute notifications and resolutions, as CSV or as aseXML messages."""

import io
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile

from haulage_contracts.disputes import Dispute
from haulage_contracts.mirn import check_digit, parse_mirn
from haulage_files.errors import FileError, RowError
from haulage_files.exports.safe_csv import write_csv
from haulage_files.market.billing_messages import Envelope, messages_of, plain_text
from haulage_files.market.payloads import Cell, Payload

_COMMENT_LENGTH = 240

NamedRows = Iterable[tuple[str, Sequence[Cell]]]
"""Each row's cells, after what to call the row if it cannot be written."""


def point_cells(account: str | None) -> tuple[Cell, Cell]:
    """The NMI and its checksum. They are empty for an account that is not a delivery point."""
    try:
        mirn = parse_mirn(account or "")
    except ValueError:
        return None, None
    return mirn, check_digit(mirn)


def amount_cells(amount_cents: int, gst_cents: int) -> list[Cell]:
    """Without GST, with GST, and the GST."""
    return [Decimal(c).scaleb(-2) for c in (amount_cents, amount_cents + gst_cents, gst_cents)]


def comment_cell(comment: str) -> Cell:
    return plain_text(comment, _COMMENT_LENGTH)


def resolution_cells(dispute: Dispute) -> list[Cell]:
    """The market has no code for who won, so the comment begins by saying it."""
    if (resolution := dispute.resolution) is None:
        raise ValueError(f"{dispute.number} has not been resolved")
    is_a_shippers = dispute.line is not None and dispute.line.kind == "transmission"
    return [
        *point_cells(None if is_a_shippers else dispute.account),
        *(dispute.invoice, dispute.transaction_id, dispute.reason),
        comment_cell(f"{dispute.state.capitalize()}. {resolution.comment or ''}"),
        resolution.resolved_on,
        *amount_cells(resolution.agreed_cents, resolution.agreed_gst_cents),
    ]


def write_csv_file(payload: Payload, rows: NamedRows, target: BinaryIO) -> None:
    """Writes every row, whether or not the market would take it, and safely for a spreadsheet."""
    text = io.TextIOWrapper(target, encoding="utf-8", newline="")
    try:
        write_csv(chain([payload.header.split(",")], (cells for _, cells in rows)), text)
    finally:
        text.detach()  # Flushes, and leaves the caller's stream open.


def write_messages(envelope: Envelope, payload: Payload, rows: NamedRows, target: BinaryIO) -> None:
    """Writes a zip of messages. Raises `FileError` for a row that the market would reject."""
    with ZipFile(target, "w", ZIP_DEFLATED) as archive:
        for number, message in enumerate(messages_of(envelope, payload, _lines(payload, rows)), 1):
            archive.writestr(f"{payload.name}-{number}.xml", message)


def _lines(payload: Payload, rows: NamedRows) -> Iterator[str]:
    for name, cells in rows:
        try:
            yield payload.line(cells)
        except RowError as error:
            raise FileError(f"{name} cannot go in an aseXML message: {error}") from None
