"""Start, find, stop and erase the whole local stack of a home."""

import atexit
import json
import os
import re
import secrets
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from haulage_local.errors import AlreadyRunning, LocalError, explained
from haulage_local.home import Home, Running
from haulage_local.jars import Progress, kafka_jars
from haulage_local.programs import find_java, find_postgres
from haulage_local.server import log_ending
from haulage_local.supervisor import Orders

__all__ = ["AlreadyRunning", "Running", "Stack", "erase", "running", "stop"]

# -P keeps the working folder off the path, so that a user's own files cannot shadow modules.
_PYTHON = (sys.executable, "-P", "-m")


class Stack:
    """Kafka, PostgreSQL and the named services, each run as `command` and then its name.

    `environment` is laid over this process's own. Where it names a Kafka or a database,
    that one is used and none is started.
    """

    def __init__(
        self,
        home: Path,
        services: Sequence[str],
        environment: Mapping[str, str] | None = None,
        *,
        command: Sequence[str] = (*_PYTHON, "haulage_cli", "serve"),
        patience_s: float = 600,
    ) -> None:
        for name in services:
            taken = name in ("kafka", "postgres", "supervisor") or services.count(name) > 1
            if taken or not re.fullmatch(r"[a-z][a-z0-9_]*", name):
                raise ValueError(f"A service needs a plain name of its own, not {name!r}.")
        self._home = Home(home)
        self._environment = dict(environment or {})
        self._orders = Orders(
            str(self._home.folder), secrets.token_hex(8), list(services), list(command), patience_s
        )
        self._supervisor: subprocess.Popen[bytes] | None = None
        self._report: Callable[[str], None] = lambda news: None

    def start(
        self, report: Callable[[str], None], progress: Progress | None = None, *, detach: bool
    ) -> Running:
        """Return once everything is ready; on any failure or Ctrl-C, once everything has gone.

        Unless detached, the stack ends when this process does, however that happens.
        """
        self._report = report
        with explained(f"use {self._home.folder} as a home"):
            lock = self._home.claim()
        try:
            with lock, explained("start the local stack"):
                self._launch(lock.fileno(), progress)
            started = self._home.running() if self._relay_until_ready() else None
            if started is None:
                raise self._lost()
        except BaseException:
            self._end()
            raise
        if detach:
            self._let_go()
        else:
            atexit.register(self._end_at_exit)
        return started

    def wait(self) -> None:
        """Report restarts until the stack ends. Ctrl-C stops it, and is then raised again."""
        if self._supervisor is None:
            return
        try:
            self._relay_until_ready()  # It is ready only once, so this runs to the end.
            if self._supervisor.wait() != 0:
                raise self._lost()
        finally:
            self._end()

    def _launch(self, lock: int, progress: Progress | None) -> None:
        environment = {**os.environ, **self._environment}
        self._home.allow(self._orders.run_id)
        if not environment.get("HAULAGE_DATABASE_URL"):
            find_postgres()
        if not environment.get("HAULAGE_KAFKA"):
            find_java()
            if not environment.get("HAULAGE_KAFKA_JARS"):
                kafka_jars(progress)
        with self._home.log("supervisor").open("ab") as log:
            self._supervisor = subprocess.Popen(
                [*_PYTHON, "haulage_local.supervisor"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                bufsize=0,
                env=environment,
                pass_fds=[lock],
                start_new_session=True,
            )
        self._send(json.dumps(asdict(self._orders)).encode() + b"\n")

    def _relay_until_ready(self) -> bool:
        assert self._supervisor
        assert self._supervisor.stdout
        for line in self._supervisor.stdout:
            kind, text = json.loads(line)
            if kind == "ready":
                return True
            if kind == "failed":
                raise LocalError(text)
            self._report(text)
        return False

    def _send(self, message: bytes) -> None:
        assert self._supervisor
        assert self._supervisor.stdin
        with suppress(BrokenPipeError):  # Its death is noticed when its output ends.
            self._supervisor.stdin.write(message)

    def _let_go(self) -> None:
        self._send(b"!")
        if supervisor := self._hang_up():
            threading.Thread(target=supervisor.wait, daemon=True).start()  # Leaves no zombie.

    def _end(self) -> None:
        if supervisor := self._hang_up():
            supervisor.wait()
            self._home.wait_for_servers()

    def _end_at_exit(self) -> None:
        """Ctrl-C may come after `start` and before `wait`."""
        if supervisor := self._hang_up():
            supervisor.wait()

    def _hang_up(self) -> subprocess.Popen[bytes] | None:
        supervisor, self._supervisor = self._supervisor, None
        if supervisor and supervisor.stdin and supervisor.stdout:
            supervisor.stdin.close()
            supervisor.stdout.close()
        return supervisor

    def _lost(self) -> LocalError:
        ending = log_ending(self._home.log("supervisor"))
        return LocalError(f"The stack's supervisor ended unexpectedly. {ending}")


def running(home: Path) -> Running | None:
    """The home's stack, from when it is ready until it begins to stop."""
    with explained(f"read the home {home}"):
        return Home(home).running()


def stop(home: Path) -> bool:
    """Stop the home's stack, services first, and wait until it has gone. False if none ran."""
    with explained(f"stop the stack in {home}"):
        return Home(home).stop()


def erase(home: Path) -> None:
    """Delete a stopped home with all its data. Any other folder is refused."""
    with explained(f"erase {home}"):
        Home(home).erase()
