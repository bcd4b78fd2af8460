"""Pairs one point's cancels with their charges, and finds what is then billed twice."""

from collections.abc import Sequence
from dataclasses import replace

from haulage_bill_check.billed_rows import Billed
from haulage_bill_check.verdicts import Verdict
from haulage_contracts.periods import Period


def originals(rows: Sequence[Billed]) -> dict[Billed, Billed]:
    """Maps each cancel to the charge that it reverses, if that is among the rows."""
    charges = [row for row in rows if row.indicator != "C"]
    found: dict[Billed, Billed] = {}
    for cancel in (row for row in rows if row.indicator == "C"):
        taken = set(found.values())
        for row in charges:
            if row not in taken and _is_cited(row, cancel):
                found[cancel] = row
                break
    return found


def _is_cited(row: Billed, cancel: Billed) -> bool:
    if cancel.old_invoice and row.invoice and cancel.old_invoice != row.invoice:
        return False
    if cancel.old_transaction:
        return cancel.old_transaction == row.transaction
    return _is_same_charge(row, cancel)


def _is_same_charge(one: Billed, other: Billed) -> bool:
    return all(
        getattr(one, fact) == getattr(other, fact)
        for fact in ("period", "code", "energy_mj", "amount_cents")
    )


def billed_twice(verdict: Verdict, row: Billed, earlier: Sequence[Verdict]) -> Verdict | None:
    """Finds whether a row bills something again.

    `earlier` has the point's previous rows, apart from cancels and what they cancelled.
    """
    month_days = 0
    for before in earlier:
        other = before.row
        if not other or other.is_fee != row.is_fee or not other.period.overlaps(row.period):
            continue
        # Our plain CSV names each charge, and so tells two orders on one day from one repeated.
        if _is_same_charge(row, other) and (not row.is_fee or row.charge == other.charge):
            return _twice(verdict, f"repeats {before.place}", is_whole=True)
        if row.is_fee:
            continue
        shared = other.period.within(row.period)
        if row.is_dated and other.is_dated:
            detail = f"{shared} is also billed at {before.place}"
            return _twice(verdict, detail, is_whole=shared == row.period)
        # Tariff D's amount shows how many days of its month it bills, but not which.
        month = other.period if row.is_dated else row.period
        month_days += _days_in(month, before, other)
        if month_days + _days_in(month, verdict, row) > month.days:
            detail = f"with {before.place}, more days are billed than {month.first_day:%B %Y} has"
            return _twice(verdict, detail, is_whole=not row.is_dated and month_days >= month.days)
    return None


def _days_in(month: Period, verdict: Verdict, row: Billed) -> int:
    days = row.period if row.is_dated else verdict.days
    return days.within(month).days if days else 1


def _twice(verdict: Verdict, detail: str, *, is_whole: bool) -> Verdict:
    if verdict.result == "differs":
        detail += f"; and {verdict.detail}"
    expected_cents = 0 if is_whole else None
    return replace(verdict, result="billed twice", expected_cents=expected_cents, detail=detail)
