"""What came of each import. The command line and the pages both read it from here."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, HTTPException, Query
from pydantic import BaseModel

from haulage_console.backends import Backends, Services
from haulage_contracts.api.access import Caller
from haulage_contracts.api.answers import Page
from haulage_contracts.api.import_report import FATES, ImportReport, ReportedRow
from haulage_contracts.api.imports import ImportRow, ImportSummary, RowFate
from haulage_contracts.api.outcomes import OutcomeCounts, RowCounts, SubmissionOutcome
from haulage_contracts.api.preview import Reversed
from haulage_contracts.imports import BadRow, ImportId, source_of
from haulage_files.imports.kinds import service_of
from haulage_runtime.http.access import STAFF, Asker, allow
from haulage_runtime.http.dependencies import AsAt
from haulage_runtime.http.paging import PageRequest, Paging, read_cursor, write_cursor

router = APIRouter(dependencies=[allow(*STAFF, "publisher")])

MAX_LISTED = 200
_FURTHER_FATES = ("replaced", "superseded")

M = TypeVar("M", bound=BaseModel)

_Rows = Callable[..., Awaitable[Page[ReportedRow]]]


@router.get("/imports")
async def list_imports(
    caller: Asker,
    backends: Services,
    limit: Annotated[int, Query(ge=1, le=MAX_LISTED)] = 50,
    after: Annotated[str | None, Query(max_length=2000, description="A page's `next`.")] = None,
    as_at: AsAt = None,
) -> Page[ImportSummary]:
    """Imports and uploads, newest first. A publisher sees only its own."""
    return await Imports(backends, caller, as_at).listed(PageRequest(limit, after))


@router.get("/imports/{id}")
async def show_import(
    caller: Asker, backends: Services, id: ImportId, as_at: AsAt = None
) -> ImportReport:
    """One import's counts, the dollars that it reversed, and the days that lost their charge."""
    return await Imports(backends, caller, as_at).report(id)


@router.get("/imports/{id}/rows")
async def list_rows(
    caller: Asker,
    backends: Services,
    id: ImportId,
    paging: Paging,
    fate: RowFate | None = None,
    as_at: AsAt = None,
) -> Page[ReportedRow]:
    """The rows that the sender should look at, worst first, each with its reason."""
    return await Imports(backends, caller, as_at).rows(id, fate, paging)


class Imports:
    """Asks the services as one caller, and as at one time."""

    def __init__(
        self, backends: Backends, caller: Caller, as_at: AsAt, away: dict[str, str] | None = None
    ) -> None:
        """Given `away`, it does without billing's figures if it must, and notes why there."""
        self._away = away
        self._is_publisher = caller.role == "publisher"
        self._get = partial(backends.get, caller, as_at=as_at and as_at.isoformat())

    async def listed(self, paging: PageRequest) -> Page[ImportSummary]:
        query = {"limit": paging.limit, "after": paging.after}
        found = await self._get("metering", "/imports", Page[ImportSummary], **query)
        return Page(items=[await self._counted(each) for each in found.items], next=found.next)

    async def report(self, id: str) -> ImportReport:
        summary, reversed = await asyncio.gather(self._summary(id), self._reversed(id))
        return ImportReport(**dict(await self._counted(summary)), reversed=reversed)

    async def rows(self, id: str, fate: RowFate | None, paging: PageRequest) -> Page[ReportedRow]:
        """Runs several services' lists together. The cursor names a list, and a place in it."""
        summary = await self._summary(id)
        lists = [rows for f in FATES if fate in (None, f) for rows in await self._lists(summary, f)]
        start, after = read_cursor(paging.after, int, str) if paging.after else (0, "")
        items: list[ReportedRow] = []
        for number in range(max(start, 0), len(lists)):
            room = paging.limit - len(items)
            found = await lists[number](limit=room or 1, after=after or None)
            if found.items and not room:
                return Page(items=items, next=write_cursor(number, ""))
            items, after = items + sorted(found.items, key=lambda row: row.line), ""
            if found.next:
                return Page(items=items, next=write_cursor(number, found.next))
        return Page(items=items)

    async def _summary(self, id: str) -> ImportSummary:
        found: ImportSummary = await self._get("metering", f"/imports/{id}", ImportSummary)
        return found

    async def _reversed(self, id: str) -> Reversed | None:
        if self._is_publisher:
            return None
        return await self._if_billing_is_up("/reversed", Reversed, source=source_of(id))

    async def _if_billing_is_up(self, path: str, model: type[M], **query: Any) -> M | None:
        if self._away and "billing" in self._away:
            return None
        try:
            found: M = await self._get("billing", path, model, **query)
        except HTTPException as error:
            if self._away is None or error.status_code != 503:
                raise
            self._away["billing"] = error.detail
            return None
        return found

    async def _counted(self, summary: ImportSummary) -> ImportSummary:
        counts, service = summary.counts, service_of(summary.kind)
        count = partial(self._get, source=source_of(summary.id))
        if service == "metering":
            held = {"source": source_of(summary.id), "outcome": "held"}
            billed = await self._if_billing_is_up("/outcomes/counts", OutcomeCounts, **held)
            unpriced = min(billed.held if billed else 0, counts.accepted)
            moved = {"accepted": counts.accepted - unpriced, "held": counts.held + unpriced}
            counts = counts.model_copy(update=moved)
        else:
            ask = self._if_billing_is_up if service == "billing" else partial(self._get, service)
            decided = await ask("/outcomes/counts", OutcomeCounts, source=source_of(summary.id))
            if decided is None:
                return summary
            more = {"rejected": decided.rejected + counts.rejected}
            for fate in _FURTHER_FATES:
                found = await count(service, "/outcomes/counts", OutcomeCounts, fate=fate)
                more[fate] = found.accepted + found.duplicate + found.held
            counts = RowCounts(**dict(decided) | more)
        return summary.model_copy(update={"counts": counts})

    async def _lists(self, summary: ImportSummary, fate: RowFate) -> list[_Rows]:
        id, service = summary.id, service_of(summary.kind)
        if fate == "rejected" and (await self._bad_rows(id, limit=1)).items:
            return [partial(self._bad_rows, id)]
        lists: list[_Rows] = [partial(self._decided, id, fate)] if service == "metering" else []
        if lists and self._away and "billing" in self._away:
            return lists
        if fate in ("held", "warning") or (fate in ("rejected", *_FURTHER_FATES) and not lists):
            lists.append(partial(self._outcomes, "billing" if lists else service, id, fate))
        return lists

    async def _bad_rows(self, id: str, **paging: Any) -> Page[ReportedRow]:
        found = await self._get("metering", f"/imports/{id}/bad-rows", Page[BadRow], **paging)
        rows = [
            ReportedRow(line=row.line, fate="rejected", reason=row.reason, place=row.place)
            for row in found.items
        ]
        return Page(items=rows, next=found.next)

    async def _decided(self, id: str, fate: RowFate, **paging: Any) -> Page[ReportedRow]:
        path = f"/imports/{id}/rows"
        found = await self._get("metering", path, Page[ImportRow], fate=fate, **paging)
        return Page(items=[ReportedRow(**dict(row)) for row in found.items], next=found.next)

    async def _outcomes(
        self, service: str, id: str, fate: RowFate, **paging: Any
    ) -> Page[ReportedRow]:
        query = {"source": source_of(id), "with_reason": True, **paging}
        if fate == "warning":
            query |= {"outcome": "accepted", "fate": "none"}
        else:
            query["fate" if fate in _FURTHER_FATES else "outcome"] = fate
        found = await self._get(service, "/outcomes", Page[SubmissionOutcome], **query)
        rows = [
            ReportedRow(line=line_of(each), fate=fate, reason=each.reason or "")
            for each in found.items
        ]
        return Page(items=rows, next=found.next)


def line_of(outcome: SubmissionOutcome) -> int:
    """Any sender may use an import's source, with an id that is not a line."""
    return int(outcome.id) if outcome.id.isdecimal() and len(outcome.id) < 10 else 0
