"""The folder in which a local stack keeps everything. No file in it depends on its path."""

import hmac
import json
import shutil
import time
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import BinaryIO

from haulage_local.errors import AlreadyRunning, LocalError
from haulage_local.files import is_locked, kept_secret, take_lock, write_private
from haulage_local.server import GRACE_S

_FORMAT = b"1"
_MARK = "haulage-home"

# The services have their grace, and then Kafka and PostgreSQL have theirs.
_STOP_PATIENCE_S = 2 * GRACE_S + 10


def token_for(service: str, secret: str) -> str:
    """A service's own token, from which neither the secret nor another's token can be found."""
    return hmac.new(secret.encode(), service.encode(), "sha256").hexdigest()


@dataclass(frozen=True)
class Running:
    """Where a running stack can be reached. `pids` leaves out servers that are the user's own.

    `service_token` is the secret for `token_for`. A released command line refuses any new field.
    """

    kafka: str
    database_url: str = field(repr=False)
    token: str = field(repr=False)
    service_token: str = field(repr=False)
    urls: Mapping[str, str]
    pids: Mapping[str, int]
    supervisor_pid: int

    @property
    def url(self) -> str:
        if "console" not in self.urls:
            raise LocalError("This stack was started without the console.")
        return self.urls["console"]


class Home:
    """A stack runs for as long as its supervisor holds `lock` and finds its own id in `run`.

    So deleting `run`, or the whole home, stops it, and nobody has to signal a recorded pid.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder.expanduser().resolve()
        self._lock = self.folder / "lock"
        self._run = self.folder / "run"
        self._state = self.folder / "running.json"

    def log(self, name: str) -> Path:
        return self.folder / "logs" / f"{name}.log"

    def secret(self, name: str) -> str:
        return kept_secret(self.folder / name)

    def exists(self) -> bool:
        return (self.folder / _MARK).is_file()

    def claim(self) -> BinaryIO:
        """Make the home if it is new, and lock it."""
        if not self.exists():
            self._create()
        # A moment's patience, since a look at whether it is locked holds the lock briefly.
        lock = take_lock(self._lock, patience_s=0.3)
        if lock is None:
            raise AlreadyRunning(
                f"Haulage is already running in {self.folder}. `haulage down` stops it."
            )
        try:
            self._check_format()
            self.withdraw()
            self._wait(lambda: not self._servers_alive())  # A killed supervisor's are still ending.
            self.log("supervisor").parent.mkdir(mode=0o700, exist_ok=True)
            write_private(self.folder / ".gitignore", "*\n")
        except BaseException:
            lock.close()
            raise
        return lock

    def allow(self, run_id: str) -> None:
        write_private(self._run, run_id)

    def allows(self, run_id: str) -> bool:
        try:
            return self._run.read_bytes() == run_id.encode()
        except FileNotFoundError:
            return False

    def publish(self, running: Running) -> None:
        write_private(self._state, json.dumps(asdict(running), indent=2))

    def withdraw(self) -> None:
        self._state.unlink(missing_ok=True)

    def running(self) -> Running | None:
        if not (self.exists() and is_locked(self._lock)):
            return None
        try:
            return Running(**json.loads(self._state.read_bytes()))
        except (FileNotFoundError, ValueError, TypeError):
            return None

    def stop(self) -> bool:
        def has_ended() -> bool:
            self._run.unlink(missing_ok=True)  # Each time: a stack just starting may yet write it.
            return not self._in_use()

        if not (self.exists() and self._in_use()):
            return False
        self._wait(has_ended)
        return True

    def wait_for_servers(self) -> None:
        """Wait out what a killed supervisor left, unless another stack has taken over."""
        self._wait(lambda: is_locked(self._lock) or not self._servers_alive())

    def erase(self) -> None:
        if not self.folder.exists():
            return
        with self.claim():
            # The mark goes last, so that an interrupted erasure can be repeated.
            for path in sorted(self.folder.iterdir(), key=lambda path: path.name == _MARK):
                if path.is_dir() and not path.is_symlink():
                    shutil.rmtree(path)
                else:
                    path.unlink()
            self.folder.rmdir()

    def _create(self) -> None:
        # Others may pass through but not look: under root, PostgreSQL may have to run as nobody.
        self.folder.mkdir(mode=0o711, parents=True, exist_ok=True)
        names = {path.name for path in self.folder.iterdir()} - {"lost+found", ".DS_Store"}
        if names and _MARK not in names:
            raise LocalError(
                f"{self.folder} holds other files and is not a Haulage home. "
                "Choose a new or empty folder."
            )
        (self.folder / _MARK).touch()

    def _check_format(self) -> None:
        mark = self.folder / _MARK
        found = mark.read_bytes().strip()
        if not found:
            mark.write_bytes(_FORMAT + b"\n")
        elif found != _FORMAT:
            raise LocalError(
                f"{self.folder} is a home of format {found[:20].decode(errors='replace')}, and "
                f"this version of Haulage knows format {_FORMAT.decode()}. "
                "Use the version that made it, or another folder."
            )

    def _in_use(self) -> bool:
        return is_locked(self._lock) or self._servers_alive()

    def _servers_alive(self) -> bool:
        locks = [*self.folder.glob("*/lock"), *self.folder.glob("services/*/lock")]
        return any(map(is_locked, locks))

    def _wait(self, has_ended: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _STOP_PATIENCE_S
        while not has_ended():
            if time.monotonic() > deadline:
                raise LocalError(
                    f"The stack in {self.folder} has not stopped after {_STOP_PATIENCE_S} seconds. "
                    "If one of its processes is suspended, resume it."
                )
            time.sleep(0.05)
