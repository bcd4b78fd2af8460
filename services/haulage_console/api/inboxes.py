"""Puts messages into the log for those who do not speak Kafka."""

import asyncio
from collections.abc import Sequence

from haulage_console.api.repeats import without_repeats
from haulage_console.api.retailers import as_its_own
from haulage_console.api.senders import INBOXES, senders
from haulage_console.backends import Backends
from haulage_contracts.api.access import Caller
from haulage_contracts.api.outcomes import Receipt
from haulage_contracts.cluster import Cluster
from haulage_contracts.envelope import Envelope, Message
from haulage_contracts.publisher import Publisher
from haulage_contracts.topics import INBOX_OF
from haulage_runtime.faults import NotReady, Refusal
from haulage_runtime.http.access import require

SEND_SECONDS = 20


class Inboxes:
    """One publisher, made when it is first needed and again after any failure."""

    def __init__(self, cluster: Cluster, backends: Backends) -> None:
        self._cluster, self._backends = cluster, backends
        self._publisher: Publisher | None = None
        self._connecting = asyncio.Lock()

    async def submit(self, caller: Caller, envelopes: Sequence[Envelope[Message]]) -> Receipt:
        """Takes them all, or none if the caller's role may not send one of them."""
        for message in {type(envelope.data) for envelope in envelopes}:
            if INBOX_OF.get(message.TYPE) not in INBOXES:
                raise Refusal(f"{message.TYPE} cannot be submitted")
            require(caller, *senders(message))
        own = [as_its_own(caller, envelope) for envelope in envelopes]
        fresh = await without_repeats(self._backends, caller, own)
        await self.send(caller, fresh)
        return Receipt(count=len(envelopes), repeated=len(envelopes) - len(fresh))

    async def send(self, caller: Caller, envelopes: Sequence[Envelope[Message]]) -> None:
        """Returns once all are in the log, under the caller's name whatever they claim."""
        signature = {"authid": caller.name, "authtype": "api_key"}
        signed = [each.model_copy(update=signature) for each in envelopes]
        try:
            async with asyncio.timeout(SEND_SECONDS):
                async with self._connecting:
                    if self._publisher is None:
                        self._publisher = await Publisher("/haulage", self._cluster).__aenter__()
                await self._publisher.send(signed)
        except ValueError as error:
            raise Refusal(str(error)) from None
        except Exception as error:
            await self.close()
            cause = type(error).__name__
            raise NotReady(f"Kafka has not taken these ({cause}); sending again is safe") from None

    async def close(self) -> None:
        if publisher := self._publisher:
            self._publisher = None
            closing = asyncio.create_task(publisher.__aexit__())
            await asyncio.wait([closing], timeout=2)  # It flushes, for ever if Kafka is away.
            closing.cancel()
