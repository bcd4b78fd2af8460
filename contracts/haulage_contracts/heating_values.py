"""Daily heating values by zone. Tariffs records them, so that every metering partition hears."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from pydantic import Field

from haulage_contracts.envelope import Fate, Message, Outcome
from haulage_contracts.imports import ImportId
from haulage_contracts.standing import HeatingZone
from haulage_contracts.submissions import Submission
from haulage_contracts.usage import Recorded
from haulage_contracts.values import GasDay, Moment, Remark, Value

HeatingValue = Annotated[Decimal, Field(ge=25, le=50, decimal_places=6)]


class RecordHeatingValue(Message):
    """One zone's value for one gas day. A revised one rebills the reads that used the old."""

    TYPE = "haulage.heating-value.record.v1"

    zone: HeatingZone
    gas_day: GasDay
    heating_value: HeatingValue = Field(description="MJ a cubic metre.")
    calculated_at: Moment | None = Field(
        default=None,
        description="Of two that disagree, the later stands. The time of receipt if left out.",
    )
    restore: bool | None = Field(
        default=None, description="If it repeats a value that no longer stands, restore that."
    )


class UndoHeatingValues(Message):
    """Takes back the values that one import recorded."""

    TYPE = "haulage.heating-values.undo.v1"
    IS_COMMAND = True

    import_id: ImportId
    note: Remark | None = None


class ZoneValue(Value):
    zone: str
    gas_day: date
    heating_value: Decimal | None = Field(default=None, description="None, if it was taken back.")


class HeatingValuesChanged(Message):
    """What tariffs recorded, and the values that prevail because of it. Metering reads `values`."""

    TYPE = "haulage.heating-values.changed.v1"

    values: tuple[ZoneValue, ...] = Field(description="Only those that are new or different.")
    submission: RecordHeatingValue | None = None
    calculated_at: datetime | None = Field(default=None, description="The time that ranks it.")
    record: int | None = Field(default=None, description="The submission's number, from 1.")
    withdrawn_records: tuple[int, ...] = ()
    note: str | None = None
    warning: str | None = None
    fate: Fate | None = None

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return "accepted", self.warning


class HeatingValuesNoted(Message):
    """From here on, this partition of metering converts with these values."""

    TYPE = "haulage.heating-values.noted.v1"

    values: tuple[ZoneValue, ...]


class Conversion(Submission):
    """The record that metering itself makes when heating values change a point's usage."""

    TYPE = "haulage.conversion.v1"


class HeatingValuesApplied(Recorded[Conversion]):
    TYPE = "haulage.heating-values.applied.v1"


class ConversionAdvanced(Message):
    """How far this partition has got in applying the values that it has noted."""

    TYPE = "haulage.conversion.advanced.v1"

    after: int = Field(description="The sequence number up to which values had been applied.")
    up_to: int = Field(description="The sequence number of the last values being applied.")
    mirn: str | None = Field(default=None, description="The last point done, until all are.")


METERING_EVENTS = (HeatingValuesNoted, HeatingValuesApplied, ConversionAdvanced)
