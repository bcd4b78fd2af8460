"""Files of reference rates, for interest on late payments."""

from typing import Any

from pydantic import ValidationError

from haulage_contracts.receivables import RecordRate
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record

_NETWORK = fields.code("network")
_FROM = fields.day("from", "first_day", "from_date", "date", "effective_date", "effective_from")
_PERCENT = fields.number("percent", "per_cent", "rate", "rate_percent", "reference_rate")
_COLUMNS: dict[str, Field[Any]] = {"network": _NETWORK, "first_day": _FROM, "percent": _PERCENT}

RATES = Layout(required=[_NETWORK, _FROM, _PERCENT])


def rate_of(record: Record) -> RecordRate:
    try:
        return RecordRate(
            network=record.need(_NETWORK),
            first_day=record.need(_FROM),
            percent=record.need(_PERCENT),
        )
    except ValidationError as error:
        raise record.refusal(error, _COLUMNS) from None
