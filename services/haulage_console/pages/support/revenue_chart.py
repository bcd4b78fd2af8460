"""One network's revenue, by month and class."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from haulage_console.pages.support.charts import Chart, Column, Piece, Tick, plot, thinned
from haulage_console.pages.support.wording import money
from haulage_contracts.api.billing import Revenue
from haulage_contracts.periods import ONE_DAY, Period

MONTHS_SHOWN = 36
CLASSES_SHOWN = 5
_OTHERS = "Other classes"
_ZERO = Decimal("0.00")


@dataclass(frozen=True)
class RevenueTable:
    classes: list[str]
    """The classes, with the largest revenue first."""
    months: dict[date, list[Decimal]]
    """An amount for each class."""

    @property
    def chart(self) -> Chart:
        legend = {f"series-{n}": name for n, name in enumerate(self.classes)}
        columns, ticks = [], []
        for place, (month, amounts) in enumerate(self.months.items()):
            pieces = [
                Piece(amount, tone, f"{month:%B %Y}, {legend[tone]}: {money(amount)}")
                for tone, amount in zip(legend, amounts, strict=True)
            ]
            columns.append(Column(place + 0.14, place + 0.86, pieces))
            ticks.append(Tick(place + 0.5, f"{month:%b %y}"))
        if len(columns) < 6:  # Otherwise a single month would fill the chart.
            columns.append(Column(0, 6, []))
        return plot(columns, thinned(ticks), legend, unit="$", least_step=Decimal(1))


def totals(revenue: Sequence[Revenue], by: str) -> dict[str, Decimal]:
    """Totals the revenue by `network` or `tariff_class`, the largest first."""
    found: dict[str, Decimal] = defaultdict(Decimal)
    for each in revenue:
        found[getattr(each, by)] += Decimal(each.amount)
    return dict(sorted(found.items(), key=lambda item: (-item[1], item[0])))


def revenue_table(revenue: Sequence[Revenue]) -> RevenueTable:
    every_month = months_of(min(r.month for r in revenue), max(r.month for r in revenue))
    shown = list(every_month)[-MONTHS_SHOWN:]
    recent = [each for each in revenue if each.month >= shown[0]]
    classes = list(totals(recent, "tariff_class"))
    if len(classes) > CLASSES_SHOWN + 1:
        classes[CLASSES_SHOWN:] = [_OTHERS]
    months = {month: [_ZERO] * len(classes) for month in shown}
    for each in recent:
        place = classes.index(each.tariff_class) if each.tariff_class in classes else -1
        months[each.month][place] += Decimal(each.amount)
    return RevenueTable([name or "No class" for name in classes], months)


def months_of(first_day: date, last_day: date) -> Iterator[date]:
    """The first of each month that begins within these days."""
    month = Period.month_of(first_day - ONE_DAY).last_day + ONE_DAY
    while month <= last_day:
        yield month
        month = Period.month_of(month).last_day + ONE_DAY
