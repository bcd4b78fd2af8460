"""Bounds the body of every API request. Starlette's own limit cannot answer in problem+json."""

from dataclasses import dataclass

from fastapi import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MAX_BODY_BYTES = 8 * 2**20


@dataclass(frozen=True)
class BoundedBodies:
    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        size = 0

        async def counted() -> Message:
            nonlocal size
            message = await receive()
            size += len(message.get("body", b""))
            if size > MAX_BODY_BYTES:
                raise HTTPException(413, f"a request's body is at most {MAX_BODY_BYTES:,} bytes")
            return message

        is_api = scope.get("path", "").startswith("/v1/")
        await self.app(scope, counted if is_api else receive, send)
