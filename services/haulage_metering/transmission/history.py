"""A shipper's records, and what has become of each."""

from datetime import datetime
from typing import Any

from sqlalchemy import Row, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.amendments import RestoreShipperRecord, WithdrawShipperRecords
from haulage_contracts.api.answers import Page
from haulage_contracts.api.metering import PointRecord
from haulage_contracts.envelope import Message
from haulage_contracts.periods import Period
from haulage_metering.transmission.amendments import Amendments
from haulage_metering.transmission.filing import load_amendments, load_register
from haulage_metering.transmission.records import KINDS, Slot, record_name, slot_of
from haulage_metering.transmission.register import Register
from haulage_metering.transmission.remarks import why_superseded
from haulage_metering.transmission.sentences import describe
from haulage_metering.transmission.state import load_zones
from haulage_metering.transmission.tables import shipper_records
from haulage_metering.transmission.verdicts import Judge
from haulage_runtime.http.paging import PageRequest, page
from haulage_runtime.store.tables import recorded_by

_MODELS: dict[str, type[Message]] = {
    **KINDS,
    "withdraw": WithdrawShipperRecords,
    "restore": RestoreShipperRecord,
}


async def has_records(database: AsyncConnection, shipper: str, as_at: datetime | None) -> bool:
    c = shipper_records.c
    query = select(c.number).where(c.shipper == shipper, recorded_by(shipper_records, as_at))
    return await database.scalar(query.limit(1)) is not None


async def shipper_story(
    database: AsyncConnection,
    shipper: str,
    days: Period,
    paging: PageRequest,
    as_at: datetime | None,
) -> Page[PointRecord]:
    c = shipper_records.c
    query = select(shipper_records).where(
        c.shipper == shipper,
        c.last_day >= days.first_day,
        c.first_day <= days.last_day,
        recorded_by(shipper_records, as_at),
    )
    found = await page(database, query, [c.number], paging, lambda row: row)
    if not (rows := found.items):
        return Page(items=[], next=None)
    slots = {Slot(row.kind, row.day, shipper, row.mirn) for row in rows if row.kind in KINDS}
    register = await load_register(database, slots, as_at=as_at)
    amendments = await load_amendments(database, [row.number for row in rows], as_at)
    judge = Judge(await load_zones(database, rows[0].partition, as_at))
    items = [_shown(row, *_state(row, register, amendments, judge)) for row in rows]
    return Page(items=items, next=found.next)


def _state(
    row: Row[Any], register: Register, amendments: Amendments, judge: Judge
) -> tuple[str, str | None]:
    if withdrawal := amendments.withdrawal_of(row.number):
        return "withdrawn", f"{record_name(row.shipper, withdrawal.number)} withdrew it"
    if row.kind not in KINDS:
        return "in-effect", None
    [record] = amendments.applied([register.numbered[row.number]])
    verdict = judge.verdict(record, register.rivals(slot_of(record.sent)))
    if verdict.superseded_by:
        return "superseded", why_superseded(record, verdict.superseded_by)
    held = verdict.held or judge.unpriced(record)
    return "held" if held else "in-effect", held


def _shown(row: Row[Any], state: Any, cause: str | None) -> PointRecord:
    """A shipper's usage is a whole month's, so no one record lists any."""
    is_amendment = row.kind not in KINDS
    return PointRecord(
        record=row.number,
        kind="review" if is_amendment else row.kind,
        action=row.kind if is_amendment else None,
        description=describe(_MODELS[row.kind].model_validate_json(row.body)),
        calculated_at=row.calculated_at,
        recorded_at=row.recorded_at,
        by=row.by,
        warning=row.warning,
        added=[],
        withdrawn=[],
        held=[],
        cleared=[],
        state=state,
        cause=cause,
        import_id=row.import_id,
        line=row.line,
    )
