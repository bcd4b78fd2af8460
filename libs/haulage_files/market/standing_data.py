"""AEMO's standing data change (T289) and retailer churn (T337), as delivery points' data."""

from typing import Any

from pydantic import ValidationError

from haulage_contracts.standing import Standing
from haulage_contracts.submissions import PointSubmitted
from haulage_files.imports.columns import CALCULATED_AT, CHECK_DIGIT, MIRN, mirn_of
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record

EFFECTIVE_DATE = fields.day("standing_data_effective_date")
_TARIFF = fields.code("distribution_tariff")
_TRANSFER_DATE = fields.day("rel_from_date")
_RETAILER = fields.code("fro_name")

STANDING_DATA_CHANGE = Layout([MIRN, EFFECTIVE_DATE, _TARIFF], [CHECK_DIGIT, CALCULATED_AT])
RETAILER_CHURN = Layout([MIRN, _TRANSFER_DATE, _RETAILER], [CHECK_DIGIT, CALCULATED_AT])


def is_market_change(record: Record) -> bool:
    return record.has(EFFECTIVE_DATE) or record.has(_TRANSFER_DATE)


def market_change_of(record: Record) -> PointSubmitted | None:
    """Returns None for a change only to facts that Haulage does not keep, such as a zone."""
    is_churn = record.has(_TRANSFER_DATE)
    day = _TRANSFER_DATE if is_churn else EFFECTIVE_DATE
    mirn, first_day = mirn_of(record), record.need(day)
    retailer, tariff = record.need(_RETAILER) if is_churn else None, record.get(_TARIFF)
    if not (retailer or tariff):
        return None
    try:
        return PointSubmitted(
            mirn=mirn,
            first_day=first_day,
            standing=Standing(retailer=retailer) if retailer else Standing(tariff_class=tariff),
            calculated_at=record.get(CALCULATED_AT),
        )
    except ValidationError as error:
        columns: dict[str, Field[Any]] = {"retailer": _RETAILER, "tariff_class": _TARIFF}
        columns |= {"first_day": day, "calculated_at": CALCULATED_AT}
        raise record.refusal(error, columns) from None
