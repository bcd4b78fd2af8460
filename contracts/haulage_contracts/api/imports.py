"""Imports, and what came of them."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from haulage_contracts.amendments import WithdrawRecords, WithdrawShipperRecords
from haulage_contracts.api.answers import Answer
from haulage_contracts.api.outcomes import RowCounts
from haulage_contracts.envelope import Message

RowFate = Literal["rejected", "held", "still-held", "superseded", "replaced", "warning"]


class ImportSummary(Answer):
    id: str
    kind: str | None = Field(description="An import by the first release has no description.")
    file: str | None
    by: str | None
    recorded_at: datetime
    state: Literal["begun", "finished", "interrupted"]
    rows: int
    counts: RowCounts = Field(
        description="As things stood after its last row. Unreadable rows count as rejected."
    )
    notices: list[str]
    header: list[str]
    undoes: str | None
    undone_by: str | None
    note: str | None


class ImportRow(Answer):
    """A row that its sender should look at."""

    line: int
    account: str | None
    record: int | None = Field(description="The record that it made, or the one that it repeats.")
    fate: RowFate
    reason: str


class Undoing(Answer):
    """Records of one account that an import made, and that have not been withdrawn."""

    account: str = Field(description="A MIRN or a shipper. It is empty for forecast volumes.")
    is_shipper: bool = False
    records: list[int]

    def command(self, note: str | None = None) -> Message:
        records = tuple(self.records)
        if self.is_shipper:
            return WithdrawShipperRecords(shipper=self.account or None, records=records, note=note)
        return WithdrawRecords(mirn=self.account, records=records, note=note)
