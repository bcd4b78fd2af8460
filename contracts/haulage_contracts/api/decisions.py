"""The messages for an operator's decisions about records, however the records were chosen."""

from collections.abc import Iterable
from typing import Literal

from haulage_contracts.amendments import (
    RestoreRecord,
    RestoreShipperRecord,
    WithdrawRecords,
    WithdrawShipperRecords,
)
from haulage_contracts.api.metering import HeldRead
from haulage_contracts.envelope import Message
from haulage_contracts.shippers import ALL_SHIPPERS

Amendment = Literal["withdraw", "restore"]
Review = Literal["release", "refuse"]


def amendment_of(
    action: Amendment, account: str, record: int, *, is_shipper: bool, note: str | None = None
) -> Message:
    shipper = None if account == ALL_SHIPPERS else account
    if action == "restore" and is_shipper:
        return RestoreShipperRecord(shipper=shipper, record=record, note=note)
    if action == "restore":
        return RestoreRecord(mirn=account, record=record, note=note)
    if is_shipper:
        return WithdrawShipperRecords(shipper=shipper, records=(record,), note=note)
    return WithdrawRecords(mirn=account, records=(record,), note=note)


def reads_under(holds: Iterable[HeldRead]) -> list[tuple[str, int]]:
    """Each held read's MIRN and record, once. A shipper's hold names no read, and is left out."""
    return list(dict.fromkeys((hold.mirn, hold.record) for hold in holds if hold.record))
