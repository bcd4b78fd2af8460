"""Who an invoice is from and to, when it is due, and what it lacks."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from haulage_billing.ledger.versions import KnownVersions
from haulage_billing.statements.parties.register import Parties, buyer_kind
from haulage_contracts.invoices import Identity
from haulage_contracts.parties import Party
from haulage_contracts.periods import Period
from haulage_rating import NotRated, TransmissionSchedule, Version
from haulage_rating.business_days import BusinessDays
from haulage_rating.transmission import due_date

NAMES_THE_BUYER_FROM_CENTS = 100_000
"""With GST. A smaller tax invoice need not say who the buyer is."""


@dataclass(frozen=True)
class Heading:
    seller: Identity
    buyer: Identity | None
    due_on: date | None
    interest_margin_percent: Decimal | None
    needs: tuple[str, ...]
    """What it lacks that a tax invoice must have."""
    wants: tuple[str, ...]
    """What else it lacks."""


def heading_of(
    parties: Parties,
    versions: KnownVersions,
    *,
    network: str,
    retailer: str,
    issued_on: date,
    last_day: date,
    with_gst_cents: int,
) -> Heading:
    """The supplier is the network's party, or else the version in force on the last day billed."""
    version = _in_force(versions, network, last_day)
    seller = parties.on("network", network, issued_on) or Party()
    if version and not (seller.legal_name or seller.abn):
        seller = seller.model_copy(update={"legal_name": version.operator, "abn": version.abn})
    buyer = parties.on(buyer_kind(network), retailer, issued_on)
    sides = (buyer or Party(), seller)
    days = next(
        (p.payment_business_days for p in sides if p.payment_business_days is not None), None
    )
    margins = (p.interest_margin_percent for p in sides if p.interest_margin_percent is not None)
    margin, due_on = next(margins, None), None
    if isinstance(version, TransmissionSchedule):
        due_on = due_date(version, issued_on)
        margin = version.file.terms.interest_margin_percent if margin is None else margin
    if days is not None:
        state = seller.state or ("VIC" if due_on else sides[0].state)
        due_on = BusinessDays(state).after(issued_on, days)
    is_owed, is_named = with_gst_cents > 0, buyer and (buyer.legal_name or buyer.abn)
    needs = {
        "the supplier's name": not seller.legal_name,
        "the supplier's ABN": not seller.abn,
        "the buyer's name or ABN": abs(with_gst_cents) >= NAMES_THE_BUYER_FROM_CENTS
        and not is_named,
    }
    wants = {"a due date": is_owed and not due_on, "bank details": is_owed and not seller.bsb}
    return Heading(
        _identity(seller),
        _identity(buyer, "bsb", "account_number") if buyer else None,
        due_on if is_owed else None,
        margin,
        tuple(what for what, is_missing in needs.items() if is_missing),
        tuple(what for what, is_missing in wants.items() if is_missing),
    )


def _in_force(versions: KnownVersions, network: str, day: date) -> Version | None:
    with suppress(NotRated):
        return versions.calendar.spans(network, Period(day, day))[0][1]
    return None


def _identity(party: Party, *left_out: str) -> Identity:
    shown = Identity.model_fields.keys() - left_out
    return Identity(**{name: getattr(party, name) for name in shown})
