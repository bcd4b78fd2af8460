"""A user's file as the messages to publish, and the rows that cannot be."""

from pathlib import Path

from haulage_files.imports.charges import CHARGES, charge_of
from haulage_files.imports.disputes import DISPUTES, dispute_of
from haulage_files.imports.flows import (
    ASSIGNMENTS,
    FLOWS,
    VOLUMES,
    assignment_of,
    open_flows,
    volume_of,
)
from haulage_files.imports.heating_values import HEATING_VALUES, heating_value_of
from haulage_files.imports.indices import open_indices
from haulage_files.imports.kinds import Kind
from haulage_files.imports.orders import ORDERS, order_of
from haulage_files.imports.parties import CODES, PARTIES, market_code_of, party_of
from haulage_files.imports.payments import PAYMENTS, payment_of
from haulage_files.imports.points import POINTS, open_points
from haulage_files.imports.rates import RATES, rate_of
from haulage_files.imports.read_files import open_reads
from haulage_files.imports.reads import READS
from haulage_files.imports.stream import BadRow, Import, MessageOf, Row
from haulage_files.tables.layouts import Layout
from haulage_files.tables.table import Table

__all__ = ["BadRow", "Import", "Kind", "Row", "open_import"]

_LAYOUTS: dict[Kind, Layout] = {
    "points": POINTS,
    "reads": READS,
    "orders": ORDERS,
    "flows": FLOWS,
    "assignments": ASSIGNMENTS,
    "volumes": VOLUMES,
    "parties": PARTIES,
    "disputes": DISPUTES,
    "codes": CODES,
    "charges": CHARGES,
    "payments": PAYMENTS,
    "rates": RATES,
    "heating-values": HEATING_VALUES,
}
_ROW_BY_ROW: dict[Kind, MessageOf] = {
    "orders": order_of,
    "assignments": assignment_of,
    "volumes": volume_of,
    "parties": party_of,
    "disputes": dispute_of,
    "codes": market_code_of,
    "charges": charge_of,
    "payments": payment_of,
    "rates": rate_of,
    "heating-values": heating_value_of,
}


def open_import(
    kind: Kind,
    path: Path,
    *,
    name: str | None = None,
    encoding: str | None = None,
    to_is_read_date: bool = False,
) -> Import:
    """Raises `FileError` if the file as a whole cannot be read. Messages call it `name`.

    With `to_is_read_date`, a read ends on the day before its `to`. Other kinds have no `to`.
    """
    if kind == "indices":
        return open_indices(path, name=name, encoding=encoding)
    table = Table(path, _LAYOUTS[kind], name=name, encoding=encoding)
    match kind:
        case "reads":
            return open_reads(table, to_is_read_date=to_is_read_date)
        case "points":
            return open_points(table)
        case "flows":
            return open_flows(table)
    return Import(table, _ROW_BY_ROW[kind])
