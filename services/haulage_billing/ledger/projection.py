"""Folds the ledger's events into rows."""

from collections.abc import Sequence
from itertools import groupby

from pydantic_core import to_json

from haulage_billing.ledger.pricing import class_of, energy_of, kind_of, read_type_of
from haulage_billing.replay.packing import packed
from haulage_billing.replay.profiles import profile_of, site_of
from haulage_billing.tables import (
    charges,
    counts,
    notes,
    profiles,
    rebill_steps,
    revenue,
    reversals,
    segments,
)
from haulage_contracts.ledger import Charge, LedgerPosted, RebillAdvanced, Reversal, ScheduleNoted
from haulage_contracts.lines import Segment
from haulage_runtime.events import Entry
from haulage_runtime.store.tables import Rows

_CHARGES_BEGIN, _CHARGES_END = b',"charges":[', b"]}}"


def project(entry: Entry, rows: Rows) -> None:
    match event := entry.data:
        case LedgerPosted():
            for reversal in event.reversals:
                _reverse(entry, rows, event, reversal)
            for charge in event.charges:
                _post(entry, rows, event, charge)
        case ScheduleNoted():
            days = event.first_day, event.last_day
            rows.add(notes, entry, event.version, event.network, *days, event.standing, event.text)
        case RebillAdvanced():
            rows.add(rebill_steps, entry, event.note, event.account, event.usage, event.finished)


def _post(entry: Entry, rows: Rows, event: LedgerPosted, charge: Charge) -> None:
    account, usage, edition, priced = event.account, charge.usage, charge.edition, charge.segments
    number, standing, held = usage.number, usage.standing, charge.held
    rows.add(
        charges,
        entry,
        account,
        number,
        edition,
        usage.first_day,
        usage.last_day,
        energy_of(charge),
        charge.amount_cents,
        standing.network,
        standing.retailer,
        kind_of(charge),
        class_of(charge),
        read_type_of(usage),
        " ".join({segment.version: None for segment in priced}),
        held,
        event.why,
        _body(entry, event, charge),
    )
    _add_segments(entry, rows, site_of(account), charge)
    _count(entry, rows, priced, held is not None, 1)


def _body(entry: Entry, event: LedgerPosted, charge: Charge) -> str:
    """The charge as JSON. An event's only charge ends its text, so it need not be written again."""
    start = entry.body.find(_CHARGES_BEGIN)  # Text cannot imitate this, as its quotes are escaped.
    if len(event.charges) == 1 and start > 0 and entry.body.endswith(_CHARGES_END):
        return entry.body[start + len(_CHARGES_BEGIN) : -len(_CHARGES_END)].decode()
    return to_json(charge, exclude_none=True).decode()


def _reverse(entry: Entry, rows: Rows, event: LedgerPosted, reversal: Reversal) -> None:
    key = reversal.usage, reversal.edition
    rows.end(charges, entry, event.account, *key)
    rows.add(reversals, entry, event.account, *key, event.why)
    for number in range(len(reversal.segments) or 1):
        rows.end(segments, entry, site_of(event.account), *key, number)
    _count(entry, rows, reversal.segments, not reversal.segments, -1)


def _count(entry: Entry, rows: Rows, priced: Sequence[Segment], held: bool, step: int) -> None:
    rows.count(counts, entry, (), step * (not held), step * held)
    for segment in priced:
        key = segment.last_day.replace(day=1), segment.version, segment.tariff_class
        rows.count(revenue, entry, key, segment.energy_mj, segment.amount_cents)


def _add_segments(entry: Entry, rows: Rows, site: int, charge: Charge) -> None:
    usage, edition, priced = charge.usage, charge.edition, charge.segments
    number, metered = usage.number, usage.read
    whole, energy_mj = metered or usage, metered.energy_mj if metered else 0
    read = whole.first_day.toordinal(), whole.last_day.toordinal(), energy_mj
    if not priced:
        stated = usage.standing.tariff_class or ""
        priced = (Segment(usage.first_day, usage.last_day, "", stated, 0, ()),)
    for place, (segment, run) in enumerate(_in_runs(priced)):
        cents = component_cents((segment,))
        amounts = list(cents.values())
        profile = profile_of(usage, segment.tariff_class, segment.version or None, tuple(cents))
        own = segment.first_day.toordinal(), segment.last_day.toordinal()
        days = *own, run[0].first_day.toordinal(), run[-1].last_day.toordinal()
        figures = segment.energy_mj, sum(amounts), packed((site, number, *days, *read), amounts)
        rows.add(segments, entry, site, number, edition, place, profile[0], *days, *figures)
        rows.count(profiles, entry, profile, 1)


def _in_runs(priced: Sequence[Segment]) -> Sequence[tuple[Segment, Sequence[Segment]]]:
    """Each segment, with the run of its neighbours that are in the same class."""
    if len(priced) == 1:
        return ((priced[0], priced),)
    runs = [list(run) for _, run in groupby(priced, lambda segment: segment.tariff_class)]
    return [(segment, run) for run in runs for segment in run]


def component_cents(priced: Sequence[Segment]) -> dict[str, int]:
    cents: dict[str, int] = {}
    for segment in priced:
        for line in segment.lines:
            cents[line.component] = cents.get(line.component, 0) + line.amount_cents
    return cents
