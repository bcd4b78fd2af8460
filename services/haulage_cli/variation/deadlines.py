"""`haulage deadlines`."""

from operator import itemgetter

from haulage_cli.client import connect
from haulage_cli.terminal.options import AsAtOption
from haulage_cli.terminal.output import Column, Format, FormatOption, show_rows
from haulage_contracts.api.billing import InvoiceDeadline
from haulage_contracts.api.passthrough import ClaimDeadline
from haulage_contracts.api.variations import VariationDeadline

_COLUMNS = (
    *map(Column, ("due", "overdue", "arrangement", "subject", "what")),
    Column("who", "From"),
    Column("otherwise", "If it passes"),
    Column("clause"),
)


def deadlines(as_at: AsAtOption = None, format: FormatOption = Format.table) -> None:
    """List what is due on claims, notices and shippers' invoices, and what happens if it passes."""
    client = connect()
    rows = [
        dict(each) | {"subject": f"claim {each.claim}"}
        for each in client.items("/passthrough/deadlines", ClaimDeadline, as_at=as_at)
    ]
    rows += [
        dict(each) | {"subject": f"notice {each.notice}" if each.notice else f"year {each.year}"}
        for each in client.items("/tariffs/deadlines", VariationDeadline, as_at=as_at)
    ]
    rows += [
        dict(each) | {"subject": f"month {each.month:%Y-%m}"}
        for each in client.items("/billing/deadlines", InvoiceDeadline, as_at=as_at)
    ]
    show_rows(sorted(rows, key=itemgetter("due")), _COLUMNS, format, empty="Nothing is due.")
