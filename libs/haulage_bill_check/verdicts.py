"""What the check says of a row."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from haulage_bill_check.billed_rows import Billed
from haulage_contracts.periods import Period

Result = Literal["agrees", "cancelled", "differs", "billed twice", "unchecked"]
Cause = Literal[
    "class",
    "version",
    "season",
    "days",
    "energy",
    "demand",
    "fee",
    "cancel",
    "sum",
    "gst",
    "unknown",
]


class Explanation(NamedTuple):
    cause: Cause
    detail: str


@dataclass(frozen=True, slots=True)
class Verdict:
    place: str
    result: Result
    row: Billed | None = None
    """This is None if the row could not be read."""
    expected_cents: int | None = None
    """The right amount, with the sign that the file would give it."""
    cause: Cause | None = None
    detail: str | None = None
    inferred: tuple[str, ...] = ()
    """The facts that nobody stated, and that were taken to be whatever fits the amount."""
    days: Period | None = None
    """The days that a Tariff D row's amount was found to be for."""

    @property
    def is_finding(self) -> bool:
        return self.result not in ("agrees", "cancelled")

    @property
    def billed_cents(self) -> int | None:
        return self.row.sign * self.row.amount_cents if self.row else None

    @property
    def difference_cents(self) -> int | None:
        """What the retailer was overcharged."""
        if self.billed_cents is None or self.expected_cents is None:
            return None
        return self.billed_cents - self.expected_cents


def agrees(row: Billed, cents: int, inferred: tuple[str, ...] = ()) -> Verdict:
    return Verdict(row.place, "agrees", row, row.sign * cents, inferred=inferred)


def differs(row: Billed, cents: int, why: Explanation) -> Verdict:
    return Verdict(row.place, "differs", row, row.sign * cents, *why)


def unchecked(row: Billed, reason: str) -> Verdict:
    return Verdict(row.place, "unchecked", row, detail=reason)
