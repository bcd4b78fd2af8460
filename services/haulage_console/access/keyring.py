"""Whose a token is.

The answer comes from the log and never from PostgreSQL, so a projection that is behind, being
rebuilt or restored from an old backup cannot bring a revoked token back.
"""

import asyncio
import hashlib
import secrets
from time import monotonic

from aiokafka import TopicPartition
from fastapi import Request
from pydantic import SecretStr

from haulage_contracts.api.access import Caller
from haulage_contracts.tokens import TokenCreated, TokenRevoked
from haulage_contracts.topics import CONSOLE_EVENTS
from haulage_runtime.events import LoggedEvent
from haulage_runtime.faults import NotReady
from haulage_runtime.http.access import ADMIN, is_token
from haulage_runtime.kafka.log import Log
from haulage_runtime.retries import OUTAGES
from haulage_runtime.store.checkpoints import Checkpoint
from haulage_runtime.store.fold import Fold, events_after
from haulage_runtime.store.tables import Rows

PREFIX = "haulage_"
"""Lets a scanner recognise a token that has been left in a file."""
ASK_SECONDS = 3
READ_SECONDS = 20

_PLACE = TopicPartition(CONSOLE_EVENTS.name, 0)


def new_token() -> str:
    return PREFIX + secrets.token_hex(32)


def digest_of(token: str) -> str:
    """A token is 256 random bits, so it needs no salt and no slow hash."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


class Keyring:
    def __init__(self, log: Log, admin_token: SecretStr) -> None:
        self._log, self._admin_token = log, admin_token
        self._callers: dict[str, Caller] = {}
        self._folded = Checkpoint(_PLACE.topic, _PLACE.partition, generation="")
        self._read_to = -1
        self._end: int | None = None
        self._quiet_until = 0.0
        self._reading = asyncio.Lock()

    async def identify(self, _: Request, token: str) -> Caller | None:
        """Raises `NotReady` if it cannot tell. The admin token needs neither Kafka nor a table."""
        if is_token(token, self._admin_token):
            return ADMIN
        if not token.startswith(PREFIX):
            return None
        # While Kafka is away nothing can be revoked, so what was last read still serves.
        if self._end is None or monotonic() > self._quiet_until:
            await self._ask_for_end()
        await self._read()
        return self._callers.get(digest_of(token))

    async def catch_up(self) -> None:
        """Returns once every event now in the log is in force here."""
        if not await self._ask_for_end():
            raise NotReady("Kafka is not answering, so the change may not be in force yet")
        await self._read()

    async def _ask_for_end(self) -> bool:
        try:
            async with asyncio.timeout(ASK_SECONDS):
                end = (await self._log.ends([_PLACE]))[_PLACE]
        except OUTAGES:
            self._quiet_until = monotonic() + ASK_SECONDS
            return False
        self._end = max(end, self._end or 0)
        return True

    async def _read(self) -> None:
        if self._end is None:
            raise NotReady("tokens cannot be checked until Kafka answers")
        if self._read_to >= (end := self._end):
            return
        try:
            async with asyncio.timeout(READ_SECONDS), self._reading:
                if self._read_to < end:
                    await self._fold()
                    self._read_to = end
        except TimeoutError:
            raise NotReady("tokens cannot be checked until Kafka answers") from None

    async def _fold(self) -> None:
        async for entries, offset in events_after(self._log, CONSOLE_EVENTS, self._folded):
            fold = Fold(self._take_in, self._folded)
            for logged in entries:
                fold.add(logged)
            self._folded = fold.reached(offset)

    def _take_in(self, logged: LoggedEvent, _: Rows) -> None:
        match event := logged.data:
            case TokenCreated():
                self._callers[event.digest] = Caller(**dict(event.grant))
            case TokenRevoked():
                self._callers.pop(event.digest, None)
