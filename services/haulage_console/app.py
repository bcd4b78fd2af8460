"""Wires the console together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI

from haulage_console.access.keyring import Keyring
from haulage_console.access.service import SERVICE
from haulage_console.api import (
    estimates,
    gateway,
    imports,
    openapi,
    preview,
    reassessment,
    status,
    submissions,
)
from haulage_console.api.inboxes import Inboxes
from haulage_console.backends import Backends
from haulage_console.pages import add_pages
from haulage_console.settings import ConsoleSettings
from haulage_runtime.http.app import mount, new_app, running
from haulage_runtime.http.server import OnFault, serve_app
from haulage_runtime.runtime import Runtime


def console_app(settings: ConsoleSettings, on_fault: OnFault) -> FastAPI:
    runtime = Runtime(SERVICE, settings)
    keyring = Keyring(runtime.log, settings.admin_token)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        app.state.backends = Backends(settings)
        app.state.inboxes = Inboxes(settings, app.state.backends)
        async with running(runtime, on_fault):
            yield
        await app.state.inboxes.close()
        await app.state.backends.close()

    app = new_app(runtime, keyring.identify, lifespan)
    app.state.keyring = keyring
    for part in (submissions, imports, estimates, preview, reassessment, status):
        mount(app, part.router, "/v1", "system")
    app.include_router(openapi.router)
    add_pages(app)
    app.include_router(gateway.router)
    return app


def serve_console() -> int:
    settings = ConsoleSettings()
    return serve_app("console", lambda on_fault: console_app(settings, on_fault), settings)
