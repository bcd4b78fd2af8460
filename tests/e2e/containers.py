"""docker-compose.yml in containers, under a project name and on ports of its own."""

import os
import subprocess
from contextlib import ExitStack
from unittest.mock import patch
from uuid import uuid4

import yaml

from haulage_contracts.cluster import Cluster
from haulage_local.ports import HOST, kept_port
from tests.e2e.compose_file import COMPOSE_FILE, SERVED, TOP, composed, new_values
from tests.e2e.driving import eventually


def engine_answers():
    try:
        for question in (["compose", "version"], ["info"]):
            subprocess.run(["docker", *question], capture_output=True, check=True, timeout=20)
    except (OSError, subprocess.SubprocessError):
        return False
    return True


def chosen_stack():
    return os.environ.get("HAULAGE_TEST_STACK") or ("containers" if engine_answers() else "local")


class Containers(ExitStack):
    def __init__(self, folder, settings):
        from testcontainers.compose import DockerCompose

        super().__init__()
        values = new_values(folder)
        ports = {n: kept_port(folder / f"{n}-port") for n in (*SERVED, "kafka", "postgres")}
        self.values = values | {
            "CONSOLE_PORT": str(ports["console"]),
            "KAFKA_UPSTREAM_PORT": str(ports["kafka"]),
        }
        (folder / ".env").write_text("".join(f"{k}={v}\n" for k, v in self.values.items()))
        self.overlay = folder / "overlay.yml"
        self.overlay.write_text(yaml.safe_dump(_opened(self.values, ports, settings)))
        self._compose = DockerCompose(
            TOP,
            [str(COMPOSE_FILE), str(self.overlay)],
            env_file=str(folder / ".env"),
            build=True,
            wait=False,  # `up --wait` takes a job that has finished for a failure.
        )
        # It ends with `down --volumes`. Only this option outranks a user's COMPOSE_PROJECT_NAME.
        self._project = f"haulage-test-{uuid4().hex}"
        self._compose.compose_command_property += ["--project-name", self._project]
        self.urls = {name: f"http://{HOST}:{ports[name]}" for name in SERVED}
        password = values["DATABASE_ADMIN_PASSWORD"]
        self.database_url = f"postgresql://postgres:{password}@{HOST}:{ports['postgres']}/haulage"
        self.cluster = Cluster(
            kafka=f"{HOST}:{ports['kafka']}",
            kafka_sasl_mechanism="PLAIN",
            kafka_username="admin",
            kafka_password=values["KAFKA_ADMIN_PASSWORD"],
        )

    def start(self):
        remove_image = ["docker", "image", "rm", "--no-prune", f"{self._project}-app"]
        self.callback(subprocess.run, remove_image, capture_output=True)
        self.callback(self._compose.stop)
        with patch.dict(os.environ, self.values):  # The environment outranks the .env file.
            self._compose.start()

        def schedules_installed():
            job = self._compose.get_container("schedules", include_all=True)
            return job if job.State == "exited" else None

        job = eventually(schedules_installed, seconds=120)
        assert job.ExitCode == 0, self._compose.get_logs("schedules")

    def kill(self, name):
        # Docker does not restart a container that it was told to kill.
        self.compose("kill", name)
        self.compose("restart", "--no-deps", name)

    def compose(self, *words, check=True):
        command = [*self._compose.docker_compose_command(), *words]
        done = subprocess.run(command, cwd=TOP, capture_output=True, text=True, timeout=180)
        assert done.returncode == 0 or not check, done.stderr
        return done

    def logs(self):
        return ["".join(self._compose.get_logs(name)) for name in ("kafka", "postgres", *SERVED)]


def _opened(values, ports, settings):
    """Tests look behind the console, so every port is published and Kafka lets its admin in."""
    jaas = "KAFKA_LISTENER_NAME_{}_PLAIN_SASL_JAAS_CONFIG".format
    logins = composed(values)["services"]["kafka"]["environment"][jaas("INSIDE")]
    services = {
        name: {"environment": dict(settings), "ports": [f"{HOST}:{ports[name]}:8000"]}
        for name in SERVED
    }
    del services["console"]["ports"]
    services["postgres"] = {"ports": [f"{HOST}:{ports['postgres']}:5432"]}
    services["kafka"] = {"environment": {jaas("UPSTREAM"): logins}}
    return {"services": services}
