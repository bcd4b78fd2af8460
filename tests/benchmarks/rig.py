"""A local stack of the benchmark's own, and what can be seen of it from outside."""

import asyncio
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import asyncpg
import psutil

from haulage_cli.client import Client
from haulage_cli.running.stack import start
from haulage_contracts.topics import SERVICES
from haulage_local.stack import stop


class Rig:
    def __init__(self, home, running):
        self.home, self.kafka, self.database_url = home, running.kafka, running.database_url
        self.client = Client(running.url, running.token)
        self.token, self._pids = running.token, running.pids

    def command(self, *arguments):
        """A whole command, in a process of its own. Gives its standard output."""
        typed = [sys.executable, "-m", "haulage_cli", "--home", self.home, *arguments]
        ours = {k: v for k, v in os.environ.items() if not k.startswith("HAULAGE_")}
        return subprocess.run(
            list(map(str, typed)), stdout=subprocess.PIPE, check=True, env=ours
        ).stdout

    def sql(self, query):
        async def fetch():
            connection = await asyncpg.connect(self.database_url)
            try:
                return await connection.fetch(query)
            finally:
                await connection.close()

        return asyncio.run(fetch())

    def reset_peaks(self):
        for name in SERVICES:
            Path(f"/proc/{self._pids[name]}/clear_refs").write_text("5")

    def peak_mb(self, service):
        status = Path(f"/proc/{self._pids[service]}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) * 1024 // 10**6

    def processor_seconds(self):
        """Used so far by each server and service, with its children."""
        found = {}
        for name, pid in self._pids.items():
            process = psutil.Process(pid)
            found[name] = sum(sum(p.cpu_times()[:4]) for p in (process, *process.children(True)))
        return found

    def log_bytes(self):
        return sum(path.stat().st_size for path in (self.home / "kafka").rglob("*ing.*-*/*.log"))

    def database_bytes(self):
        [[size]] = self.sql(
            "SELECT sum(pg_total_relation_size(oid)) FROM pg_class WHERE relkind = 'r'"
            " AND relnamespace::regnamespace::text IN ('metering', 'billing')"
        )
        return int(size)


@contextmanager
def rig(home):
    stack, running = start(home, {"HAULAGE_KAFKA": "", "HAULAGE_DATABASE_URL": ""}, detach=False)
    try:
        yield Rig(home, running)
    finally:
        stop(home)
        stack.wait()
