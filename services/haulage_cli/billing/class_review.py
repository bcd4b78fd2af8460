"""`haulage review-classes`."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any

from haulage_cli.client import connect
from haulage_cli.terminal.options import (
    AccountOption,
    AsAtOption,
    NetworkOption,
    RetailerOption,
    day_option,
)
from haulage_cli.terminal.output import Column, Format, FormatOption, show_rows
from haulage_contracts.api.class_review import ClassReview

_COLUMNS = (
    *(Column("mirn"), Column("tariff_class", "Class"), Column("from"), Column("to")),
    *(Column("annual_gj", "GJ a year", numeric=True), Column("billed", numeric=True)),
    *(Column("qualifies_for"), Column("would_cost", numeric=True)),
    *(Column("finding"), Column("remark", optional=True)),
)


def review_classes(
    at: Annotated[date | None, day_option("--at", "Take the last year up to this day.")] = None,
    account: AccountOption = None,
    network: NetworkOption = None,
    retailer: RetailerOption = None,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """List the points whose own reads put them in another class, and what each would cost."""
    query = {"account": account, "network": network, "retailer": retailer, "last_day": at}
    found = connect().items("/billing/class-review", ClassReview, **query, as_at=as_at)
    empty = "No point with a year between two actual reads is in doubt."
    show_rows((row for each in found for row in _rows(each)), _COLUMNS, format, empty=empty)


def _rows(review: ClassReview) -> Iterator[dict[str, Any]]:
    point = dict(review) | {"from": review.first_day, "to": review.last_day}
    for each in review.classes:
        cost = {"qualifies_for": each.tariff_class, "would_cost": each.amount}
        yield point | cost | {"remark": each.remark}
    if not review.classes:
        yield point | {"qualifies_for": None, "would_cost": None, "remark": "no class fits it"}
