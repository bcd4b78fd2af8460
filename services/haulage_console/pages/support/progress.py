"""Sends a page in parts: its top at once, progress as it is made, and then the result.

The style sheet shows only the latest progress bar. So long work needs no script and no stored
job, and it stops when the visitor leaves.
"""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable, Coroutine
from dataclasses import dataclass
from typing import Any

from fastapi import Response
from fastapi.responses import StreamingResponse

from haulage_console.pages.support.templates import HEADERS, fill
from haulage_console.pages.support.visit import Visit
from haulage_runtime.http.problems import EXPECTED, problem_of
from haulage_runtime.http.progress import EVERY_SECONDS, Tell

logger = logging.getLogger(__name__)

_PLACE = "<!-- the work -->"


@dataclass
class Step:
    name: str = "Starting"
    percent: int | None = None

    def begin(self, name: str) -> Tell:
        self.name, self.percent = name, None
        return self._tell

    def _tell(self, done: int, total: int) -> None:
        self.percent = 100 * done // total if total else None


Work = Callable[[Step], Coroutine[Any, Any, str]]
"""Long work, which returns the HTML of its result."""


def show_working(visit: Visit, template: str, work: Work, /, **values: object) -> Response:
    top, _, bottom = fill(template, visit=visit, **values).partition(_PLACE)
    unbuffered = HEADERS | {"X-Accel-Buffering": "no"}
    status = 422 if values.get("refusal") else 200
    return StreamingResponse(_parts(top, work, bottom), status, unbuffered, "text/html")


async def _parts(top: str, work: Work, bottom: str) -> AsyncIterator[str]:
    step, shown = Step(), ""
    task = asyncio.create_task(work(step))
    try:
        yield f'{top}<div class="steps" role="status">'
        await asyncio.sleep(0)
        while not task.done():
            bar = fill("step", step=step)
            yield " " if bar == shown else bar  # Silence would let a proxy give up.
            shown = bar
            await asyncio.wait([task], timeout=EVERY_SECONDS)
        result = task.result()
    except Exception as error:
        if not isinstance(error, EXPECTED):
            logger.exception("long work failed")
        result = fill("failed", problem=problem_of(error))
    finally:
        task.cancel()
    yield f'</div><div class="result">{result}</div>{bottom}'
