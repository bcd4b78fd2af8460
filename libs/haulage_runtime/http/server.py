"""Runs an application as a process, until it is told to stop."""

import gc
import json
import logging
import signal
import sys
from collections.abc import Callable
from datetime import UTC, datetime

import uvicorn
from aiokafka.errors import KafkaError
from fastapi import FastAPI

from haulage_runtime.faults import LogFault
from haulage_runtime.http.app import service_app
from haulage_runtime.runtime import Runtime
from haulage_runtime.settings import Settings
from haulage_runtime.stream import Service

logger = logging.getLogger(__name__)

OnFault = Callable[[BaseException], None]


class JsonLines(logging.Formatter):
    def __init__(self, service: str) -> None:
        super().__init__()
        self._service = service

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "service": self._service,
            "logger": record.name,
            "message": record.getMessage(),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line)


def serve(service: Service, settings: Settings) -> int:
    runtime = Runtime(service, settings)
    return serve_app(service.name, lambda on_fault: service_app(runtime, on_fault), settings)


def serve_app(name: str, build: Callable[[OnFault], FastAPI], settings: Settings) -> int:
    """The exit status: 0 after SIGTERM or Ctrl-C, and 2 after a fault."""
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonLines(name))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("haulage_runtime").setLevel(logging.INFO)
    # aiokafka logs every retry. `Attempts` says the same once.
    logging.getLogger("aiokafka").setLevel(logging.CRITICAL)
    # A producer that fails also leaves the error on futures that nobody awaits.
    logging.getLogger("asyncio").addFilter(
        lambda record: not (record.exc_info and isinstance(record.exc_info[1], KafkaError))
    )
    faults: list[BaseException] = []

    def on_fault(error: BaseException) -> None:
        logger.critical("%s", error, exc_info=None if isinstance(error, LogFault) else error)
        faults.append(error)
        server.should_exit = True

    config = uvicorn.Config(
        build(on_fault),
        host=settings.host,
        port=settings.port,
        log_config=None,
        access_log=False,  # A sign-in link holds a secret.
        server_header=False,
        timeout_graceful_shutdown=3,
        timeout_keep_alive=75,
    )
    server = uvicorn.Server(config)
    # A batch makes many short-lived objects and no cycles, so frequent collection only costs time.
    gc.freeze()
    gc.set_threshold(500_000, 20, 20)
    # uvicorn raises the signal again once it has stopped, which would hide a clean exit.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)
    server.run()
    return 2 if faults else 0
