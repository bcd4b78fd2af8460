"""The one list of Haulage's services."""

from typing import Literal, get_args

ServiceName = Literal["passthrough", "tariffs", "metering", "billing"]
"""A service behind the console. Each is listed before those that follow its events."""
ProcessName = Literal[ServiceName, "console"]
"""Anything that `haulage serve` can run."""

SERVICES: tuple[str, ...] = get_args(ServiceName)
PROCESSES: tuple[str, ...] = get_args(ProcessName)
