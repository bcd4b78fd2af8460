"""Taking records back, and making them stand again. Each amendment is itself a record."""

from typing import Annotated

from pydantic import Field

from haulage_contracts.envelope import Message
from haulage_contracts.flows import FLOWS_KEY, Shipper
from haulage_contracts.submissions import RecordNumber, Submission
from haulage_contracts.usage import Recorded
from haulage_contracts.values import Remark

MAX_WITHDRAWN = 5000
"""In one message."""


class WithdrawRecords(Submission):
    """Takes some of a point's records out, as if they had never been sent.

    Withdrawing a review, a restore or another withdrawal takes that decision back.
    """

    TYPE = "haulage.records.withdraw.v1"
    IS_COMMAND = True

    records: Annotated[tuple[RecordNumber, ...], Field(min_length=1, max_length=MAX_WITHDRAWN)]
    note: Remark | None = None


class RestoreRecord(Submission):
    """Makes a record that was replaced, refused or withdrawn stand again, at the present time."""

    TYPE = "haulage.record.restore.v1"
    IS_COMMAND = True

    record: RecordNumber
    note: Remark | None = None


class RecordsWithdrawn(Recorded[WithdrawRecords]):
    TYPE = "haulage.records.withdrawn.v1"


class RecordRestored(Recorded[RestoreRecord]):
    TYPE = "haulage.record.restored.v1"


class ShipperAmendment(Message):
    IS_COMMAND = True

    shipper: Shipper | None = Field(default=None, description="A forecast volume has none.")
    note: Remark | None = None

    @property
    def key(self) -> str:
        return FLOWS_KEY


class WithdrawShipperRecords(ShipperAmendment):
    """Takes out some of a shipper's flows, notices, volumes or interest."""

    TYPE = "haulage.shipper-records.withdraw.v1"

    records: Annotated[tuple[RecordNumber, ...], Field(min_length=1, max_length=MAX_WITHDRAWN)]


class RestoreShipperRecord(ShipperAmendment):
    """Makes one of a shipper's records stand again, at the present time."""

    TYPE = "haulage.shipper-record.restore.v1"

    record: RecordNumber


COMMANDS = (WithdrawRecords, RestoreRecord)
EVENTS = (RecordsWithdrawn, RecordRestored)
