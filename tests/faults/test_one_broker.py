"""Two metering and two billing processes under load, while things are killed, frozen and damaged.

The tests share one deployment, so each fault falls on the history that the others left. The last
three ruin it on purpose.
"""

import asyncio
import os
import shutil
import signal
from contextlib import suppress
from datetime import UTC, datetime

import asyncpg
import pytest
from aiokafka import TopicPartition
from aiokafka.admin import RecordsToDelete
from aiokafka.protocol.admin import DeleteGroupsRequest

from haulage_billing.ledger.decisions import reverse
from haulage_contracts.ledger import LedgerPosted
from haulage_contracts.topics import BILLING_EVENTS, METERING_EVENTS
from haulage_runtime.events import LoggedEvent
from haulage_runtime.kafka.log import Log
from haulage_runtime.kafka.writer import Outgoing, open_writer
from tests.faults.checking import complaints
from tests.faults.deployment import Deployment, eventually
from tests.faults.load import Load
from tests.unit.local.watching import sql

SHARED = ["metering", "billing"]


@pytest.fixture(scope="module")
def deployment(tmp_path_factory):
    deployment = Deployment(tmp_path_factory.mktemp("one-broker"))
    for name in SHARED:
        deployment.add(name)
    yield deployment
    deployment.close()


@pytest.fixture(scope="module")
def load(deployment, seed):
    return Load(deployment.cluster, seed)


def test_the_broker_is_killed(deployment, fault):
    with fault("SIGKILL of the only broker"):
        deployment.brokers[0].kill()
        eventually(lambda: "Kafka" in deployment.problems())


def test_the_database_is_killed(deployment, fault):
    with fault("SIGKILL of the database"):
        deployment.postgres.kill()
        eventually(lambda: "PostgreSQL" in deployment.problems())


def test_everything_is_killed_at_once(deployment, fault, chance):
    with fault("SIGKILL of everything"):
        for server in chance.sample(deployment.servers, len(deployment.servers)):
            server.kill()


@pytest.mark.parametrize("name", SHARED)
def test_a_process_joins_and_leaves(deployment, load, fault, name):
    with fault("a third process joins and leaves"):
        deployment.add(name).start()
        deployment.wait_until_shared(name)
        load.wait_for(40)
        deployment.processes[name].pop().stop()


@pytest.mark.parametrize("name", SHARED)
def test_a_frozen_process_wakes_after_another_has_taken_over(deployment, load, fault, name):
    sleeper = deployment.processes[name][1]
    with fault("SIGSTOP until another process takes over"):
        deployment.wait_until_shared(name)
        os.kill(sleeper.pid, signal.SIGSTOP)
        try:
            load.wait_for(60)
            deployment.settle()  # Only if the other has done the sleeper's work.
        finally:
            os.kill(sleeper.pid, signal.SIGCONT)
        deployment.wait_until_shared(name)


@pytest.mark.parametrize("name", SHARED)
def test_a_schema_is_dropped(deployment, fault, name):
    def dropped():
        with suppress(asyncpg.DeadlockDetectedError):
            return sql(deployment.postgres.url, f"DROP SCHEMA {name} CASCADE", "SELECT true")

    with fault("a schema is dropped"):
        eventually(dropped)


def test_a_rebuild_is_asked_for_again_and_a_process_dies_in_it(deployment, load, fault, chance):
    with fault("a rebuild is repeated and interrupted"):
        for _ in range(3):
            deployment.ask("POST", "/billing/rebuild")
            load.wait_for(chance.randint(1, 15))
        deployment.processes["billing"][1].kill()


def copy_of(server, data):
    """Copies a server's data while it is down, and gives a way to put that copy back."""
    data, backup = server.folder / data, server.folder / "backup"
    server.stop()
    shutil.copytree(data, backup)

    def restore():
        server.kill()
        shutil.rmtree(data)
        backup.rename(data)

    return restore


def test_an_old_database_backup_is_restored(deployment, load, fault):
    with fault("an old database backup is restored"):
        restore = copy_of(deployment.postgres, "cluster")
        deployment.start()
        load.wait_for(200)  # With invoices and a schedule among them.
        deployment.settle()
        restore()


def test_the_committed_offsets_are_deleted(deployment, fault):
    groups = [f"haulage.{name}.events" for name in SHARED]

    async def delete(admin):
        answer = await admin._send_request(DeleteGroupsRequest(groups))
        return [code for _, code in answer.results]

    with fault("the committed offsets are deleted"):
        for name in SHARED:
            for process in deployment.processes[name]:
                process.stop()
        assert deployment.admin(delete) == [0, 0]


def test_kafka_forgets_the_writers_that_have_been_idle(deployment, load, fault):
    """It does so after seven days, unless told otherwise."""
    [broker], [tariffs] = deployment.brokers, deployment.processes["tariffs"]
    usual, said = dict(broker.properties), len(tariffs.log.read_text())

    def has_been_forgotten():
        load.wait_for(30)
        return "InvalidProducerIdMapping" in tariffs.log.read_text()[said:]

    with fault("transactional ids expire"):
        broker.kill()
        broker.properties["transactional.id.expiration.ms"] = "1000"
        broker.properties["transaction.remove.expired.transaction.cleanup.interval.ms"] = "200"
        broker.start()
        broker.properties = usual
        try:
            eventually(has_been_forgotten)
        finally:
            broker.kill()


@pytest.mark.parametrize("name", ["tariffs", "passthrough", "console", *SHARED])
def test_a_service_is_killed(deployment, fault, chance, name):
    with fault("SIGKILL of a service"):
        chance.choice(deployment.processes[name]).kill()


async def plant(cluster):
    """Adds to the log itself, so that a projection and `verify` both agree with the damage."""
    log, place = Log(cluster), TopicPartition(BILLING_EVENTS.name, 0)
    events = [BILLING_EVENTS.decode(r.value) async for batch in log.scan(place) for r in batch]
    await log.close()
    latest = {e.data.account: e.data for e in events if getattr(e.data, "charges", None)}
    lost, doubled, *_ = latest.values()
    twin = doubled.charges[0].model_copy(update={"replaces": None})
    twin = twin.model_copy(update={"usage": twin.usage.model_copy(update={"number": 10**6})})
    planted = [
        LedgerPosted(account=lost.account, why="planted", reversals=(reverse(lost.charges[0]),)),
        LedgerPosted(account=doubled.account, why="planted", charges=(twin,)),
    ]
    entries = [
        LoggedEvent(0, len(events) + n, datetime.now(UTC), e) for n, e in enumerate(planted, 1)
    ]
    async with open_writer(cluster, "planter") as writer:
        await writer.commit([Outgoing(place, None, e.encode(BILLING_EVENTS), []) for e in entries])
    usages = (lost.account, lost.charges[0].usage), (doubled.account, twin.usage)
    return [f"{mirn} {usage.first_day} {usage.last_day}" for mirn, usage in usages]


def test_the_checker_finds_a_lost_charge_and_a_doubled_one(deployment, load):
    deployment.start()
    with load.flowing():
        load.wait_for(200)
    assert complaints(deployment, load) == []

    lost, doubled = asyncio.run(plant(deployment.cluster))
    deployment.ask("POST", "/billing/rebuild")
    found = complaints(deployment, load)

    assert {f"{lost} is billed 0 times", f"{doubled} is billed 2 times"} < set(found)
    assert any(each.startswith(f"{lost} is invoiced 0 cents") for each in found)
    assert any(each.startswith(f"{doubled} is invoiced") for each in found)
    assert any(each.startswith("the net ledger is") for each in found)


def test_a_broker_restored_from_an_old_copy_leaves_the_projections_ahead(deployment, load):
    deployment.start()
    restore = copy_of(deployment.brokers[0], "data")
    deployment.start()
    with load.flowing():
        load.wait_for(60)
    deployment.settle()

    restore()
    deployment.brokers[0].start()

    eventually(lambda: "the projection is ahead of its log" in deployment.problems())
    for name in SHARED:
        said = deployment.ask("POST", f"/{name}/verify").json()["difference"]
        assert said.startswith("the projection is ahead of its log")
        assert f"of {name}.events partition" in said


def test_a_log_that_has_lost_its_start_is_named(deployment):
    cut = {TopicPartition(METERING_EVENTS.name, 0): RecordsToDelete(before_offset=1)}

    deployment.admin(lambda admin: admin.delete_records(cut))

    named = "the log is truncated: metering.events partition 0 starts at offset 1"
    eventually(lambda: named in deployment.problems())
    assert named in deployment.ask("POST", "/metering/verify").json()["difference"]
