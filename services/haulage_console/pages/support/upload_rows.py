"""Sends an uploaded file's rows, and finds what became of each."""

import asyncio
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple
from uuid import uuid4

from haulage_console.pages.support.queries import first, get
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.outcomes import OutcomeCounts, SubmissionOutcome
from haulage_contracts.envelope import Envelope, Message, enclose
from haulage_files.imports.rows import BadRow, Import
from haulage_runtime.http.progress import Tell

ROWS_SHOWN = 200
_ROWS_A_BATCH = 1000
_WORST_FIRST = ("rejected", "held", "accepted", "duplicate")


class Fate(NamedTuple):
    place: str
    account: str | None
    outcome: str
    reason: str | None


@dataclass(frozen=True)
class Imported:
    source: str
    service: str
    rows: int
    counts: OutcomeCounts
    fates: list[Fate]
    """Those that need attention come first."""
    ignored: list[str]


def _account_of(message: Message) -> str | None:
    return getattr(message, "shipper", None) or getattr(message, "mirn", None)


class Importing:
    def __init__(self, visit: Visit, rows: Import, service: str) -> None:
        self._visit, self._rows, self._service = visit, rows, service
        self._source = f"/haulage/import/{uuid4().hex}"
        self._accounts: dict[int, str | None] = {}
        self._unreadable: list[BadRow] = []

    async def send(self, tell: Tell) -> None:
        envelopes, inboxes = self._envelopes(), self._visit.request.app.state.inboxes
        while batch := await asyncio.to_thread(lambda: list(islice(envelopes, _ROWS_A_BATCH))):
            await inboxes.submit(self._visit.caller, batch)
            tell(len(self._accounts) + len(self._unreadable), len(self._rows))

    def _envelopes(self) -> Iterator[Envelope[Message]]:
        for row in self._rows:
            if isinstance(row, BadRow):
                self._unreadable.append(row)
            else:
                self._accounts[row.line] = _account_of(row.message)
                yield enclose(row.message, self._source, str(row.line))

    async def result(self) -> Imported:
        decided, billed = await asyncio.gather(self._count(self._service), self._count("billing"))
        unpriced = min(billed.held, decided.accepted)
        counts = OutcomeCounts(
            accepted=decided.accepted - unpriced,
            duplicate=decided.duplicate,
            held=decided.held + unpriced,
            rejected=decided.rejected + len(self._unreadable),
        )
        about = (self._source, self._service, len(self._rows))
        return Imported(*about, counts, await self._fates(), self._rows.ignored)

    async def _count(self, service: str) -> OutcomeCounts:
        route = f"{service}/outcomes/counts"
        return await get(self._visit, route, OutcomeCounts, source=self._source)

    async def _fates(self) -> list[Fate]:
        found: dict[int, tuple[str, str | None]] = {
            row.line: ("rejected", f"{row.column}: {row.reason}" if row.column else row.reason)
            for row in self._unreadable[:ROWS_SHOWN]
        }
        # A row that metering accepted may yet be held by billing, so the worse outcome is kept.
        for each in [
            *await self._outcomes(self._service, outcome="rejected"),
            *await self._outcomes(self._service, outcome="held"),
            *await self._outcomes("billing", outcome="held"),
            *await self._outcomes(self._service, outcome="accepted", with_reason=True),
            *await self._outcomes(self._service),
        ]:
            found.setdefault(int(each.id), (each.outcome, each.reason))
        lines = sorted(found, key=lambda n: (_WORST_FIRST.index(found[n][0]), not found[n][1], n))
        return [
            Fate(self._rows.place(line), self._accounts.get(line), *found[line])
            for line in lines[:ROWS_SHOWN]
        ]

    async def _outcomes(self, service: str, **query: object) -> list[SubmissionOutcome]:
        route, source = f"{service}/outcomes", self._source
        found = await first(
            self._visit, route, SubmissionOutcome, ROWS_SHOWN, source=source, **query
        )
        return found.items
