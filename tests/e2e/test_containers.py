"""What only a container engine can show of docker-compose.yml."""

import json
import shutil

import pytest
import yaml

from tests.e2e.compose_file import TOP
from tests.e2e.containers import Containers, chosen_stack
from tests.e2e.driving import eventually

SCRIPT = "/docker-entrypoint-initdb.d/roles.sql"


@pytest.fixture
def stack(tmp_path):
    if chosen_stack() != "containers":
        pytest.skip("this needs a container engine")
    with Containers(tmp_path, {}) as stack:
        stack.callback(stack.compose, "down", "--volumes")
        yield stack


def test_a_database_that_could_not_read_its_script_is_unhealthy_until_it_is_run(stack, tmp_path):
    unreadable = shutil.copyfile(TOP / "deploy/roles.sql", tmp_path / "roles.sql")
    unreadable.chmod(0)
    overlay = yaml.safe_load(stack.overlay.read_text())
    overlay["services"]["postgres"] |= {
        "volumes": [f"{unreadable}:{SCRIPT}:ro,z"],
        "healthcheck": {"interval": "1s", "start_period": "1s"},
    }
    stack.overlay.write_text(yaml.safe_dump(overlay))
    psql = ("exec", "-T", "postgres", "psql", "--username=postgres", "--dbname=haulage")
    described = json.loads(stack.compose("config", "--format", "json").stdout)["services"]
    probe = ("exec", "-T", "postgres", *described["postgres"]["healthcheck"]["test"][1:])

    stack.compose("up", "--detach", "postgres")
    eventually(lambda: "Permission denied" in stack.compose("logs", "postgres").stdout)
    stack.compose("restart", "postgres")
    eventually(lambda: stack.compose(*psql, "--list", check=False).returncode == 0)

    assert 'role "tariffs" does not exist' in stack.compose(*probe, check=False).stderr
    assert "unhealthy" in stack.compose("up", "--wait", "postgres", check=False).stderr

    unreadable.chmod(0o644)
    stack.compose(*psql, f"--file={SCRIPT}")
    eventually(lambda: stack.compose("up", "--wait", "postgres", check=False).returncode == 0)


def test_compose_gives_every_process_the_one_service_token_of_an_older_env(stack, tmp_path):
    released = {name: text for name, text in stack.values.items() if "SERVICE_" not in name}
    released["SERVICE_TOKEN"] = "shared"
    (tmp_path / ".env").write_text("".join(f"{name}={text}\n" for name, text in released.items()))

    services = json.loads(stack.compose("config", "--format", "json").stdout)["services"]

    assert services["billing"]["environment"]["HAULAGE_SERVICE_TOKEN"] == "shared"
    assert services["console"]["environment"]["HAULAGE_BILLING_TOKEN"] == "shared"
