"""Folds the ledger's events into rows."""

from collections.abc import Sequence
from functools import lru_cache
from hashlib import blake2b
from itertools import groupby

from pydantic_core import to_json

from haulage_billing.ledger.kinds import kind_of
from haulage_billing.ledger.pricing import class_of, energy_of, read_type_of
from haulage_billing.replay.packing import packed
from haulage_billing.replay.profiles import profile_of, site_of
from haulage_billing.tables import (
    charges,
    counts,
    noted_versions,
    profiles,
    rebill_steps,
    revenue,
    reversals,
    segments,
)
from haulage_contracts.ledger import Charge, LedgerPosted, RebillAdvanced, Reversal, ScheduleNoted
from haulage_contracts.lines import Segment
from haulage_rating.labels import is_peak_gas, varies_with_gas
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows


def project(logged: LoggedEvent, rows: Rows) -> None:
    match event := logged.data:
        case LedgerPosted():
            for reversal in event.reversals:
                _reverse(logged, rows, event, reversal)
            for charge in event.charges:
                _post(logged, rows, event, charge)
        case ScheduleNoted():
            days = event.first_day, event.last_day
            rows.add(
                noted_versions,
                logged,
                event.version,
                event.network,
                *days,
                event.standing,
                event.text,
            )
        case RebillAdvanced():
            rows.add(rebill_steps, logged, event.note, event.account, event.usage, event.finished)


@lru_cache(maxsize=1024)
def source_mark(source: str | None) -> int | None:
    """Eight bytes that stand for a source, since every charge has to say where it came from."""
    if source is None:
        return None
    return int.from_bytes(blake2b(source.encode(), digest_size=8).digest(), signed=True)


def _post(logged: LoggedEvent, rows: Rows, event: LedgerPosted, charge: Charge) -> None:
    account, usage, edition, priced = event.account, charge.usage, charge.edition, charge.segments
    number, standing, held = usage.number, usage.standing, charge.held
    kind = kind_of(usage)
    demand_gj = standing.mdq_gj if standing.cd_gj is None else standing.cd_gj
    variable = [line for each in priced for line in each.lines if varies_with_gas(line)]
    rows.add(
        charges,
        logged,
        account,
        number,
        edition,
        usage.first_day,
        usage.last_day,
        energy_of(charge),
        charge.amount_cents,
        standing.network,
        standing.retailer,
        kind.label,
        kind.family,
        class_of(charge),
        read_type_of(usage),
        " ".join({segment.version: None for segment in priced if kind.priced}),
        held,
        event.why,
        usage.order and usage.order.service,
        None if demand_gj is None else str(demand_gj),
        sum([line.amount_cents for line in variable]),
        sum([line.amount_cents for line in variable if is_peak_gas(line)]) or None,
        usage.read and usage.read.highest_hour_mj,
        source_mark(logged.cause.originsource),
        to_json(charge, exclude_none=True).decode(),
    )
    if kind.priced:
        _add_segments(logged, rows, site_of(account), charge)
    _count(logged, rows, priced, held is not None, 1)


def _reverse(logged: LoggedEvent, rows: Rows, event: LedgerPosted, reversal: Reversal) -> None:
    key = reversal.usage, reversal.edition
    rows.end(charges, logged, event.account, *key)
    rows.add(
        reversals, logged, event.account, *key, event.why, source_mark(logged.cause.originsource)
    )
    for number in range(len(reversal.segments) or 1):
        rows.end(segments, logged, site_of(event.account), *key, number)
    _count(logged, rows, reversal.segments, not reversal.segments, -1)


def _count(
    logged: LoggedEvent, rows: Rows, priced: Sequence[Segment], held: bool, step: int
) -> None:
    rows.count(counts, logged, (), step * (not held), step * held)
    for segment in priced:
        key = segment.last_day.replace(day=1), segment.version, segment.tariff_class
        rows.count(revenue, logged, key, segment.energy_mj, segment.amount_cents)


def _add_segments(logged: LoggedEvent, rows: Rows, site: int, charge: Charge) -> None:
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
        rows.add(segments, logged, site, number, edition, place, profile[0], *days, *figures)
        rows.count(profiles, logged, profile, 1)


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
