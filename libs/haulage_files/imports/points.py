"""Files of delivery points' standing data."""

from pydantic import ValidationError

from haulage_contracts.submissions import PointSubmitted
from haulage_files.imports.columns import (
    CALCULATED_AT,
    CHECK_DIGIT,
    MIRN,
    STANDING,
    mirn_of,
    standing_of,
)
from haulage_files.imports.stream import Import
from haulage_files.market.standing_data import (
    EFFECTIVE_DATE,
    RETAILER_CHURN,
    STANDING_DATA_CHANGE,
    is_market_change,
    market_change_of,
)
from haulage_files.tables import fields
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table

FIRST_DAY = fields.day(
    *("from", "first_day", "from_date", "date_from", "start", "start_date"),
    *("effective_from", "effective_date"),
)
REQUESTED = fields.flag("requested")
_ADVISED_ON = fields.day("advised_on")
_ATTRIBUTES = {"first_day": FIRST_DAY, "advised_on": _ADVISED_ON, "calculated_at": CALCULATED_AT}

POINTS = Layout(
    required=[MIRN, FIRST_DAY],
    optional=[CHECK_DIGIT, REQUESTED, _ADVISED_ON, CALCULATED_AT],
    one_of={"standing data, such as retailer or tariff_class": list(STANDING.values())},
    otherwise=(STANDING_DATA_CHANGE, RETAILER_CHURN),
)


def open_points(table: Table) -> Import:
    rows = Import(table, _either_form)
    if table.has(EFFECTIVE_DATE):
        reason = (
            "it has no Distribution_Tariff, which is all that is kept of a standing data change"
        )
        rows.name_passed_over(lambda record: _either_form(record) is None, reason)
    return rows


def _either_form(record: Record) -> PointSubmitted | None:
    return market_change_of(record) if is_market_change(record) else point_of(record)


def point_of(record: Record) -> PointSubmitted:
    try:
        return PointSubmitted(
            mirn=mirn_of(record),
            first_day=record.need(FIRST_DAY),
            standing=standing_of(record),
            requested=record.get(REQUESTED) or False,
            advised_on=record.get(_ADVISED_ON),
            calculated_at=record.get(CALCULATED_AT),
        )
    except ValidationError as error:
        raise record.refusal(error, _ATTRIBUTES) from None
