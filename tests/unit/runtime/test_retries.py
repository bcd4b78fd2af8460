"""What is said, and how long is waited, while something keeps failing."""

import asyncio

import asyncpg
import pytest
from aiokafka.errors import KafkaConnectionError
from sqlalchemy.exc import DBAPIError

from haulage_runtime import retries
from haulage_runtime.faults import Outage
from haulage_runtime.retries import Attempts, deadline, explain, within
from haulage_runtime.store.connections import engine


@pytest.mark.parametrize(
    ("error", "said"),
    [
        (KafkaConnectionError("no broker"), "Kafka: KafkaConnectionError: no broker"),
        (asyncpg.CannotConnectNowError("starting up"), "PostgreSQL: starting up"),
        (DBAPIError("SELECT $1", ["a secret"], Exception("disk full")), "PostgreSQL: disk full"),
        (ConnectionResetError("by a stranger"), "ConnectionResetError: by a stranger"),
        (TimeoutError(), "TimeoutError"),
    ],
)
def test_a_server_is_blamed_only_for_its_own_errors(error, said):
    assert explain(error) == said


async def test_waits_grow_with_the_length_of_the_trouble_and_start_again_after_it(monkeypatch):
    now, waits = [1000.0], []

    async def sleep(seconds):
        waits.append(seconds)

    monkeypatch.setattr(retries, "monotonic", lambda: now[0])
    monkeypatch.setattr(retries.asyncio, "sleep", sleep)
    attempts = Attempts("billing")
    for seconds in (0, 15, 3600):
        now[0] += seconds
        await attempts.failed(Outage("Kafka is away"))
    assert attempts.problem == "billing: Kafka is away"
    attempts.succeeded()
    await attempts.failed(Outage("Kafka is away"))

    assert waits == [0.1, 0.5, 3.0, 0.1]


async def test_a_deadline_names_the_server_that_was_silent():
    with pytest.raises(Outage, match=r"Kafka has not answered for 0\.01 seconds"):
        async with deadline("Kafka", 0.01):
            await asyncio.Event().wait()


async def test_work_that_hangs_while_tidying_up_does_not_hold_up_its_caller():
    thawed = asyncio.Event()

    async def frozen():
        try:
            await thawed.wait()
        finally:
            await thawed.wait()

    with pytest.raises(Outage, match="PostgreSQL has not answered"):
        await within("PostgreSQL", 0.01, frozen())
    thawed.set()


@pytest.mark.parametrize("password", ["s3cret/more", "more@s3cret", "s3cret?more"])
async def test_a_database_url_that_cannot_be_read_is_not_quoted(password):
    with pytest.raises(Outage, match="percent-encode") as raised:
        await engine(f"postgresql://user:{password}@127.0.0.1/haulage", "toy").connect()
    assert "s3cret" not in str(raised.value)
