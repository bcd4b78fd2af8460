"""What submissions would do to the ledger if they were sent now. Amounts exclude GST."""

import operator
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import reduce
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from haulage_contracts.api.answers import Answer, Dollars
from haulage_contracts.api.outcomes import MAX_SUBMISSIONS, OutcomeCounts
from haulage_contracts.api.revision import NetRevision
from haulage_contracts.envelope import Envelope
from haulage_contracts.submissions import Submission
from haulage_contracts.topics import METERING_INBOX
from haulage_contracts.values import LowerCode, Name, Value

LARGEST_SHOWN = 10
LOST_SHOWN = 200

if TYPE_CHECKING:
    _OfAPoint = Envelope[Submission]
else:
    _KINDS = [each for each in METERING_INBOX.messages if issubclass(each, Submission)]
    _OfAPoint = Annotated[
        reduce(operator.or_, (METERING_INBOX.envelopes[each.TYPE] for each in _KINDS)),
        Field(discriminator="type"),
    ]

Proposed = Annotated[list[_OfAPoint], Field(min_length=1, max_length=MAX_SUBMISSIONS)]
"""Submissions about delivery points, in the order in which they would be sent."""


class Rejection(Answer):
    id: str
    reason: str


class Decided(Answer):
    """What metering would make of some submissions."""

    outcomes: OutcomeCounts
    rejections: list[Rejection]
    left_out: int = Field(description="Submissions of points that change too much to preview.")


class Revisions(Decided):
    revisions: list[NetRevision]
    not_reached: list[str] = Field(description="Points to ask about again, as the answer is full.")


class Change(Answer):
    name: str
    charges_reversed: int
    reversed: Dollars = Field(description="What those charges came to, negated.")
    rebilled: Dollars = Field(description="Charges that take the place of earlier ones.")
    new: Dollars = Field(description="Charges for what has not been billed before.")
    net: Dollars = Field(description="The sum of the three, which the ledger would move by.")


class LostDays(Answer):
    account: str
    first_day: date
    last_day: date


class Reversed(Answer):
    """What one sender's submissions did to the charges that stood before them."""

    charges_reversed: int
    reversed: Dollars = Field(description="What those charges came to, negated.")
    lost_days: int = Field(description="Days that had a charge, and were left with none.")
    lost: list[LostDays] = Field(description="The first of those days.")


class Impact(Answer):
    total: Change
    by_retailer: list[Change]
    largest: list[Change] = Field(description="Of the points with a reversal, those most moved.")
    unpriced: int = Field(description="Periods and orders that billing would hold, with no price.")
    lost_days: int = Field(default=0, description="Days that have a charge, and would have none.")
    lost: list[LostDays] = Field(default_factory=list, description="The first of those days.")


class StatedNames(Value):
    """The network and class that some standing data gives."""

    network: LowerCode | None = None
    tariff_class: Name | None = None


class UnknownName(Answer):
    stated: StatedNames
    reason: str


class UnknownNames(Answer):
    found: list[UnknownName]


class Caution(Answer):
    id: str
    reason: str


class Preview(Impact, Decided):
    warnings: list[Caution] = Field(
        default_factory=list, description="Points whose network or class no version has."
    )


def summed(name: str, changes: Sequence[Change]) -> Change:
    def total(field: str) -> str:
        return f"{sum((Decimal(getattr(each, field)) for each in changes), Decimal('0.00')):f}"

    amounts = {field: total(field) for field in ("reversed", "rebilled", "new", "net")}
    return Change(name=name, charges_reversed=sum(c.charges_reversed for c in changes), **amounts)


def impact_of(
    retailers: Iterable[Change],
    points: Iterable[Change],
    unpriced: int,
    *,
    lost: Iterable[LostDays] = (),
    lost_days: int = 0,
) -> Impact:
    """`retailers` may name one retailer many times."""
    named: dict[str, list[Change]] = defaultdict(list)
    for change in retailers:
        named[change.name].append(change)
    by_retailer = [summed(name, named[name]) for name in sorted(named)]
    ranked = sorted(points, key=lambda point: (-abs(Decimal(point.net)), point.name))
    return Impact(
        total=summed("Total", by_retailer),
        by_retailer=by_retailer,
        largest=ranked[:LARGEST_SHOWN],
        unpriced=unpriced,
        lost_days=lost_days,
        lost=sorted(lost, key=lambda days: (days.account, days.first_day))[:LOST_SHOWN],
    )


def added_up(parts: Sequence[Impact]) -> Impact:
    """Impacts on different points add up, since no point's charges depend on another's."""
    return impact_of(
        (change for part in parts for change in part.by_retailer),
        (change for part in parts for change in part.largest),
        sum(part.unpriced for part in parts),
        lost=(days for part in parts for days in part.lost),
        lost_days=sum(part.lost_days for part in parts),
    )


def combined(parts: Sequence[Preview], left_out: int = 0) -> Preview:
    counts = {n: sum(getattr(p.outcomes, n) for p in parts) for n in OutcomeCounts.model_fields}
    return Preview(
        **dict(added_up(parts)),
        outcomes=OutcomeCounts(**counts),
        rejections=[rejection for part in parts for rejection in part.rejections],
        warnings=[warning for part in parts for warning in part.warnings],
        left_out=left_out + sum(part.left_out for part in parts),
    )
