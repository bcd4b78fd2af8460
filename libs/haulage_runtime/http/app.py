"""Puts a service together as one web application."""

import asyncio
import inspect
import warnings
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from importlib.metadata import version
from typing import Any

from fastapi import APIRouter, FastAPI, Response
from fastapi.routing import APIRoute, iter_route_contexts
from pydantic.warnings import UnsupportedFieldAttributeWarning

from haulage_contracts.api.answers import NDJSON, Problem
from haulage_runtime.http import log_routes, metrics, routes
from haulage_runtime.http.access import Allowed, Identify, allow, trust_console
from haulage_runtime.http.bodies import BoundedBodies
from haulage_runtime.http.problems import PROBLEM_JSON, answer_with_problems
from haulage_runtime.http.progress import report
from haulage_runtime.runtime import Runtime

Lifespan = Callable[[FastAPI], Any]

_PROBLEMS: dict[int | str, dict[str, Any]] = {
    "default": {
        "description": "What went wrong.",
        "content": {PROBLEM_JSON: {"schema": Problem.model_json_schema()}},
    }
}


def new_app(runtime: Runtime, identify: Identify, lifespan: Lifespan) -> FastAPI:
    """A service's routes, with nothing open but two health checks that give no details."""
    # FastAPI gives a body an alias, and hides pydantic's warning about that while it builds the
    # route. Our models put off their building until first use, when it is no longer hidden.
    warnings.filterwarnings("ignore", r"The '\w*alias' attribute", UnsupportedFieldAttributeWarning)
    name = runtime.service.name
    app = FastAPI(
        title=f"Haulage {name}",
        version=version("haulage"),
        openapi_url=None,
        redirect_slashes=False,
        lifespan=lifespan,
    )
    app.state.runtime, app.state.identify = runtime, identify
    app.add_middleware(BoundedBodies)
    answer_with_problems(app)

    @app.get("/health/live", include_in_schema=False)
    async def live() -> Response:
        return Response("live\n", media_type="text/plain")

    @app.get("/health/ready", include_in_schema=False)
    async def ready() -> Response:
        if (await runtime.status()).problems:
            return Response("not ready\n", 503, media_type="text/plain")
        return Response("ready\n", media_type="text/plain")

    for router in (routes.router, metrics.router, runtime.service.routes):
        mount(app, router, f"/v1/{name}", name)
    return app


def mount(app: FastAPI, router: APIRouter, prefix: str, tag: str) -> None:
    """Adds routes, each of which must say who may use it. Its document says so too,
    and says which can report their progress.
    """
    for found in iter_route_contexts(router.routes):
        guards = [d.dependency for d in found.dependencies if isinstance(d.dependency, Allowed)]
        if len(guards) != 1 or not isinstance(route := found.original_route, APIRoute):
            raise TypeError(f"{prefix}{found.path} must say, once, which roles it allows")
        extra: dict[str, Any] = {"x-roles": [*guards[0].roles, "admin"]}
        if any(used is report for used in inspect.getclosurevars(route.endpoint).globals.values()):
            extra["responses"] = {"200": {"content": {NDJSON: {}}}}
        route.openapi_extra = (route.openapi_extra or {}) | extra
    app.include_router(router, prefix=prefix, tags=[tag], responses=_PROBLEMS)


@asynccontextmanager
async def running(
    runtime: Runtime, on_fault: Callable[[BaseException], None]
) -> AsyncIterator[None]:
    """`on_fault` is told if the runtime ends by itself, which only a fault can make it do."""

    def ended(task: asyncio.Task[None]) -> None:
        if not task.cancelled():
            on_fault(task.exception() or RuntimeError("the runtime ended"))

    task = asyncio.create_task(runtime.run())
    task.add_done_callback(ended)
    try:
        yield
    finally:
        task.cancel()
        await asyncio.wait([task])


def service_app(runtime: Runtime, on_fault: Callable[[BaseException], None]) -> FastAPI:
    """A service behind the console."""
    identify = trust_console(runtime.settings.service_token)
    app = new_app(runtime, identify, lambda _: running(runtime, on_fault))

    mount(app, log_routes.router, f"/v1/{runtime.service.name}", runtime.service.name)

    @app.get("/openapi.json", include_in_schema=False, dependencies=[allow()])
    async def document() -> dict[str, Any]:
        return app.openapi()

    return app
