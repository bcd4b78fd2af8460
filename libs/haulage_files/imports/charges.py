"""Files of manual charges and credits, and what one would add to each retailer's account."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from haulage_contracts.api.billing import ManualCharge
from haulage_contracts.envelope import Envelope, Message
from haulage_contracts.manual_charges import RecordManualCharge
from haulage_files.imports.columns import (
    CHECK_DIGIT,
    MIRN,
    NETWORK,
    mirn_of,
    one_line,
    parse_dollars,
)
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record

_AMOUNTS = ("amount", "amount_ex_gst", "amount_excl_gst", "amount_excluding_gst", "amount_aud")
_NEEDED: dict[str, Field[Any]] = {
    "reference": fields.code("reference", "ref", "reference_number"),
    "network": NETWORK,
    "retailer": fields.code("retailer", "shipper", "buyer"),
    "day": fields.day("date", "day", "charge_date"),
    "amount": fields.field(_AMOUNTS, parse_dollars, "number"),
    "reason": fields.field(("reason", "description"), one_line),
}
_GST = fields.flag("gst", "taxable")

CHARGES = Layout(required=list(_NEEDED.values()), optional=[MIRN, CHECK_DIGIT, _GST])


def charge_of(record: Record) -> RecordManualCharge:
    needed = {name: record.need(column) for name, column in _NEEDED.items()}
    mirn = mirn_of(record) if record.get(MIRN) else None
    try:
        return RecordManualCharge(**needed, mirn=mirn, gst=record.get(_GST) is not False)
    except ValidationError as error:
        raise record.refusal(error, _NEEDED) from None


@dataclass
class RetailerTotal:
    """Amounts exclude GST."""

    network: str
    retailer: str
    rows: int = 0
    charged: Decimal = Decimal("0.00")
    credited: Decimal = Decimal("0.00")

    @property
    def net(self) -> Decimal:
        return self.charged + self.credited


@dataclass
class ChargeTotals:
    by_retailer: list[RetailerTotal] = field(default_factory=list)
    repeats: int = 0
    """Rows that are left out, since their references are in use or they repeat a withdrawn one."""


def total_charges(
    envelopes: Iterable[Envelope[Message]], recorded: Iterable[ManualCharge]
) -> ChargeTotals:
    """Adds up what a file would post. A reference counts once for its network."""
    known = list(recorded)
    used = {(each.network, each.reference.casefold()) for each in known if not each.withdrawn_at}
    withdrawn = {_said(each) for each in known if each.withdrawn_at}
    totals: dict[tuple[str, str], RetailerTotal] = {}
    repeats = 0
    for charge in (each.data for each in envelopes if isinstance(each.data, RecordManualCharge)):
        reference = charge.network, charge.reference.casefold()
        if reference in used or (_said(charge) in withdrawn and not charge.restore):
            repeats += 1
            continue
        used.add(reference)
        key = charge.network, charge.retailer
        total = totals.setdefault(key, RetailerTotal(*key))
        total.rows += 1
        total.charged += max(charge.amount, Decimal(0))
        total.credited += min(charge.amount, Decimal(0))
    return ChargeTotals([totals[key] for key in sorted(totals)], repeats)


def _said(charge: ManualCharge | RecordManualCharge) -> tuple[object, ...]:
    about = charge.network, charge.reference, charge.retailer, charge.mirn, charge.day
    return *about, Decimal(charge.amount), charge.gst, charge.reason
