"""Long work answers with JSON, or with lines of progress for a client that accepts NDJSON."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable, Coroutine
from typing import Any

from fastapi import Request, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel

from haulage_contracts.api.answers import NDJSON, Progress, Report
from haulage_runtime.http.problems import EXPECTED, problem_of

logger = logging.getLogger(__name__)

Tell = Callable[[int, int], None]
"""Takes how much is done, and out of how much."""
Work = Callable[[Tell], Coroutine[Any, Any, BaseModel]]

EVERY_SECONDS = 0.25


async def report(request: Request, work: Work) -> Response:
    if NDJSON in request.headers.get("accept", ""):
        return StreamingResponse(_lines(work), media_type=NDJSON)
    result = await work(lambda done, total: None)
    return Response(result.model_dump_json(), media_type="application/json")


async def _lines(work: Work) -> AsyncIterator[str]:
    progress = Progress()

    def tell(done: int, total: int) -> None:
        nonlocal progress
        progress = Progress(done=done, total=total)

    task = asyncio.create_task(work(tell))
    try:
        while not (await asyncio.wait([task], timeout=EVERY_SECONDS))[0]:
            yield _line(Report(progress=progress))
        yield _line(Report(result=task.result()))
    except Exception as error:
        if not isinstance(error, EXPECTED):
            logger.exception("long work failed")
        yield _line(Report(problem=problem_of(error)))
    finally:
        task.cancel()  # The client has gone.


def _line(line: Report[Any]) -> str:
    return line.model_dump_json(exclude=set(Report.model_fields) - line.model_fields_set) + "\n"
