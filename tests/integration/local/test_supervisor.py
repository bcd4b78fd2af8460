"""The supervisor, with stand-in services and neither Kafka nor PostgreSQL."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from haulage_local.errors import AlreadyRunning, LocalError
from haulage_local.stack import Stack, erase, running, stop
from tests.unit.local.watching import (
    OWN_STORES,
    alive,
    eventually,
    family,
    read_until,
    start,
    up,
)


@pytest.fixture
def home(tmp_path):
    yield tmp_path / "a home"
    for folder in tmp_path.iterdir():
        stop(folder)


def environment_of(url):
    try:
        return json.load(build_opener(ProxyHandler({})).open(url))
    except OSError:
        return None


def test_each_service_is_told_where_everything_is(home):
    stack = start(home, ["console", "billing"], {**OWN_STORES, "NO_PROXY": "a", "no_proxy": ""})

    told = environment_of(stack.urls["billing"])

    assert running(home) == stack
    assert set(stack.pids) == {"console", "billing"}
    assert told["HAULAGE_KAFKA"] == stack.kafka == "own-kafka"
    assert told["HAULAGE_DATABASE_URL"] == stack.database_url == "own-database"
    assert told["HAULAGE_CONSOLE_URL"] == stack.url
    assert told["HAULAGE_BILLING_URL"] == f"http://127.0.0.1:{told['HAULAGE_PORT']}"
    assert told["no_proxy"] == "a,127.0.0.1"
    for name in ("admin-token", "service-token", "running.json"):
        assert (home / name).stat().st_mode & 0o777 == 0o600


def test_only_the_console_holds_a_token_that_opens_another_process(home):
    inherited = {"HAULAGE_TOKEN": "a user's", "HAULAGE_METERING_TOKEN": "another stack's"}
    stack = start(home, ["console", "billing", "metering"], OWN_STORES | inherited)

    held = {
        name: {k: v for k, v in environment_of(url).items() if re.match("HAULAGE.*_TOKEN", k)}
        for name, url in stack.urls.items()
    }

    console = held["console"]
    assert held["billing"] == {"HAULAGE_SERVICE_TOKEN": console["HAULAGE_BILLING_TOKEN"]}
    assert held["metering"] == {"HAULAGE_SERVICE_TOKEN": console["HAULAGE_METERING_TOKEN"]}
    assert console["HAULAGE_ADMIN_TOKEN"] == stack.token
    assert len({*console.values(), stack.service_token}) == len(console) + 1


def test_a_proxy_is_not_used_to_reach_the_services(home):
    with socket.create_server(("127.0.0.1", 0)) as proxy:
        address = f"http://127.0.0.1:{proxy.getsockname()[1]}"

        start(home, environment={**OWN_STORES, "http_proxy": address, "no_proxy": ""})

        proxy.setblocking(False)
        with pytest.raises(BlockingIOError):
            proxy.accept()


def test_files_in_the_working_folder_do_not_shadow_modules(home, tmp_path, monkeypatch):
    (tmp_path / "json.py").write_text("raise SystemExit('shadowed')")
    monkeypatch.chdir(tmp_path)

    assert start(home) == running(home)


def test_a_detached_stack_outlives_its_starter_until_it_is_stopped(home):
    assert up(home, detach=True).communicate()[0].endswith("up\n")
    processes = family(running(home).supervisor_pid)

    assert stop(home)

    assert not alive(processes[1:])
    assert "left gracefully" in (home / "logs" / "console.log").read_text()
    assert running(home) is None
    assert not stop(home)


def test_a_moved_home_keeps_its_tokens_and_whichever_ports_are_free(home, tmp_path):
    before = start(tmp_path / "old", ["console", "billing"])
    stop(tmp_path / "old")
    (tmp_path / "old").rename(home)

    with socket.create_server(("127.0.0.1", int(before.urls["billing"].rpartition(":")[2]))):
        after = start(home, ["console", "billing"])

    assert (after.token, after.url) == (before.token, before.url)
    assert after.urls["billing"] != before.urls["billing"]


def test_a_second_start_and_an_erasure_leave_a_running_stack_alone(home):
    first = start(home)

    with pytest.raises(AlreadyRunning):
        start(home)
    with pytest.raises(AlreadyRunning):
        erase(home)

    assert running(home) == first
    assert environment_of(first.url)


def test_a_service_that_dies_is_restarted_on_its_port(home):
    first = start(home)

    os.kill(first.pids["console"], signal.SIGKILL)

    eventually(lambda: running(home).pids != first.pids)
    eventually(lambda: environment_of(first.url))


@pytest.mark.parametrize(
    ("service", "patience_s", "message"),
    [
        ("broken", 60, r"(?s)broken stopped.*no such tariff"),
        ("unready", 0.2, "unready was not ready after 0.2 seconds"),
    ],
)
def test_a_failed_start_says_why_and_leaves_nothing(home, service, patience_s, message):
    with pytest.raises(LocalError, match=message):
        start(home, [service, "console"], patience_s=patience_s)

    assert not stop(home)


def test_a_command_that_does_not_exist_is_named(home):
    with pytest.raises(LocalError, match="no-such-command"):
        Stack(home, ["console"], OWN_STORES, command=["no-such-command"]).start(print, detach=True)


@pytest.mark.parametrize(
    ("services", "moment"), [("console", "up"), ("unready console", "console")]
)
def test_ctrl_c_returns_only_when_everything_has_gone(home, services, moment):
    with up(home, services) as foreground:
        read_until(foreground, moment)
        processes = family(foreground.pid)

        foreground.send_signal(signal.SIGINT)

        assert foreground.wait() == 130
    assert not alive(processes)


@pytest.mark.parametrize("victim", [0, 1], ids=["up", "supervisor"])
def test_killing_up_or_the_supervisor_leaves_no_orphan(home, victim):
    with up(home) as foreground:
        read_until(foreground, "up")
        processes = family(foreground.pid)

        processes[victim].kill()

        eventually(lambda: not alive(processes))
    assert "left gracefully" in (home / "logs" / "console.log").read_text()
    assert running(home) is None


def test_stopping_ends_a_foreground_up_without_error(home):
    with up(home) as foreground:
        read_until(foreground, "up")

        assert stop(home)

        assert foreground.wait() == 0


def test_deleting_a_home_stops_its_stack(home):
    processes = family(start(home).supervisor_pid)

    shutil.rmtree(home, ignore_errors=True)

    eventually(lambda: not alive(processes))


def test_a_stale_record_is_ignored_and_its_pids_are_not_signalled(home):
    start(home)
    state = json.loads((home / "running.json").read_text())
    stop(home)
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as stranger:
        state.update(supervisor_pid=stranger.pid, pids={"console": stranger.pid})
        (home / "running.json").write_text(json.dumps(state))

        assert running(home) is None
        assert not stop(home)
        assert psutil.pid_exists(start(home).pids["console"])

        stranger.communicate(b"\n")
        assert stranger.returncode == 0


def test_a_stopped_home_can_be_erased(home):
    start(home)
    stop(home)

    erase(home)
    erase(home)

    assert not home.exists()
