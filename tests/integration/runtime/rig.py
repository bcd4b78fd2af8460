"""Runs the toy service in this process, and meddles with its log and its tables."""

import asyncio
import inspect
from contextlib import asynccontextmanager, suppress
from time import monotonic

import asyncpg
from aiokafka import AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, NewTopic, RecordsToDelete
from sqlalchemy import select

from haulage_runtime.faults import NotReady
from haulage_runtime.kafka.log import Log
from haulage_runtime.kafka.topics import Topics, create_topics
from haulage_runtime.runtime import Runtime
from haulage_runtime.settings import Settings
from tests.unit.runtime.toy import Toy, balances, body


async def eventually(check, seconds=90):
    """The first true answer."""
    deadline, answer = monotonic() + seconds, None
    while not answer:
        assert monotonic() < deadline, f"it never happened: {inspect.getsource(check)}"
        await asyncio.sleep(0.02)
        answer = check()
        answer = await answer if inspect.isawaitable(answer) else answer
    return answer


async def problem(runtime, words):
    """Waits until the service gives a problem with these words in it."""
    deadline = monotonic() + 90
    while True:
        problems = (await runtime.status()).problems
        if found := next((each for each in problems if words in each), None):
            return found
        assert monotonic() < deadline, problems
        await asyncio.sleep(0.02)


async def settle(runtime):
    deadline = monotonic() + 90
    while not ((status := await runtime.status()).ready and status.lag == 0):
        assert monotonic() < deadline, status
        await asyncio.sleep(0.02)


async def shown(runtime):
    """What a query is told: every balance so far, or None for "not ready"."""
    with suppress(NotReady):
        async with runtime.database.snapshot() as database:
            return list(await database.scalars(select(balances.c.balance).order_by("balance")))


class Rig:
    def __init__(self, kafka, postgres):
        self.kafka, self.postgres, self.toy = kafka, postgres, Toy()
        self.inbox = TopicPartition(self.toy.inbox.name, 0)
        self.events = TopicPartition(self.toy.events.name, 0)
        self.writer_id = f"haulage.{self.toy.events.name}.0"
        self.log = Log(self.settings())
        self.tasks = {}

    def settings(self, **changes):
        usual = {"kafka": self.kafka.address, "database_url": self.postgres.url, "partitions": 1}
        return Settings(**usual | changes, service_token="x" * 16)

    def start(self, service=None, **settings):
        runtime = Runtime(service or self.toy.service(), self.settings(**settings))
        self.tasks[runtime] = asyncio.create_task(runtime.run())
        return runtime

    async def running(self, *amounts, **settings):
        """A service that has added these amounts."""
        await create_topics(self.toy.service(), self.settings(**settings))
        await self.send(*map(body, amounts))
        runtime = self.start(**settings)
        await settle(runtime)
        return runtime

    async def stop(self, runtime):
        task = self.tasks.pop(runtime)
        task.cancel()
        assert (await asyncio.wait([task], timeout=60))[0], "it did not stop"

    async def close(self):
        await asyncio.gather(*map(self.stop, list(self.tasks)), self.log.close())

    async def send(self, *bodies, to=None, **options):
        topic, partition = to or self.inbox
        async with AIOKafkaProducer(bootstrap_servers=self.kafka.address, **options) as producer:
            sends = [await producer.send(topic, each, partition=partition) for each in bodies]
            await asyncio.gather(*sends)

    async def logged(self, place=None):
        """The data of each committed event."""
        batches = self.log.scan(place or self.events)
        return [self.toy.events.decode(r.value).data async for batch in batches for r in batch]

    async def end(self):
        return (await self.log.ends([self.events]))[self.events]

    async def sql(self, statement):
        connection = await asyncpg.connect(self.postgres.url)
        try:
            await connection.execute(f"SET search_path = {self.toy.name}; {statement}")
        finally:
            await connection.close()

    @asynccontextmanager
    async def admin(self):
        admin = AIOKafkaAdminClient(bootstrap_servers=self.kafka.address)
        await admin.start()
        try:
            yield admin
        finally:
            await admin.close()

    async def make_topic(self, topic, settings, partitions=1):
        async with self.admin() as admin, Topics(self.settings()) as topics:
            await admin.create_topics([NewTopic(topic.name, partitions, 1, topic_configs=settings)])
            await eventually(lambda: topics.partitions([topic]))

    async def cut_start(self, place):
        async with self.admin() as admin:
            await admin.delete_records({place: RecordsToDelete(before_offset=1)})

    async def empty(self, topic):
        async with self.admin() as admin, Topics(self.settings()) as topics:
            await admin.delete_topics([topic.name])
            await topics.create(topic, 1, 1)
