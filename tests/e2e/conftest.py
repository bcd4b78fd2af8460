"""One stack, on real Kafka and PostgreSQL, serves every test here.

It runs in containers where a Docker engine answers, and as local processes otherwise. To choose,
set HAULAGE_TEST_STACK to `local`, `containers` or `rehearsal` (the compose file's settings, logins
and rights, on local processes).

Tests keep apart by each using a network and MIRNs of its own (see `Haulage.approve`). The
network `jgn` and the MIRNs that begin with 524000 belong to the worked cases.
"""

from contextlib import contextmanager

import pytest

from haulage_cli.running.stack import start
from haulage_local.stack import stop
from tests.e2e.containers import Containers, chosen_stack
from tests.e2e.driving import ComposedHaulage, Haulage
from tests.e2e.rehearsal import Rehearsal

OWN_SERVERS = {"HAULAGE_KAFKA": "", "HAULAGE_DATABASE_URL": ""}
# Small batches, so that a few thousand reads are many transactions.
SETTINGS = {"HAULAGE_BATCH_SIZE": "200", "HAULAGE_SESSION_TIMEOUT_SECONDS": "6"}


@contextmanager
def _local(home, scratch):
    stack, _ = start(home, OWN_SERVERS | SETTINGS, detach=False)
    try:
        yield Haulage(home, scratch)
    finally:
        stop(home)
        stack.wait()


@contextmanager
def _containers(home, scratch):
    with Containers(home, SETTINGS) as stack:
        stack.start()
        yield ComposedHaulage(stack, scratch)


@contextmanager
def _rehearsal(home, scratch):
    with Rehearsal(home, SETTINGS) as stack:
        stack.start_stores()
        stack.start_services()
        yield ComposedHaulage(stack, scratch)


STACKS = {"local": _local, "containers": _containers, "rehearsal": _rehearsal}


@pytest.fixture(scope="session")
def haulage(tmp_path_factory):
    chosen = chosen_stack()
    if chosen not in STACKS:
        pytest.exit(f"HAULAGE_TEST_STACK must be one of {', '.join(STACKS)}", returncode=2)
    home = tmp_path_factory.mktemp("stack") / "home"
    with STACKS[chosen](home, tmp_path_factory.mktemp("files")) as running:
        yield running
