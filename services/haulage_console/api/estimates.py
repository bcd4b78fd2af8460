"""Estimates and accruals: pass-through has the weather, metering the gas and billing the prices."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, TypeVar
from urllib.parse import urlencode

from fastapi import APIRouter, Query
from pydantic import BaseModel
from pydantic_core import to_json

from haulage_console.backends import Backends, Services
from haulage_contracts.api.access import Caller
from haulage_contracts.api.answers import Page
from haulage_contracts.api.estimates import (
    Accrual,
    Earned,
    EstimateRequest,
    Estimates,
    JournalDays,
    PricedGas,
    UnreadDays,
    UnreadGas,
    UnreadGroup,
    UnreadRevenue,
)
from haulage_contracts.api.passthrough import RecordedIndex
from haulage_contracts.api.receivables import Journal
from haulage_contracts.periods import ONE_DAY
from haulage_runtime.http.access import STAFF, Asker, allow
from haulage_runtime.http.bodies import MAX_BODY_BYTES
from haulage_runtime.http.paging import MAX_PAGE

router = APIRouter(dependencies=[allow(*STAFF)])

M = TypeVar("M", bound=BaseModel)
_FIRST_GAS_DAY = date(1990, 1, 1)
_REASONS_SAID = 10


@router.get("/estimates")
async def list_estimates(
    caller: Asker, backends: Services, asked: Annotated[EstimateRequest, Query()]
) -> Estimates:
    """An estimate for each gap, with its working. Nothing is sent."""
    return await Estimator(backends, caller).estimates(asked)


@router.get("/accrual")
async def show_accrual(
    caller: Asker, backends: Services, asked: Annotated[UnreadDays, Query()]
) -> Accrual:
    """Revenue earned by `last_day` and not invoiced. No day before `first_day` is estimated."""
    return await Estimator(backends, caller).accrual(asked)


@router.get("/journal")
async def show_journal(
    caller: Asker, backends: Services, asked: Annotated[JournalDays, Query()]
) -> Journal:
    """The entries of `/v1/billing/journal`, with the whole of `/v1/accrual` as accrued revenue."""
    return await Estimator(backends, caller).journal(asked)


class Estimator:
    """Asks the services as one caller."""

    def __init__(self, backends: Backends, caller: Caller) -> None:
        self._backends, self._caller = backends, caller

    async def estimates(self, asked: EstimateRequest) -> Estimates:
        return await self._ask_metering("/estimates", Estimates, asked)

    async def accrual(self, asked: UnreadDays) -> Accrual:
        gas, earned = await self._unread(asked)
        query = {"day": asked.last_day, "network": asked.network, "retailer": asked.retailer}
        found = await self._ask_billing("/accrual", Accrual, to_json(earned), asked, **query)
        more = {"methods": gas.methods, "warnings": [*gas.warnings, *found.warnings]}
        return found.model_copy(update=more)

    async def journal(self, asked: JournalDays) -> Journal:
        """Its accruals reach back to each point's first day, so that neighbouring periods agree."""
        whole = UnreadDays(last_day=asked.last_day, network=asked.network, as_at=asked.as_at)
        gas, closing = await self._unread(whole)
        opening: list[Earned] = []
        if asked.first_day and asked.first_day > _FIRST_GAS_DAY:
            eve = whole.model_copy(update={"last_day": asked.first_day - ONE_DAY})
            _, opening = await self._unread(eve)
        body = to_json(UnreadRevenue(opening=opening, closing=closing))
        query = {"first_day": asked.first_day, "last_day": asked.last_day, "network": asked.network}
        found = await self._ask_billing("/accrual/journal", Journal, body, asked, **query)
        return found.model_copy(update={"warnings": gas.warnings})

    async def _unread(self, asked: UnreadDays) -> tuple[UnreadGas, list[Earned]]:
        """The gas comes back with a warning for each reason that some of it has no price."""
        gas = await self._ask_metering("/unread", UnreadGas, asked)
        earned: list[Earned] = []
        unpriced: Counter[str] = Counter()
        for body in _bodies(gas.groups):
            priced = await self._ask_billing("/accrual/prices", PricedGas, body, asked)
            earned += priced.earned
            unpriced.update(priced.unpriced_days)
        reasons = unpriced.most_common(_REASONS_SAID)
        if more_days := unpriced.total() - sum(days for _, days in reasons):
            reasons.append(("there are other reasons", more_days))
        said = [f"The figures leave out {n:,} of the unread days: {why}." for why, n in reasons]
        return gas.model_copy(update={"warnings": [*gas.warnings, *said]}), earned

    async def _ask_metering(self, path: str, model: type[M], asked: UnreadDays) -> M:
        body = to_json({"asked": asked, "degree_days": await self._degree_days(asked)})
        return await self._backends.post(self._caller, "metering", path, model, body)

    async def _ask_billing(
        self, path: str, model: type[M], body: bytes, asked: JournalDays, **query: object
    ) -> M:
        given = {name: v for name, v in (query | {"as_at": _as_at(asked)}).items() if v}
        target = f"{path}?{urlencode(given)}"
        return await self._backends.post(self._caller, "billing", target, model, body)

    async def _degree_days(self, asked: UnreadDays) -> dict[str, dict[str, Decimal]]:
        by_area: dict[str, dict[str, Decimal]] = defaultdict(dict)
        query = {"series": "edd", "limit": MAX_PAGE, "as_at": _as_at(asked)}
        while True:
            found = await self._backends.get(
                self._caller, "passthrough", "/indices", Page[RecordedIndex], **query
            )
            for each in found.items:
                by_area[each.scope][each.period] = each.value
            if found.next is None:
                return by_area
            query["after"] = found.next


def _as_at(asked: JournalDays) -> str | None:
    return asked.as_at.isoformat() if asked.as_at else None


def _bodies(groups: Sequence[UnreadGroup]) -> Iterator[bytes]:
    """Joins the groups into as few requests as billing will take."""
    batch: list[bytes] = []
    size = 1
    for group in groups:
        encoded = to_json(group, exclude_none=True)
        if batch and size + len(encoded) + 1 > MAX_BODY_BYTES:
            yield b"[%b]" % b",".join(batch)
            batch, size = [], 1
        batch.append(encoded)
        size += len(encoded) + 1
    if batch:
        yield b"[%b]" % b",".join(batch)
