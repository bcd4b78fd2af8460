"""Prices estimated gas in bulk, by the plans that would bill it."""

from base64 import b64decode
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from haulage_billing.ledger.pricing import distribution
from haulage_billing.ledger.versions import KnownVersions
from haulage_billing.replay.scenario import Scenario
from haulage_contracts.api.estimates import UNREAD_COLUMNS, Earned, PricedGas, UnreadGroup
from haulage_contracts.api.replay import ReplayRequest
from haulage_contracts.standing import Terms
from haulage_contracts.values import MAX_ENERGY_MJ, MAX_PERIOD_DAYS
from haulage_rating import NotRated, Schedule, classify
from haulage_rating.plans.bulk import Reads, rate_many
from haulage_rating.schedule.prices import half_up
from haulage_runtime.faults import Refusal

_Alike = dict[tuple[Schedule, str, Terms], list[Reads]]


def price_unread(groups: Sequence[UnreadGroup], versions: KnownVersions) -> PricedGas:
    unpriced: Counter[str] = Counter()
    energy_mj: Counter[tuple[str, str, str]] = Counter()
    cents: Counter[tuple[str, str, str]] = Counter()
    for (schedule, retailer, terms), parts in _by_terms(groups, versions, unpriced).items():
        reads = Reads(*map(np.concatenate, zip(*parts, strict=True)))
        try:
            components = rate_many(schedule, terms, reads)
        except NotRated as reason:
            unpriced[str(reason)] += _days(reads)
            continue
        key = schedule.network, retailer, terms.tariff_class or ""
        cents[key] += sum(int(amounts.sum()) for amounts in components.values())
        energy_mj[key] += _charged_mj(reads)
    earned = [
        Earned(network=n, retailer=r, tariff_class=c, energy_mj=mj, amount_cents=cents[n, r, c])
        for (n, r, c), mj in energy_mj.items()
    ]
    return PricedGas(earned=earned, unpriced_days=+unpriced)


def _by_terms(
    groups: Sequence[UnreadGroup], versions: KnownVersions, unpriced: Counter[str]
) -> _Alike:
    """Cuts the periods where versions change, and joins those that one call can price."""
    in_force = Scenario.of(ReplayRequest(), versions)
    alike: _Alike = defaultdict(list)
    spans = {name: in_force.spans(name or "") for name in {g.standing.network for g in groups}}
    for group in groups:
        whole, standing = _reads(group), group.standing
        bare_days = _days(whole)
        for period, version in spans[standing.network]:
            first = np.maximum(whole.first_day, period.first_day.toordinal())
            last = np.minimum(whole.last_day, period.last_day.toordinal())
            if not (rows := first <= last).any():
                continue
            reads = Reads(*(column[rows] for column in (first, last, *whole[2:])))
            bare_days -= _days(reads)
            try:
                schedule = distribution(version)
                terms = classify(schedule, standing).terms
                alike[schedule, standing.retailer or "", terms].append(reads)
            except NotRated as reason:
                unpriced[str(reason)] += _days(reads)
        unpriced[f"no approved {standing.network} schedule covers them"] += bare_days
    return alike


def _reads(group: UnreadGroup) -> Reads:
    if not (group.standing.network and group.standing.retailer):
        raise Refusal("standing: each group needs a network and a retailer")
    try:
        table = np.frombuffer(b64decode(group.rows), UNREAD_COLUMNS)
    except ValueError:
        raise Refusal("rows: these are not whole rows in Base64") from None
    first, last, energy_mj = (table[name].astype(np.int64) for name, _ in UNREAD_COLUMNS)
    if ((last < first) | (last - first >= MAX_PERIOD_DAYS) | (energy_mj > MAX_ENERGY_MJ)).any():
        raise Refusal("rows: a row has days or energy that no read could have")
    return Reads(first, last, first, last, energy_mj)


def _days(reads: Reads) -> int:
    return int((reads.last_day - reads.first_day + 1).sum())


def _charged_mj(reads: Reads) -> int:
    first, last, read_first, read_last, energy_mj = reads
    days = read_last - read_first + 1
    through = half_up(energy_mj * (last - read_first + 1), days)
    return int((through - half_up(energy_mj * (first - read_first), days)).sum())
