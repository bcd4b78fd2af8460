"""Adds up an invoice's rows as they are drawn."""

from collections import Counter, defaultdict
from datetime import date

from haulage_billing.ledger.kinds import INSTALMENT, Kind
from haulage_contracts.invoices import ClassTotal, Document, InvoiceRow, MonthAdjustment

_REASONS_GIVEN = 5
_REASONS = {
    "read recorded": "a corrected read",
    "reading recorded": "a corrected read",
    "read reviewed": "a read that was reviewed",
    "standing data recorded": "a change of standing data",
    "order recorded": "a changed service order",
    "order cancelled": "a cancelled service order",
    "records withdrawn": "a record that was withdrawn",
    "record restored": "a record that was restored",
    "heating values applied": "a revised heating value",
}


class Totals:
    def __init__(self) -> None:
        self.rows: Counter[str] = Counter()
        self.cents: Counter[str] = Counter()
        """By indicator."""
        self.gst_cents = self.untaxed_cents = 0
        self.adjustment_rows = self.adjustment_cents = self.adjustment_gst_cents = 0
        self.first_day, self.last_day = date.max, date.min
        self.last_day_supplied = date.min
        """It leaves out instalments, which are billed in advance."""
        self.adjusted_cents: Counter[str] = Counter()
        self.adjusted_gst_cents: Counter[str] = Counter()
        self.reasons: dict[str, dict[str, None]] = defaultdict(dict)
        """Each of these three is by the number of the invoice that is adjusted."""
        self._classes: dict[str, list[int]] = defaultdict(lambda: [0, 0, 0])
        self._months: Counter[tuple[date, str]] = Counter()

    def add(self, row: InvoiceRow, kind: Kind) -> None:
        cents, name = row.amount_cents, kind.heading or row.tariff_class
        self.rows[row.indicator] += 1
        self.cents[row.indicator] += cents
        self.gst_cents += row.gst_cents
        self.untaxed_cents += 0 if kind.taxed else cents
        self.first_day = min(self.first_day, row.first_day)
        self.last_day = max(self.last_day, row.last_day)
        if kind is not INSTALMENT and row.indicator != "C":
            self.last_day_supplied = max(self.last_day_supplied, row.last_day)
        sums = self._classes[name]
        sums[:] = sums[0] + 1, sums[1] + row.energy_mj, sums[2] + cents
        if row.indicator != "N" or (cents < 0 and not kind.priced):
            self._add_adjustment(row, kind, name)

    def _add_adjustment(self, row: InvoiceRow, kind: Kind, name: str) -> None:
        self.adjustment_rows += 1
        self.adjustment_cents += row.amount_cents
        self.adjustment_gst_cents += row.gst_cents
        if kind.monthly:
            self._months[row.first_day, name] += row.amount_cents
        if old := row.old_invoice_number:
            self.adjusted_cents[old] += row.amount_cents
            self.adjusted_gst_cents[old] += row.gst_cents
            if row.why and len(self.reasons[old]) < _REASONS_GIVEN:
                self.reasons[old][_in_words(row.why)] = None

    @property
    def total_cents(self) -> int:
        return self.cents.total()

    @property
    def document(self) -> Document:
        if not self.adjustment_rows:
            return "invoice"
        return "adjustment" if self.adjustment_rows == self.rows.total() else "both"

    @property
    def classes(self) -> tuple[ClassTotal, ...]:
        return tuple(
            ClassTotal(tariff_class=name, entries=entries, energy_mj=mj, amount_cents=cents)
            for name, (entries, mj, cents) in sorted(self._classes.items())
        )

    @property
    def months(self) -> tuple[MonthAdjustment, ...]:
        return tuple(
            MonthAdjustment(month=month, tariff_class=name, amount_cents=cents)
            for (month, name), cents in sorted(self._months.items())
        )


def _in_words(why: str) -> str:
    """The ledger's cause of a change, as the reason that an adjustment note gives."""
    cause = why.partition(" (record ")[0]
    return _REASONS.get(cause, cause)
