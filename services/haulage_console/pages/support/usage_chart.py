"""An account's billed usage. Reads differ in length, so height is GJ a day and area is energy."""

from collections.abc import Sequence
from decimal import Decimal

from haulage_console.pages.support.charts import Chart, Column, Piece, Tick, plot, thinned
from haulage_console.pages.support.revenue_chart import months_of
from haulage_console.pages.support.wording import day, figure, money
from haulage_contracts.api.billing import Bill
from haulage_contracts.periods import Period

_LEGEND = {"actual": "Actual read", "estimated": "Estimated, or another kind"}


def usage_chart(bills: Sequence[Bill]) -> Chart | None:
    metered = [bill for bill in bills if bill.kind in ("volume", "demand")]
    if not metered:
        return None
    first_day, last_day = min(b.first_day for b in metered), max(b.last_day for b in metered)
    columns = [_column(bill) for bill in metered]
    ticks = [Tick(month.toordinal(), f"{month:%b %y}") for month in months_of(first_day, last_day)]
    tones = {piece.tone for column in columns for piece in column.pieces}
    return plot(columns, thinned(ticks), {t: said for t, said in _LEGEND.items() if t in tones})


def _column(bill: Bill) -> Column:
    start, days = bill.first_day.toordinal(), Period(bill.first_day, bill.last_day).days
    said = f"{day(bill.first_day)} to {day(bill.last_day)}: {figure(bill.gj)} GJ"
    tone = "actual" if bill.read_type in ("actual", None) else "estimated"
    piece = Piece(Decimal(bill.gj) / days, tone, f"{said}, {money(bill.amount)}")
    return Column(start, start + days, [piece])
