"""How a charge was worked out, and the story of an account's charges."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import Row, Select, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.ledger.pricing import distribution
from haulage_billing.ledger.state import stored_charge
from haulage_billing.ledger.versions import KnownVersions, load_known_versions
from haulage_billing.statements.invoices.entries import Runs, load_runs
from haulage_billing.tables import charges, reversals
from haulage_billing.views.lineage import Lineage
from haulage_billing.views.matches import matches_of, why_cross_system
from haulage_billing.views.privacy import as_its_payer_sees
from haulage_billing.views.queries import BILL_COLUMNS, Selection, bill_of, known_by
from haulage_contracts.api.billing import (
    ExplainedLine,
    ExplainedSegment,
    Explanation,
    LedgerEntry,
)
from haulage_contracts.flows import InterestUsage
from haulage_contracts.ledger import charge_id
from haulage_contracts.lines import Segment
from haulage_contracts.usage import Usage
from haulage_contracts.values import dollars, gigajoules
from haulage_rating import TransmissionSchedule, Version, blended_rate, classify
from haulage_runtime.store.tables import recorded_by

_CHARGE_ID = re.compile(r"(.+)-([0-9]{1,9})(?:\.([0-9]{1,9}))?")


def _with_reversal(selection: Selection, as_at: datetime | None) -> Select[Any]:
    same = [charges.c[name] == reversals.c[name] for name in ("account", "usage", "edition")]
    reversed_why = select(reversals.c.why).where(*same).scalar_subquery().label("reversed_why")
    query = select(*BILL_COLUMNS, reversed_why)
    return query.where(*selection.conditions(), recorded_by(charges, as_at))


async def explanation(
    database: AsyncConnection, name: str, retailer: str | None, as_at: datetime | None
) -> Explanation | None:
    if not (parts := _CHARGE_ID.fullmatch(name)):
        return None
    query = _with_reversal(Selection(account=parts[1], retailer=retailer), as_at)
    query = query.where(charges.c.usage == int(parts[2]), charges.c.edition == int(parts[3] or 1))
    query = query.where(charges.c.account == parts[1].upper())
    if (row := (await database.execute(query.add_columns(charges.c.body))).first()) is None:
        return None
    charge, bill = stored_charge(row.body), bill_of(row, as_at)
    known_versions = await load_known_versions(database, row.partition, row.recorded_at)
    invoice, credit = (await load_runs(database, as_at)).invoices_of(row)
    old, month = charge.replaces, charge.usage.transmission
    account = await _charges_of(database, row.account)
    known = [each for each in account if known_by(each.recorded_at, as_at)]
    lineage = Lineage([each for each in known if not retailer or each.retailer == retailer], as_at)
    usage = as_its_payer_sees(charge.usage, row, account) if retailer else charge.usage
    return Explanation(
        **dict(bill),
        why=row.why,
        usage=_as_released(usage),
        manual=charge.usage.manual,
        segments=[_explained(s, known_versions, charge.usage) for s in charge.segments],
        matches=matches_of(month, known_versions.calendar) if month and not charge.held else [],
        replaces=charge_id(row.account, old.usage, old.edition)
        if old and lineage.has(old)
        else None,
        rebill=lineage.rebill(row),
        replaced_by=lineage.replaced_by(row),
        reversed_why=row.reversed_why if bill.reversed_at else None,
        invoice=invoice.number if invoice else None,
        cancelled_on_invoice=credit.number if credit else None,
    )


async def _charges_of(database: AsyncConnection, account: str) -> Sequence[Row[Any]]:
    query = select(charges).filter_by(account=account).order_by("first_day", "usage", "edition")
    return (await database.execute(query)).all()


def _as_released(usage: Usage) -> Usage:
    """Released programs refuse a usage that has fields which they do not know."""
    read = usage.read and usage.read.model_copy(update={"highest_hour_mj": None})
    order = usage.order and usage.order.model_copy(update={"ends_charges": None})
    return usage.model_copy(update={"read": read, "order": order, "manual": None})


def _notes(segment: Segment, schedule: Version, usage: Usage) -> list[str]:
    notes = [classify(distribution(schedule), usage.standing).criterion] if usage.read else []
    if (blended := blended_rate(segment)) is not None:
        notes.append(f"As one rate, capacity is ${blended} a year for each GJ of demand.")
    if usage.order and usage.order.ends_charges:
        notes.append("This service ends the point's charges, until a reconnection.")
    if isinstance(usage.transmission, InterestUsage):
        notes.append("Interest is simple, and runs by the day from the day after it was due.")
    elif isinstance(schedule, TransmissionSchedule) and schedule.distances_are_estimates:
        notes.append(f"Gas is matched by the distances in {schedule.name}, which are estimates.")
    return notes


def _explained(segment: Segment, versions: KnownVersions, usage: Usage) -> ExplainedSegment:
    crosses = None
    if manual := usage.manual:
        source, notes = f"Manual charge {manual.reference}", [manual.reason]
    else:
        schedule = versions.schedule(segment.version)
        source, notes = schedule.source, _notes(segment, schedule, usage)
        crosses = why_cross_system(segment, schedule)
    return ExplainedSegment(
        first_day=segment.first_day,
        last_day=segment.last_day,
        version=segment.version,
        source=source,
        tariff_class=segment.tariff_class,
        gj=gigajoules(segment.energy_mj),
        amount=dollars(segment.amount_cents),
        lines=[
            ExplainedLine(
                price=line.price,
                quantity=line.quantity,
                unit=line.unit,
                rate=line.rate,
                fraction=line.fraction,
                amount=dollars(line.amount_cents),
                clause=line.clause,
            )
            for line in segment.lines
        ],
        notes=notes,
        why_cross_system=crosses,
    )


async def story(
    database: AsyncConnection, selection: Selection, as_at: datetime | None
) -> list[LedgerEntry]:
    runs = await load_runs(database, as_at)
    rows = await database.execute(_with_reversal(selection, as_at))
    entries = [entry for row in rows for entry in _entries(row, runs, as_at)]
    last = ("charged", "held", "invoiced")  # What is undone comes before what replaces it.
    return sorted(entries, key=lambda e: (e.recorded_at, e.entry in last, e.first_day, e.charge))


def _entries(row: Row[Any], runs: Runs, as_at: datetime | None) -> Iterator[LedgerEntry]:
    def entry(what: Any, time: datetime, sign: int, why: str) -> LedgerEntry:
        return LedgerEntry(
            recorded_at=time,
            entry=what,
            charge=charge_id(row.account, row.usage, row.edition),
            first_day=row.first_day,
            last_day=row.last_day,
            amount=dollars(sign * row.amount_cents),
            why=why,
        )

    yield entry("held" if row.held else "charged", row.recorded_at, 1, row.held or row.why)
    if ended_at := known_by(row.ended_at, as_at):
        yield entry("released" if row.held else "reversed", ended_at, -1, row.reversed_why)
    invoice, credit = runs.invoices_of(row)
    if invoice:
        yield entry("invoiced", invoice.recorded_at, 1, f"on {invoice.number}")
    if credit:
        yield entry("credited", credit.recorded_at, -1, f"on {credit.number}")
