"""Finds the days that had a charge for their gas, and are left with none."""

from collections.abc import Iterable, Iterator, Sequence

from haulage_billing.ledger.kinds import kind_of
from haulage_contracts.ledger import Charge
from haulage_contracts.periods import ONE_DAY, Period


def days_lost(before: Iterable[Period], after: Iterable[Period]) -> list[Period]:
    """The days of `before` that are not in `after`, as the fewest runs, in order."""
    kept = _joined(after)
    return [part for period in _joined(before) for part in _outside(period, kept)]


def days_now_held(ended: Sequence[Charge], posted: Sequence[Charge]) -> list[Period]:
    """The days whose priced charge gives way to a held one."""
    if not (held := _metered_days(posted, held=True)):
        return []
    priced = _metered_days(ended, held=False)
    return days_lost(priced, days_lost(priced, held))


def _metered_days(charges: Iterable[Charge], *, held: bool) -> list[Period]:
    return [c.usage.period for c in charges if bool(c.held) == held and kind_of(c.usage).metered]


def _joined(periods: Iterable[Period]) -> list[Period]:
    runs: list[Period] = []
    for period in sorted(periods):
        if runs and period.first_day <= runs[-1].last_day + ONE_DAY:
            runs[-1] = Period(runs[-1].first_day, max(runs[-1].last_day, period.last_day))
        else:
            runs.append(period)
    return runs


def _outside(period: Period, runs: Sequence[Period]) -> Iterator[Period]:
    day = period.first_day
    for run in filter(period.overlaps, runs):
        if day < run.first_day:
            yield Period(day, run.first_day - ONE_DAY)
        day = run.last_day + ONE_DAY
    if day <= period.last_day:
        yield Period(day, period.last_day)
