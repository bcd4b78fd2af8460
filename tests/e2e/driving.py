"""Drives a running Haulage as its users do: by the command line, HTTP and Kafka."""

import csv
import io
import json
import os
import signal
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch
from uuid import uuid4

import httpx

from haulage_cli import main
from haulage_contracts.cluster import Cluster
from haulage_contracts.topics import SERVICES
from haulage_local.home import token_for
from haulage_local.stack import running
from haulage_rating import bundled_text

CASES = Path(__file__).parents[1] / "cases"


@dataclass
class Result:
    status: int
    content: bytes
    err: str

    @property
    def out(self):
        return self.content.decode()


def run_command(*arguments, environment=None):
    """The command line, in this process."""
    out, err = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True), io.StringIO()
    with patch.dict(os.environ, environment or {}), redirect_stdout(out), redirect_stderr(err):
        status = main.run([str(argument) for argument in arguments])
    return Result(status, out.buffer.getvalue(), err.getvalue())


def outcomes_in(result):
    return {name: result[name] for name in ("accepted", "duplicate", "held", "rejected")}


def eventually(check, seconds=60):
    """The first true answer."""
    deadline = time.monotonic() + seconds
    while not (answer := check()):
        assert time.monotonic() < deadline, f"{check.__name__} did not come true"
        time.sleep(0.05)
    return answer


class Haulage:
    """The local stack in a home. `cluster` and `database_url` are an administrator's."""

    def __init__(self, home, scratch):
        self._home, self._scratch = home, scratch
        stack = running(home)
        self.url, self.token, self.urls = stack.url, stack.token, stack.urls
        self.cluster, self.database_url = Cluster(kafka=stack.kafka), stack.database_url
        self.service_tokens = {name: token_for(name, stack.service_token) for name in SERVICES}

    @property
    def kafka(self):
        """The address alone. A client also needs the login, which the next two include."""
        return self.cluster.kafka

    @property
    def kafka_options(self):
        """For an aiokafka client."""
        return self.cluster.client_options()

    @property
    def confluent_options(self):
        options = {"bootstrap.servers": self.kafka}
        if self.cluster.kafka_username:
            options["security.protocol"] = "SASL_PLAINTEXT"
            options["sasl.mechanism"] = self.cluster.kafka_sasl_mechanism
            options["sasl.username"] = self.cluster.kafka_username
            options["sasl.password"] = self.cluster.kafka_password.get_secret_value()
        return options

    def run(self, *arguments, status=0, token=None):
        environment = {"HAULAGE_URL": self.url, "HAULAGE_TOKEN": token or self.token}
        result = run_command(*arguments, environment=environment)
        assert status in (None, result.status), result.out + result.err
        return result

    def json(self, *arguments, **options):
        return json.loads(self.run(*arguments, "--format", "json", **options).out)

    def rows(self, *arguments, **options):
        printed = self.run(*arguments, "--format", "csv", **options).out
        return list(csv.DictReader(io.StringIO(printed)))

    def http(self, token=None):
        headers = {"authorization": f"Bearer {token or self.token}"}
        return httpx.Client(base_url=self.url, headers=headers, timeout=120, trust_env=False)

    def file(self, text, suffix=".csv"):
        path = self._scratch / f"{uuid4().hex}{suffix}"
        path.write_text(text, encoding="utf-8")
        return path

    def load(self, kind, *lines, status=0):
        """Imports these lines as a CSV file, and gives the count of each outcome."""
        file = self.file("\n".join(lines) + "\n")
        return outcomes_in(self.json("import", kind, file, status=status))

    def settle(self):
        with self.http() as http:
            http.post("/v1/settle").raise_for_status()

    def publish(self, network, *edits, like="jgn-2018-19", name=None):
        """Publishes a bundled schedule as another network's, with each (old, new) replaced."""
        text = bundled_text(like).replace(f"name: {like}", f"name: {name or network}", 1)
        text = text.replace(f"network: {like.partition('-')[0]}", f"network: {network}", 1)
        for old, new in edits:
            assert old in text, old
            text = text.replace(old, new)
        return self.run("schedule", "publish", self.file(text, ".yaml")).out.strip()

    def approve(self, network, *edits, **options):
        version = self.publish(network, *edits, **options)
        self.run("schedule", "approve", version)
        return version

    def kill(self, service):
        """SIGKILL. The stack's supervisor starts it again."""
        pid = running(self._home).pids[service]
        os.kill(pid, signal.SIGKILL)
        eventually(lambda: running(self._home).pids.get(service, pid) != pid)

    @contextmanager
    def frozen(self, service):
        """SIGSTOP, until the block ends. Only the local stack can do this."""
        pid = running(self._home).pids[service]
        os.kill(pid, signal.SIGSTOP)
        try:
            yield
        finally:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGCONT)

    def logs(self):
        """The text of each process's log."""
        return [path.read_text() for path in (self._home / "logs").iterdir()]

    def wait_until_ready(self):
        eventually(lambda: self.run("status", status=None).status == 0, seconds=120)


class ComposedHaulage(Haulage):
    """The stack of docker-compose.yml: `Containers`, or a `Rehearsal` of them."""

    def __init__(self, stack, scratch):
        self._stack, self._scratch = stack, scratch
        self.url, self.token = stack.urls["console"], stack.values["ADMIN_TOKEN"]
        self.urls = stack.urls
        self.service_tokens = {n: stack.values[f"SERVICE_{n.upper()}_TOKEN"] for n in SERVICES}
        self.cluster, self.database_url = stack.cluster, stack.database_url

    def kill(self, service):
        self._stack.kill(service)

    def logs(self):
        return self._stack.logs()
