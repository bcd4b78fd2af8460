"""Asks the services as the visitor, and as at the visitor's time."""

import asyncio
from collections.abc import AsyncIterator, Awaitable
from typing import Any, TypeVar
from urllib.parse import quote, urlencode

import httpx
from fastapi import HTTPException, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel

from haulage_console.backends import Backends, relay
from haulage_console.pages.support.templates import HEADERS
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.answers import NDJSON, Page, Problem
from haulage_contracts.api.reports import ReportReader
from haulage_runtime.http.paging import MAX_PAGE, PageRequest, page_of
from haulage_runtime.http.progress import Tell

M = TypeVar("M", bound=BaseModel)
T = TypeVar("T")

PAGE_ROWS = 50
MAX_PAGES = 10
WAIT_SECONDS = 20

_pages: Any = Page


def backends(visit: Visit) -> Backends:
    found: Backends = visit.request.app.state.backends
    return found


async def get(visit: Visit, route: str, model: type[M], **query: Any) -> M:
    """Asks one route, named by what follows `/v1/`, such as `billing/bills`."""
    service, _, path = route.partition("/")
    as_at = visit.as_at and visit.as_at.isoformat()
    try:
        return await backends(visit).get(
            visit.caller, service, f"/{quote(path)}", model, as_at=as_at, **query
        )
    except HTTPException as error:
        if error.status_code == 503:
            visit.away[service] = error.detail
        raise
    except asyncio.CancelledError:  # `if_up` has stopped waiting.
        visit.away.setdefault(service, f"the {service} service is slow to answer")
        raise


async def if_up(answer: Awaitable[T]) -> T | None:
    """Lets a page do without one part. The page then says which service's part it lacks."""
    try:
        return await asyncio.wait_for(answer, WAIT_SECONDS)
    except TimeoutError:
        return None
    except HTTPException as error:
        if error.status_code != 503:
            raise
        return None


async def first(visit: Visit, route: str, model: type[M], limit: int, **query: Any) -> Page[M]:
    found: Page[M] = await get(visit, route, _pages[model], limit=limit, **query)
    return found


async def page(visit: Visit, route: str, model: type[M], **query: Any) -> Page[M]:
    """The page of a list that the visitor has reached."""
    return await first(visit, route, model, PAGE_ROWS, after=visit.asked.get("after"), **query)


async def every(visit: Visit, route: str, model: type[M], **query: Any) -> list[M]:
    """Fetches a whole list. Use it only for a short one, such as one point's charges."""
    items: list[M] = []
    after = None
    for _ in range(MAX_PAGES):
        found = await first(visit, route, model, MAX_PAGE, after=after, **query)
        items += found.items
        if (after := found.next) is None:
            return items
    raise HTTPException(422, f"a page shows at most {len(items):,} of these: use the command line")


async def each_of(visit: Visit, route: str, model: type[M], **query: Any) -> AsyncIterator[M]:
    """Every item of a list of any length, a page at a time."""
    after = None
    while True:
        found = await first(visit, route, model, MAX_PAGE, after=after, **query)
        for item in found.items:
            yield item
        if (after := found.next) is None:
            return


def newest_first(visit: Visit, items: list[T]) -> Page[T]:
    """The visitor's page of a list that a service gives oldest first."""
    return page_of(items[::-1], PageRequest(PAGE_ROWS, visit.asked.get("after")))


async def work(visit: Visit, route: str, model: type[M], body: BaseModel, tell: Tell) -> M:
    """Starts long work, and passes on its progress."""
    reader = ReportReader(model, tell, _error)
    response = await _open(visit, route, body, accept=NDJSON)
    try:
        async for part in relay(response):
            if result := reader.take(part):
                return result
    finally:
        await response.aclose()
    raise HTTPException(503, "the service stopped before it had answered")


async def download(
    visit: Visit, route: str, body: BaseModel | None = None, **query: str
) -> Response:
    response = await _open(visit, route, body, query=urlencode(query))
    kept = {name: response.headers[name] for name in ("content-type", "content-disposition")}
    return StreamingResponse(relay(response), headers=HEADERS | kept)


async def _open(
    visit: Visit, route: str, body: BaseModel | None, query: str = "", accept: str = "*/*"
) -> httpx.Response:
    response = await backends(visit).open(
        visit.caller,
        "POST" if body else "GET",
        route.partition("/")[0],
        f"/v1/{quote(route)}?{query}",
        {"accept": accept, "content-type": "application/json"},
        body.model_dump_json().encode() if body else None,
    )
    if not response.is_success:
        said = b"".join([part async for part in relay(response)])
        raise _error(Problem.model_validate_json(said))
    return response


def _error(problem: Problem) -> HTTPException:
    return HTTPException(problem.status, problem.detail)
