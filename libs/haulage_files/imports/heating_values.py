"""Files of heating values: our own columns, AEMO's HEATINGVALUEDATA, and its report INT139a."""

from collections.abc import Iterable
from typing import Any

from pydantic import ValidationError

from haulage_contracts.api.tariffs import DailyHeatingValue
from haulage_contracts.envelope import Envelope, Message
from haulage_contracts.heating_values import RecordHeatingValue
from haulage_files.imports.columns import CALCULATED_AT
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record

_REPORTED_AT = fields.moment("current_date")
_ZONE = fields.code("zone", "hv_zone", "heating_value_zone")
_ZONE_NAME = fields.text("hv_zone_desc")
_DAY = fields.day("gas_day", "gas_date", "date", "day")
_VALUE = fields.number(
    *("heating_value", "daily_heating_value", "hv", "heating_value_mj_m3", "mj_m3")
)
_COLUMNS: dict[str, Field[Any]] = {"zone": _ZONE, "gas_day": _DAY, "heating_value": _VALUE}

HEATING_VALUES = Layout(
    required=[_ZONE, _DAY, _VALUE], optional=[_ZONE_NAME, CALCULATED_AT, _REPORTED_AT]
)


def heating_value_of(record: Record) -> RecordHeatingValue:
    try:
        return RecordHeatingValue(
            zone=record.need(_ZONE),
            gas_day=record.need(_DAY),
            heating_value=record.need(_VALUE),
            calculated_at=record.get(CALCULATED_AT) or record.get(_REPORTED_AT),
        )
    except ValidationError as error:
        raise record.refusal(error, _COLUMNS) from None


def revisions_among(sent: Iterable[Envelope[Message]], known: Iterable[DailyHeatingValue]) -> int:
    """How many rows give another value for a day that has one, and so may rebill reads."""
    values = {(each.zone, each.gas_day): each.heating_value for each in known}
    rows = (each.data for each in sent if isinstance(each.data, RecordHeatingValue))
    return sum(values.get((r.zone, r.gas_day), r.heating_value) != r.heating_value for r in rows)
