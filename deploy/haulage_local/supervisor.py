"""The process that runs one home's stack: starts it, restarts what dies, and stops it in order.

Its starter hands it the home's lock and an `Orders` line on standard input, and reads lines of
`[kind, text]` from standard output. When standard input closes the stack stops, unless the
starter first wrote a byte to let it go.
"""

import json
import os
import re
import select
import signal
import sys
import time
from collections import ChainMap
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from haulage_contracts.topics import SERVICES
from haulage_local.errors import LocalError, explained
from haulage_local.home import Home, Running, token_for
from haulage_local.kafka import Kafka
from haulage_local.keeper import append_to_log
from haulage_local.postgres import Postgres
from haulage_local.server import Server
from haulage_local.service import Service

_TICK_S = 0.1
_REMINDER_S = 20
_FIRST_DELAY_S = 0.25
_LONGEST_DELAY_S = 10
_STEADY_S = 10
_TOKEN = re.compile(r"HAULAGE_(\w+_)?TOKEN", re.IGNORECASE)


@dataclass(frozen=True)
class Orders:
    home: str
    run_id: str
    services: Sequence[str]
    command: Sequence[str]
    patience_s: float


@dataclass
class BackOff:
    """When to restart a server: ever later while it keeps dying young."""

    started_at: float
    delay_s: float = 0
    restart_at: float | None = None

    def died(self, now: float) -> None:
        young = now - self.started_at < _STEADY_S
        self.delay_s = min(max(2 * self.delay_s * young, _FIRST_DELAY_S), _LONGEST_DELAY_S)
        self.restart_at = now + self.delay_s

    def restarted(self, now: float) -> None:
        self.started_at, self.restart_at = now, None


class Supervisor:
    def __init__(self, orders: Orders) -> None:
        self._orders = orders
        self._home = Home(Path(orders.home))
        self._environment = {
            name: text for name, text in os.environ.items() if not _TOKEN.fullmatch(name)
        }
        self._admin_token = self._secret = ""
        self._stores: list[Server] = []
        self._services: list[Service] = []
        self._tied_to_starter = True
        self._signalled = False

    def run(self) -> None:
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            signal.signal(number, self._on_signal)
        try:
            with explained("run the local stack"):
                self._assemble()
                self._start()
                self._publish()
                self._tell("ready", "Ready")
                self._watch()
        except LocalError as error:
            self._tell("failed", str(error))
        finally:
            self._stop()

    @property
    def _servers(self) -> list[Server]:
        return [*self._stores, *self._services]

    def _assemble(self) -> None:
        home, environment = self._home, self._environment
        if not environment.get("HAULAGE_KAFKA"):
            kafka = Kafka(home.folder / "kafka", log=home.log("kafka"))
            environment["HAULAGE_KAFKA"] = kafka.address
            self._stores.append(kafka)
        if not environment.get("HAULAGE_DATABASE_URL"):
            postgres = Postgres(home.folder / "postgres", log=home.log("postgres"))
            environment["HAULAGE_DATABASE_URL"] = postgres.url
            self._stores.append(postgres)
        self._admin_token, self._secret = home.secret("admin-token"), home.secret("service-token")
        for name in self._orders.services:
            folder = home.folder / "services" / name
            own = ChainMap(self._tokens_of(name), environment)
            service = Service(name, folder, home.log(name), self._orders.command, own)
            environment[f"HAULAGE_{name.upper()}_URL"] = service.url
            self._services.append(service)

    def _tokens_of(self, name: str) -> dict[str, str]:
        """Only the console is given a token that opens another process."""
        if name != "console":
            return {"HAULAGE_SERVICE_TOKEN": token_for(name, self._secret)}
        tokens = {
            f"HAULAGE_{each.upper()}_TOKEN": token_for(each, self._secret) for each in SERVICES
        }
        return tokens | {"HAULAGE_ADMIN_TOKEN": self._admin_token}

    def _start(self) -> None:
        waiting = self._servers
        self._tell("report", f"Starting {', '.join(server.name for server in waiting)}")
        for server in waiting:
            server.start()
        began = reminded = time.monotonic()
        while waiting:
            if not self._carry_on():
                raise LocalError("The stack was stopped before it was ready.")
            for server in self._servers:
                if not server.is_alive():
                    raise server.failure("stopped while the stack was starting")
            for server in [server for server in waiting if server.is_ready()]:
                waiting.remove(server)
                self._tell("report", f"{server.name} is ready on {server.address}")
            now = time.monotonic()
            if waiting and now - began > self._orders.patience_s:
                raise waiting[0].failure(f"was not ready after {self._orders.patience_s:g} seconds")
            if waiting and now - reminded > _REMINDER_S:
                reminded = now
                self._tell("report", f"Still waiting for {waiting[0].name}: see {waiting[0].log}")

    def _watch(self) -> None:
        back_offs = {server: BackOff(time.monotonic()) for server in self._servers}
        while self._carry_on():
            for server, back_off in back_offs.items():
                if server.is_alive():
                    continue
                now = time.monotonic()
                if back_off.restart_at is None:
                    back_off.died(now)
                    news = f"{server.name} stopped, and restarts in {back_off.delay_s:g} s"
                    self._tell("report", f"{news}: see {server.log}")
                elif now >= back_off.restart_at:
                    back_off.restarted(now)
                    self._restart(server)

    def _restart(self, server: Server) -> None:
        try:
            with explained(f"restart {server.name}"):
                server.start()
                self._publish()
        except LocalError as error:  # The next turn finds it dead, and backs off further.
            self._tell("report", str(error))

    def _stop(self) -> None:
        with suppress(OSError):
            self._home.withdraw()
        # Services go first, so that they can finish the batch in hand.
        for servers in (self._services, self._stores):
            for server in servers:
                server.ask_to_stop()
            for server in servers:
                server.stop()
        self._tell("report", "Stopped")

    def _carry_on(self) -> bool:
        """Let a moment pass, and say whether the stack is still wanted."""
        if select.select([0] if self._tied_to_starter else [], [], [], _TICK_S)[0]:
            if not os.read(0, 1):
                return False
            self._tied_to_starter = False
        return not self._signalled and self._home.allows(self._orders.run_id)

    def _on_signal(self, *_: object) -> None:
        self._signalled = True

    def _publish(self) -> None:
        self._home.publish(
            Running(
                kafka=self._environment["HAULAGE_KAFKA"],
                database_url=self._environment["HAULAGE_DATABASE_URL"],
                token=self._admin_token,
                service_token=self._secret,
                urls={service.name: service.url for service in self._services},
                pids={server.name: server.pid for server in self._servers},
                supervisor_pid=os.getpid(),
            )
        )

    def _tell(self, kind: str, text: str) -> None:
        entry = f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC {text}\n"
        append_to_log(self._home.log("supervisor"), entry.encode(errors="replace"))
        with suppress(BrokenPipeError, BlockingIOError):  # The starter has gone, or is not reading.
            os.write(1, json.dumps([kind, text]).encode() + b"\n")


if __name__ == "__main__":
    if line := sys.stdin.buffer.readline():
        os.set_blocking(1, False)
        Supervisor(Orders(**json.loads(line))).run()
