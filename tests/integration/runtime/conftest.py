"""One real broker and one real database serve every test of the toy service."""

import pytest

from haulage_local.kafka import Kafka
from haulage_local.postgres import Postgres
from haulage_runtime import worker
from tests.integration.runtime.machine_clock import made_up_calendar
from tests.integration.runtime.rig import Rig


@pytest.fixture(scope="package")
def stores(tmp_path_factory):
    yield from _running_stores(tmp_path_factory.mktemp("stores"))


@pytest.fixture
def empty_stores(tmp_path_factory):
    yield from _running_stores(tmp_path_factory.mktemp("stores"))


def _running_stores(folder):
    # Apache Kafka's own defaults, which a service must not fall foul of.
    defaults = {"auto.create.topics.enable": "true", "log.retention.ms": "604800000"}
    kafka = Kafka(folder / "kafka", defaults | {"log.flush.interval.messages": "1000000"})
    postgres = Postgres(folder / "postgres")
    try:
        for server in (kafka, postgres):
            server.start()
        for server in (kafka, postgres):
            server.wait_ready()
        yield kafka, postgres
    finally:
        kafka.kill()
        postgres.stop()


@pytest.fixture
async def rig(stores, monkeypatch):
    monkeypatch.setattr(worker, "IDLE_MS", 50)
    rig = Rig(*stores)
    yield rig
    await rig.close()


@pytest.fixture
def calendar(monkeypatch):
    return made_up_calendar(monkeypatch)
