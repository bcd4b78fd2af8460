"""Calls the services on a user's behalf."""

import json
import logging
from collections.abc import AsyncIterator
from typing import Annotated, Any, TypeVar

import httpx
from fastapi import Depends, HTTPException, Request
from pydantic import BaseModel

from haulage_console.pulse import Pulse, Silent, WatchedBody
from haulage_console.settings import ConsoleSettings
from haulage_contracts.api.access import Caller
from haulage_contracts.api.answers import Problem
from haulage_runtime.http.access import CALLER_HEADER

logger = logging.getLogger(__name__)

M = TypeVar("M", bound=BaseModel)


class Backends:
    def __init__(self, settings: ConsoleSettings) -> None:
        self.urls = settings.urls
        self._tokens = settings.tokens
        if sharing := settings.sharing_a_token:
            logger.warning(
                "these services have no token of their own, so each can act as the console: %s. "
                'See "Service tokens" in docs/deploying.md',
                ", ".join(sharing),
            )
        self._http = httpx.AsyncClient(
            # A replay or an export takes as long as it takes.
            timeout=httpx.Timeout(10, read=None),
            # Each service queues its own requests. A queue here would also hold up the others'.
            limits=httpx.Limits(max_connections=None, max_keepalive_connections=20),
            trust_env=False,
        )
        self._pulses = {name: Pulse(self._http, url) for name, url in self.urls.items()}

    async def close(self) -> None:
        for pulse in self._pulses.values():
            pulse.close()
        await self._http.aclose()

    async def open(
        self,
        caller: Caller,
        method: str,
        service: str,
        target: str,
        headers: dict[str, str] | None = None,
        content: bytes | None = None,
    ) -> httpx.Response:
        """The response before its body is read. `target` is an encoded path and query."""
        named = httpx.Headers(headers)
        named["authorization"] = f"Bearer {self._tokens[service]}"
        named[CALLER_HEADER] = json.dumps(caller.model_dump())
        url, watching = self.urls[service] + target, self._pulses[service].watching
        try:
            request = self._http.build_request(method, url, headers=named, content=content)
            async with watching():
                response = await self._http.send(request, stream=True)
        except httpx.InvalidURL:
            raise HTTPException(414, "the request's address is too long") from None
        except Silent:
            raise HTTPException(503, f"the {service} service is not answering") from None
        except httpx.TransportError:
            raise HTTPException(503, f"the {service} service cannot be reached") from None
        if response.status_code == 401:  # The user's token is good: it is ours that is not.
            await response.aclose()
            raise HTTPException(
                503,
                f"{service} and the console differ in HAULAGE_SERVICE_TOKEN, which the console "
                f"takes from HAULAGE_{service.upper()}_TOKEN if that is set",
            )
        if isinstance(response.stream, httpx.AsyncByteStream):
            response.stream = WatchedBody(response.stream, watching)
        return response

    async def get(self, caller: Caller, service: str, path: str, model: type[M], **query: Any) -> M:
        """`path` follows `/v1/{service}`. A problem is raised as an `HTTPException`."""
        given = httpx.QueryParams({name: v for name, v in query.items() if v is not None})
        body = await self.read(caller, service, f"/v1/{service}{path}?{given}")
        return model.model_validate_json(body)

    async def post(self, caller: Caller, service: str, path: str, model: type[M], body: bytes) -> M:
        target, headers = f"/v1/{service}{path}", {"content-type": "application/json"}
        response = await self.open(caller, "POST", service, target, headers, body)
        return model.model_validate_json(await _body_of(response))

    async def read(self, caller: Caller, service: str, target: str) -> bytes:
        return await _body_of(await self.open(caller, "GET", service, target))


async def _body_of(response: httpx.Response) -> bytes:
    """A problem is raised as an `HTTPException`."""
    body = b"".join([part async for part in relay(response)])
    if response.is_error:
        raise HTTPException(response.status_code, Problem.model_validate_json(body).detail)
    return body


async def relay(response: httpx.Response) -> AsyncIterator[bytes]:
    try:
        async for part in response.aiter_raw():
            yield part
    except httpx.TransportError:
        raise HTTPException(503, "a service stopped in the middle of its answer") from None
    finally:
        await response.aclose()


def _backends(request: Request) -> Backends:
    backends: Backends = request.app.state.backends
    return backends


Services = Annotated[Backends, Depends(_backends)]
