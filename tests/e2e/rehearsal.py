"""What docker-compose.yml describes, as local processes: only addresses and folders differ."""

import os
import re
import subprocess
import sysconfig
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

from haulage_contracts.cluster import Cluster
from haulage_local.kafka import Kafka
from haulage_local.ports import HOST, kept_port
from haulage_local.postgres import Postgres
from haulage_local.programs import find_postgres
from haulage_local.server import Launch
from haulage_local.service import Service
from tests.e2e.compose_file import SERVED, TOP, composed, new_values

POSTGRES_PROGRAMS = find_postgres().folder
PATH = os.pathsep.join([sysconfig.get_path("scripts"), str(POSTGRES_PROGRAMS), os.defpath])


class Broker(Kafka):
    """With the file's properties alone, and none of the local stack's own."""

    def _settings(self, data):
        return {**self.properties, "log.dirs": data}


class Container(Service):
    def _prepare(self):
        return Launch(self._command, self._environment, TOP)


class Rehearsal(ExitStack):
    """`broker.properties` and `environments` may be changed before the start."""

    def __init__(self, folder: Path, settings=None):
        super().__init__()
        self.values = new_values(folder)
        self.values["KAFKA_UPSTREAM_PORT"] = str(kept_port(folder / "upstream-port"))
        self.upstream_address = f"{HOST}:{self.values['KAFKA_UPSTREAM_PORT']}"
        self.described = composed(self.values)["services"]
        self.broker, self.postgres = Broker(folder / "kafka"), Postgres(folder / "postgres")
        self.environments = {name: {"PATH": PATH} for name in self.described}
        self.services = {
            name: Container(
                name, folder / name, None, self.described[name]["command"], self.environments[name]
            )
            for name in SERVED
        }
        self._addresses = {
            "kafka:19092": self.broker.address,
            "0.0.0.0:19092": self.broker.address,
            "/dev/tcp/127.0.0.1/19092": f"/dev/tcp/{HOST}/{self.broker.port}",
            "0.0.0.0:9092": self.upstream_address,
            "127.0.0.1:9093": self.broker.controller_address,
            "postgres:5432": self.postgres.address,
            "--username=postgres": f"--username={urlsplit(self.postgres.url).username}",
            **{f"{name}:8000": each.address for name, each in self.services.items()},
        }
        for name, described in self.described.items():
            given = described["environment"]
            self.environments[name] |= {key: self._here(value) for key, value in given.items()}
        for name, service in self.services.items():
            own = {"HAULAGE_HOST": HOST, "HAULAGE_PORT": str(service.port)}
            self.environments[name] |= own | (settings or {})
        # In the image, psql finds the server's socket and needs no password there.
        login = urlsplit(self.postgres.url)
        self.environments["postgres"] |= {
            "PGHOST": HOST,
            "PGPORT": str(login.port),
            "PGPASSWORD": login.password,
        }
        # As Apache's image reads its environment.
        self.broker.properties = {
            key.removeprefix("KAFKA_").lower().replace("_", "."): value
            for key, value in self.environments["kafka"].items()
            if key.startswith("KAFKA_")
        }
        self.urls = {name: service.url for name, service in self.services.items()}
        self.cluster, self.database_url = self.login("admin"), self.postgres.url

    def start_stores(self):
        for server in (self.broker, self.postgres):
            server.start()
            self.callback(server.kill)
        self.postgres.wait_ready()
        self.make_roles()
        self.broker.wait_ready()
        self.run("acls")

    def start_services(self):
        for service in self.services.values():
            service.start()
            self.callback(service.kill)
        for service in self.services.values():
            service.wait_ready()
        self.run("schedules")

    def make_roles(self):
        """As PostgreSQL's image runs the script that is mounted for its first start."""
        [script] = [v.split(":")[0] for v in self.described["postgres"]["volumes"] if "initdb" in v]
        self.run("postgres", "psql", "--no-psqlrc", f"--file={script}", self.postgres.url)

    def run(self, name, *command, status=0):
        """A container's own command, or another in its environment."""
        done = subprocess.run(
            command or self.described[name]["command"],
            env=self.environments[name],
            cwd=TOP,
            capture_output=True,
            text=True,
            timeout=180,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stderr

    def health_check(self, name):
        return [self._here(word) for word in self.described[name]["healthcheck"]["test"][1:]]

    def login(self, user):
        return Cluster(
            kafka=self.upstream_address if user == "upstream" else self.broker.address,
            kafka_sasl_mechanism="PLAIN",
            kafka_username=user,
            kafka_password=self.values[f"KAFKA_{user.upper()}_PASSWORD"],
        )

    def kill(self, name):
        self.services[name].kill()
        self.services[name].start()

    def logs(self):
        servers = (self.broker, self.postgres, *self.services.values())
        return [server.log.read_text() for server in servers]

    def _here(self, text):
        named = "|".join(map(re.escape, self._addresses))
        return re.sub(f"({named})(?!\\d)", lambda found: self._addresses[found[0]], text)
