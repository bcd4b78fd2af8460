"""Passes `/v1/{service}/...` to that service, which knows who may use each of its routes."""

from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import StreamingResponse

from haulage_console.backends import Services, relay
from haulage_contracts.topics import SERVICES
from haulage_runtime.http.access import Asker

router = APIRouter(include_in_schema=False)

_METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"]
_SENT = ("accept", "content-type")
_RETURNED = ("content-type", "content-disposition", "retry-after", "allow")


async def forward(request: Request, caller: Asker, backends: Services) -> Response:
    path: str = request.scope["path"]
    if {".", ".."} & set(parts := path.split("/")):
        raise HTTPException(404, "there is no such route")
    query = quote(request.scope["query_string"], safe="%&=+")
    headers = {name: request.headers[name] for name in _SENT if name in request.headers}
    answer = await backends.open(
        caller,
        request.method,
        parts[2],
        f"{quote(path)}?{query}",
        {name: value for name, value in headers.items() if value.isascii()},
        await request.body(),
    )
    returned = {name: answer.headers[name] for name in _RETURNED if name in answer.headers}
    return StreamingResponse(relay(answer), answer.status_code, returned)


for _service in SERVICES:
    router.add_api_route(f"/v1/{_service}/{{rest:path}}", forward, methods=_METHODS)
