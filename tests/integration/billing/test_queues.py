"""A service's connections to PostgreSQL, when there are more requests than connections."""

import asyncio
from contextlib import AsyncExitStack

import pytest
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from haulage_billing.service import SERVICE
from haulage_runtime.faults import Busy
from haulage_runtime.http.problems import problem_of, problem_response
from haulage_runtime.store import database as module
from haulage_runtime.store.database import DOWNLOADS, READERS, Database


@pytest.fixture
async def database(accounts, monkeypatch):
    monkeypatch.setattr(module, "QUEUE_SECONDS", 0.3)
    database = Database(accounts.url, SERVICE)
    yield database
    await database.close()


async def test_with_every_reader_taken_a_query_is_told_to_retry_and_health_is_good(database):
    async with AsyncExitStack() as taken:
        for _ in range(READERS):
            await taken.enter_async_context(database.snapshot())
        with pytest.raises(Busy, match="billing is busy") as refused:
            await taken.enter_async_context(database.snapshot())

        assert all(each.whole for each in await database.checkpoints())
        assert await database.time()
    answer = await problem_response(None, refused.value)
    assert (answer.status_code, answer.headers["retry-after"]) == (503, "5")


async def test_downloads_take_turns_and_leave_readers_for_pages(database):
    async with AsyncExitStack() as taken:
        for _ in range(DOWNLOADS):
            await taken.enter_async_context(database.turn_to_download())
            await taken.enter_async_context(database.snapshot())
        with pytest.raises(Busy, match="other downloads"):
            await taken.enter_async_context(database.turn_to_download())
        await taken.enter_async_context(database.snapshot())

    async def download():
        async with database.turn_to_download():
            await asyncio.sleep(0)
            return "done"

    assert await asyncio.gather(*(download() for _ in range(90))) == ["done"] * 90


async def test_postgresqls_full_disk_is_named(database):
    with pytest.raises(DBAPIError) as failed:
        async with database.snapshot() as connection:
            await connection.execute(text("DO $$ BEGIN RAISE disk_full; END $$"))

    problem = problem_of(failed.value)
    assert (problem.status, problem.detail[:25]) == (503, "PostgreSQL's disk is full")
