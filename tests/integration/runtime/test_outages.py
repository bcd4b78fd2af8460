"""A service that cannot work says why, rejects nothing, and carries on when it can."""

import asyncio
from contextlib import contextmanager

import httpx
import psutil
import pytest

from haulage_local.ports import HOST, kept_port
from haulage_runtime import runtime as runtime_module
from haulage_runtime.http.app import service_app
from haulage_runtime.kafka.writer import Writer
from tests.integration.runtime.rig import eventually, problem, settle, shown
from tests.unit.runtime.toy import body


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(runtime_module, "STATUS_SECONDS", 0.3)


@contextmanager
def frozen(server):
    """SIGSTOP: its sockets stay open, and nothing comes from them."""
    parent = psutil.Process(server.pid)
    parent.suspend()
    family = [parent, *parent.children()]
    try:
        for process in family:
            process.suspend()
        yield
    finally:
        for process in family:
            process.resume()


async def relay(port, server):
    """Makes a server reachable on a port that was closed."""

    async def copy(reader, writer):
        try:
            while data := await reader.read(2**16):
                writer.write(data)
        finally:
            writer.close()

    async def join(reader, writer):
        far_reader, far_writer = await asyncio.open_connection(HOST, server.port)
        copies = copy(reader, far_writer), copy(far_reader, writer)
        await asyncio.gather(*copies, return_exceptions=True)

    return await asyncio.start_server(join, HOST, port)


async def health(runtime):
    transport = httpx.ASGITransport(service_app(runtime, print))
    async with httpx.AsyncClient(transport=transport, base_url="http://toy") as http:
        return [(await http.get(f"/health/{check}")).status_code for check in ("live", "ready")]


async def test_a_service_waits_for_kafka_and_then_for_postgresql(rig, tmp_path):
    kafka, postgres = kept_port(tmp_path / "kafka"), kept_port(tmp_path / "postgres")
    url = rig.postgres.url.replace(rig.postgres.address, f"{HOST}:{postgres}")
    runtime = rig.start(kafka=f"{HOST}:{kafka}", database_url=url)

    assert "PostgreSQL" not in await problem(runtime, "Kafka")
    assert await health(runtime) == [200, 503]
    async with await relay(kafka, rig.kafka):
        assert "Kafka" not in await problem(runtime, "PostgreSQL cannot be reached")
        await rig.send(body(1))
        async with await relay(postgres, rig.postgres):
            await settle(runtime)

            assert await shown(runtime) == [1]
            await rig.stop(runtime)


async def test_an_idle_service_says_that_kafka_is_frozen(rig):
    runtime = await rig.running(1)

    with frozen(rig.kafka):
        await problem(runtime, "Kafka has not answered")
        assert await shown(runtime) == [1]
    await rig.send(body(2))

    await settle(runtime)
    assert await shown(runtime) == [1, 3]


async def test_a_worker_gives_up_on_a_frozen_database_and_recovers_with_it(rig):
    runtime = await rig.running(1, database_timeout_seconds=1)

    with frozen(rig.postgres):
        await rig.send(body(2))
        await problem(runtime, "PostgreSQL has not answered for 0.3 seconds")
        await problem(runtime, "partition 0: PostgreSQL has not answered for 1 seconds")

    await settle(runtime)
    assert await shown(runtime) == [1, 3]


@pytest.mark.parametrize("step", ["decide", "project"])
async def test_a_fault_of_ours_stops_the_partition_and_is_never_a_rejection(rig, step):
    runtime = await rig.running(1)

    rig.toy.broken.add(step)
    await rig.send(body(2))
    await problem(runtime, "a fault in the")
    await eventually(lambda: rig.toy.decided > 3)
    assert not (await runtime.status()).ready
    assert len(await rig.logged()) == 1
    rig.toy.broken.clear()

    await settle(runtime)
    assert [event.balance for event in await rig.logged()] == [1, 3]


async def test_a_commit_whose_answer_is_lost_is_not_made_twice(rig, monkeypatch):
    runtime, commit = await rig.running(1), Writer.commit

    async def unanswered(writer, records):
        monkeypatch.setattr(Writer, "commit", commit)
        await commit(writer, records)
        raise ConnectionResetError

    monkeypatch.setattr(Writer, "commit", unanswered)
    await rig.send(body(2))

    await settle(runtime)
    assert [event.balance for event in await rig.logged()] == await shown(runtime) == [1, 3]


async def test_a_background_task_that_fails_is_shown_and_started_again(rig, monkeypatch):
    monkeypatch.setattr(runtime_module, "STEADY_SECONDS", 0.2)
    mended = asyncio.Event()

    async def clock(cluster, machine):
        if not mended.is_set():
            raise ConnectionRefusedError("no answer")
        await asyncio.Event().wait()

    runtime = rig.start(rig.toy.service(background=(clock,)))

    assert await problem(runtime, "clock") == "clock: ConnectionRefusedError: no answer"
    mended.set()
    await settle(runtime)


async def test_stopping_finishes_the_batch_in_hand_and_leaves_nothing_running(rig):
    before = asyncio.all_tasks()
    runtime = await rig.running()

    await rig.send(*[body(1, seconds=0.03)] * 10, linger_ms=50)
    await eventually(lambda: rig.toy.decided)
    await rig.stop(runtime)

    await eventually(lambda: asyncio.all_tasks() <= before)
    assert len(await rig.logged()) == rig.toy.decided
    async with rig.admin() as admin:  # It has left its group, so a successor need not wait.
        [answer] = await admin.describe_consumer_groups([f"haulage.{rig.events.topic}"])
    assert answer.to_object()["groups"][0]["members"] == []
