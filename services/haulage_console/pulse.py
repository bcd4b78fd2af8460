"""Tells a frozen service from a slow answer, since a replay or an export may take minutes."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager, asynccontextmanager

import httpx

ASK_SECONDS = 1.0
SILENT_SECONDS = 15.0


class Silent(httpx.TransportError):
    """The service does not answer even its health check."""


class Pulse:
    """Asks one service whether it is alive, for as long as any request waits on it."""

    def __init__(self, http: httpx.AsyncClient, url: str) -> None:
        self._http, self._url = http, url
        self._check: asyncio.Task[bool] | None = None
        self._was_silent = False

    @asynccontextmanager
    async def watching(self) -> AsyncIterator[None]:
        """Raises `Silent` in place of a wait that the service has stopped working on."""
        try:
            async with asyncio.timeout(None) as limit:
                watch = asyncio.create_task(self._end_on_silence(limit))
                try:
                    yield
                finally:
                    watch.cancel()
        except TimeoutError:
            raise Silent("the service is not answering") from None
        self._was_silent = False

    def close(self) -> None:
        if self._check:
            self._check.cancel()

    async def _end_on_silence(self, limit: asyncio.Timeout) -> None:
        while True:
            await asyncio.sleep(ASK_SECONDS)
            if self._check is None or self._check.done():
                self._check = asyncio.create_task(self._is_alive())
            # Only the first request waits long to learn that the service has frozen.
            check, patience = self._check, ASK_SECONDS if self._was_silent else None
            await asyncio.wait([check], timeout=patience)
            self._was_silent = not (check.done() and check.result())
            if self._was_silent:
                limit.reschedule(0)
                return

    async def _is_alive(self) -> bool:
        try:
            await self._http.get(f"{self._url}/health/live", timeout=SILENT_SECONDS)
        except httpx.TransportError as error:
            # A service that is stopping refuses new connections, and still ends its answers.
            return not isinstance(error, httpx.TimeoutException)
        return True


class WatchedBody(httpx.AsyncByteStream):
    """A response's body, which ends if its service freezes part of the way through."""

    def __init__(
        self, body: httpx.AsyncByteStream, watching: Callable[[], AbstractAsyncContextManager[None]]
    ) -> None:
        self._body, self._watching = body, watching

    async def __aiter__(self) -> AsyncIterator[bytes]:
        parts = aiter(self._body)
        while True:
            async with self._watching():
                part = await anext(parts, None)
            if part is None:
                return
            yield part

    async def aclose(self) -> None:
        await self._body.aclose()
