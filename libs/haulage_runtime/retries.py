"""Keeps the truth about something that is tried until it works."""

import asyncio
import errno
import logging
from collections.abc import AsyncIterator, Awaitable
from contextlib import asynccontextmanager
from time import monotonic
from typing import TypeVar

from aiokafka.errors import KafkaError
from asyncpg import InterfaceError, PostgresError
from sqlalchemy.exc import DBAPIError

from haulage_runtime.faults import LogFault, NotReady, Outage

logger = logging.getLogger(__name__)

T = TypeVar("T")

SHORTEST_WAIT_SECONDS = 0.1
LONGEST_WAIT_SECONDS = 3.0
OUTAGES = (OSError, KafkaError, DBAPIError, PostgresError, InterfaceError)


def full_disk(error: Exception) -> str | None:
    """Says whose disk is full, if that is the cause of the error."""
    cause = error.orig if isinstance(error, DBAPIError) else error
    if getattr(cause, "sqlstate", None) == "53100":
        return "PostgreSQL's disk is full: free some space there"
    no_space = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)
    # A large file is sorted in a temporary SQLite database.
    if no_space or getattr(error, "sqlite_errorname", None) == "SQLITE_FULL":
        return "the disk that Haulage keeps its temporary files on is full: free some space there"
    return None


def explain(error: Exception) -> str:
    if full := full_disk(error):
        return full
    if isinstance(error, LogFault | NotReady | Outage):
        return str(error)
    if isinstance(error, DBAPIError):  # Its own text holds the statement and its values.
        return f"PostgreSQL: {error.orig}"
    if isinstance(error, PostgresError | InterfaceError):
        return f"PostgreSQL: {error}"
    if isinstance(error, KafkaError):  # A producer wraps most in "Unexpected error".
        return f"Kafka: {error.__cause__ if isinstance(error.__cause__, KafkaError) else error}"
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def silence(server: str, seconds: float) -> Outage:
    return Outage(f"{server} has not answered for {seconds:g} seconds")


@asynccontextmanager
async def deadline(server: str, seconds: float) -> AsyncIterator[None]:
    try:
        async with asyncio.timeout(seconds):
            yield
    except TimeoutError:
        raise silence(server, seconds) from None


async def within(server: str, seconds: float, work: Awaitable[T]) -> T:
    """A deadline that does not wait for the work to tidy up, which a frozen server also stalls."""
    task = asyncio.ensure_future(work)
    task.add_done_callback(lambda _: task.cancelled() or task.exception())
    try:
        await asyncio.wait([task], timeout=seconds)
    finally:
        unfinished = task.cancel()
    if unfinished or task.cancelled():
        raise silence(server, seconds)
    return task.result()


class Attempts:
    def __init__(self, subject: str) -> None:
        self._subject = subject
        self._failing_since: float | None = None
        self.problem: str | None = f"{subject} is starting"

    @property
    def failing(self) -> bool:
        return self._failing_since is not None

    def starting(self, what: str) -> None:
        self.problem = f"{self._subject} {what}"

    def succeeded(self) -> None:
        if self.problem:
            logger.info("%s is running", self._subject)
        self.problem = self._failing_since = None

    async def failed(self, error: Exception) -> None:
        """Waits a small part of the time that the trouble has lasted, and so adds little to it."""
        problem = f"{self._subject}: {explain(error)}"
        if problem != self.problem:
            expected = isinstance(error, (*OUTAGES, LogFault, NotReady))
            logger.warning("%s; trying again", problem, exc_info=None if expected else error)
        self.problem = problem
        self._failing_since = self._failing_since or monotonic()
        wait = (monotonic() - self._failing_since) / 30
        await asyncio.sleep(min(max(wait, SHORTEST_WAIT_SECONDS), LONGEST_WAIT_SECONDS))
