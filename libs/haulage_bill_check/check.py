"""Gives a verdict on every row of some billing files, taken together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from haulage_bill_check.billed_rows import NOT_SCHEDULED, Billed, billed_of
from haulage_bill_check.charges import ChargeCheck
from haulage_bill_check.decoding import decoded
from haulage_bill_check.fees import check_fee
from haulage_bill_check.own_records import OwnRecords
from haulage_bill_check.pricing import Schedules
from haulage_bill_check.repeats import billed_twice, originals
from haulage_bill_check.verdicts import Explanation, Verdict, agrees, differs, unchecked
from haulage_contracts.values import dollars
from haulage_files.errors import FileError, RowError
from haulage_files.market.codes import MarketCodes
from haulage_files.tables.table import Table
from haulage_rating import NotRated, Schedule, gst_cents

# A point's rows are compared with each other and may be anywhere, so every row is kept in memory.
MAX_ROWS = 2_000_000
MAX_ROWS_A_POINT = 5_000


def check_bills(
    bills: Sequence[Table],
    named: Sequence[Schedule],
    own: OwnRecords,
    tolerance_cents: int,
    codes: MarketCodes,
) -> Iterator[Verdict]:
    """Gives a verdict on each row: unreadable rows first, then each point's rows together."""
    if sum(map(len, bills)) > MAX_ROWS:
        raise FileError(f"at most {MAX_ROWS:,} rows are checked at once: split the files by MIRN")
    by_point: defaultdict[str, list[Billed]] = defaultdict(list)
    for table in bills:
        for record in table:
            place = table.place(record.line)
            try:
                row = billed_of(record, place)
            except RowError as error:
                yield Verdict(place, "unchecked", detail=str(error))
            else:
                by_point[row.mirn].append(row)
    check = ChargeCheck(Schedules(named), own, tolerance_cents)
    for rows in by_point.values():
        if len(rows) > MAX_ROWS_A_POINT:
            reason = f"the point has more than {MAX_ROWS_A_POINT:,} rows: check fewer files at once"
            yield from (unchecked(row, reason) for row in rows)
        else:
            price = partial(_check_price, check=check)
            yield from _check_point([decoded(row, codes, own, price) for row in rows], check)


def _check_point(rows: list[Billed], check: ChargeCheck) -> Iterator[Verdict]:
    reversed_by = originals(rows)
    cancelled = {original: cancel for cancel, original in reversed_by.items()}
    cancels = [row for row in rows if row.indicator == "C"]
    earlier: list[Verdict] = []
    for row in rows:
        if row in cancelled:
            yield Verdict(row.place, "cancelled", row, detail=f"by {cancelled[row].place}")
        elif row.indicator == "C":
            verdict = _check_cancel(row, reversed_by.get(row), cancels, check)
            yield _self_consistent(verdict, row, check.tolerance_cents)
        else:
            verdict = _self_consistent(_check_price(row, check), row, check.tolerance_cents)
            if row.indicator == "R" and not verdict.is_finding and not _has_cancel(row, cancels):
                reason = "the price is right, but no cancel in these files goes with this rebill"
                verdict = replace(unchecked(row, reason), days=verdict.days)
            yield billed_twice(verdict, row, earlier) or verdict
            earlier.append(verdict)


def _check_price(row: Billed, check: ChargeCheck) -> Verdict:
    if row.is_manual:
        return unchecked(row, ": ".join(filter(None, (NOT_SCHEDULED, row.description))))
    try:
        if row.is_fee:
            standing = check.own.standing(row.mirn, row.period)[0][1]
            verdict = check_fee(row, standing, check.schedules, check.tolerance_cents)
        else:
            verdict = check.verdict(row)
    except NotRated as error:
        is_known = check.schedules.has_name(row)
        hint = "" if is_known else f". If {row.code} is a market code, give its meaning in --codes"
        return unchecked(row, f"{error}{hint}")
    if row.is_code_shared:
        return replace(verdict, inferred=(*verdict.inferred, "service" if row.is_fee else "class"))
    return verdict


def _check_cancel(
    row: Billed, original: Billed | None, cancels: list[Billed], check: ChargeCheck
) -> Verdict:
    """Judges a cancel. It is right if it negates what was billed, even if that was wrong."""
    if original:
        if abs(original.amount_cents - row.amount_cents) <= check.tolerance_cents:
            return agrees(row, original.amount_cents)
        detail = f"it reverses {original.place}, which was for ${dollars(original.amount_cents)}"
        return differs(row, original.amount_cents, Explanation("cancel", detail))
    cited = (row.old_invoice, row.old_transaction)
    first = next(other for other in cancels if (other.old_invoice, other.old_transaction) == cited)
    if row.old_transaction and first is not row:
        return differs(row, 0, Explanation("cancel", f"it cancels the same row as {first.place}"))
    verdict = _check_price(row, check)
    if verdict.result != "differs":
        return verdict
    if row.amount_cents < 0:
        return replace(verdict, cause="cancel", detail="a cancel should be a credit")
    return unchecked(
        row,
        f"it cancels a charge that the schedule does not give ({verdict.detail}): "
        f"add the file of {row.old_invoice or 'the earlier invoice'} to check it",
    )


def _has_cancel(rebill: Billed, cancels: list[Billed]) -> bool:
    """Says whether a rebill has a cancel. Any of its kind counts, since its days may have moved."""
    return any(cancel.is_fee == rebill.is_fee for cancel in cancels)


def _self_consistent(verdict: Verdict, row: Billed, tolerance_cents: int) -> Verdict:
    """Adds what is wrong with the row's own figures, unless a likelier cause has been found."""
    if verdict.result == "differs" and verdict.cause != "unknown":
        return verdict
    why = None
    due_cents = gst_cents(row.amount_cents, row.period.last_day)
    if row.is_dated and row.stated_days not in (None, row.period.days):
        detail = f"it states {row.stated_days} days, and its dates span {row.period.days}"
        why = Explanation("days", detail)
    elif abs(row.parts_cents - row.amount_cents) > tolerance_cents:
        parts = dollars(row.sign * row.parts_cents)
        why = Explanation("sum", f"its variable and fixed charges add up to ${parts}")
    elif (
        row.quantity
        and row.rate_cents is not None
        and (abs(row.quantity * abs(row.rate_cents) - abs(row.amount_cents)) > tolerance_cents)
    ):
        rate = dollars(abs(row.rate_cents))
        why = Explanation("sum", f"its charge is not {row.quantity:f} times its rate of ${rate}")
    # An invoice's GST is rounded once and shared out, which can move a row's by a cent.
    elif (
        verdict.result != "differs"
        and row.gst_cents is not None
        and not (row.is_manual and row.gst_cents == 0)
        and abs(row.gst_cents - due_cents) > max(tolerance_cents, 1)
    ):
        billed, due = (dollars(row.sign * cents) for cents in (row.gst_cents, due_cents))
        why = Explanation("gst", f"its GST is ${billed}, not ${due}")
    if why is None:
        return verdict
    return replace(verdict, result="differs", cause=why.cause, detail=why.detail)
