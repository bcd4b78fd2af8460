"""What a sender says about a read: that it is a correction, or that the meter was plugged."""

from haulage_contracts.submissions import ReadType
from haulage_files.errors import RowError
from haulage_files.tables import fields
from haulage_files.tables.fields import folded
from haulage_files.tables.records import Record

_REASON = fields.text("adjustment_reason_code")
_ADJUSTMENT = fields.choice(
    fields.FLAGS | {"NC": False} | dict.fromkeys(("UR", "OR", "UE", "OE"), True), "adjustment"
)
_STATUS = fields.text("meter_status")
MARKS = (_REASON, _ADJUSTMENT, _STATUS)


def is_adjustment(record: Record, read_type: ReadType) -> bool | None:
    """Returns True or None, so that an unmarked row is the same message with or without these."""
    if (reason := record.get(_REASON)) and folded(reason) not in ("nc", "nochange", ""):
        return True
    try:
        return record.get(_ADJUSTMENT) or None
    except RowError:
        if read_type == "actual":
            return None  # The column may be a user's dollars, and an actual read needs no mark.
        raise


def is_plugged(record: Record) -> bool | None:
    status = record.get(_STATUS)
    return True if status and folded(status) == "plugged" else None
