"""Creates a service's topics, and refuses any that could lose a record."""

import asyncio
from collections.abc import Iterable
from typing import Any

from aiokafka.admin import AIOKafkaAdminClient, NewTopic
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType
from aiokafka.errors import TopicAlreadyExistsError, for_code

from haulage_contracts.cluster import Cluster
from haulage_contracts.topics import Topic
from haulage_runtime.faults import LogFault, NotReady
from haulage_runtime.kafka.log import DEADLINE_SECONDS
from haulage_runtime.retries import deadline
from haulage_runtime.settings import Settings
from haulage_runtime.stream import Service

KEEP_FOR_EVER = {
    "cleanup.policy": "delete",
    "retention.ms": "-1",
    "retention.bytes": "-1",
    "unclean.leader.election.enable": "false",
}
SAFE_REPLICAS = 3


class Topics:
    """An admin client that checks what aiokafka's only reports."""

    def __init__(self, cluster: Cluster) -> None:
        self._admin = AIOKafkaAdminClient(**cluster.client_options())
        self._largest_bytes = cluster.kafka_max_message_bytes

    async def __aenter__(self) -> "Topics":
        try:
            async with deadline("Kafka", DEADLINE_SECONDS):
                await self._admin.start()
        except BaseException:
            await self._admin.close()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._admin.close()

    async def partitions(self, topics: Iterable[Topic]) -> dict[str, int]:
        """Partition counts of those that exist."""
        found = await self._describe()
        return {topic.name: len(found[topic.name]) for topic in topics if found.get(topic.name)}

    async def create(self, topic: Topic, partitions: int, replication_factor: int) -> None:
        """A factor of -1 means a copy on each broker, up to three. Kafka's own default is one."""
        if replication_factor == -1:
            brokers = (await self._admin.describe_cluster())["brokers"]
            replication_factor = min(len(brokers), SAFE_REPLICAS)
        settings = KEEP_FOR_EVER | {"min.insync.replicas": str(replication_factor // 2 + 1)}
        if not topic.is_inbox:
            settings["max.message.bytes"] = str(self._largest_bytes)
        new = NewTopic(topic.name, partitions, replication_factor, topic_configs=settings)
        for _, code, *detail in (await self._admin.create_topics([new])).topic_errors:
            if code not in (0, TopicAlreadyExistsError.errno):
                raise for_code(code)(f"cannot create {topic.name}: {detail}")
        async with deadline("Kafka", DEADLINE_SECONDS):
            while not await self.partitions([topic]):  # noqa: ASYNC110
                await asyncio.sleep(0.05)

    async def check_retention(self, topic: Topic) -> None:
        """Raises `LogFault` if the topic could lose a record that Kafka has acknowledged."""
        resource = ConfigResource(ConfigResourceType.TOPIC, topic.name)
        settings = {
            entry[0]: entry[1]
            for response in await self._admin.describe_configs([resource])
            for described in response.resources
            for entry in described[4]
        }
        needs = dict(KEEP_FOR_EVER)
        if settings.get("min.insync.replicas") == "1":
            partitions = (await self._describe()).get(topic.name, [])
            if any(len(each["replicas"]) >= SAFE_REPLICAS for each in partitions):
                needs["min.insync.replicas"] = "2"
        for name, needed in needs.items():
            if name not in settings:  # An empty answer is not a safe topic.
                raise NotReady(f"Kafka has not yet said what {name} is for {topic.name}")
            if settings[name] != needed:
                raise LogFault(
                    f"topic {topic.name} has {name}={settings[name]}, so Kafka would discard "
                    f"records. The log is the only record: set {name}={needed}"
                )
        if topic.is_inbox:
            return
        if int(limit := settings["max.message.bytes"]) < self._largest_bytes:
            raise LogFault(
                f"topic {topic.name} has max.message.bytes={limit}, so a large event would stop "
                f"its partition: set max.message.bytes={self._largest_bytes}, or lower "
                "HAULAGE_KAFKA_MAX_MESSAGE_BYTES to match it"
            )

    async def _describe(self) -> dict[str, list[Any]]:
        # Asking for a topic by name makes most brokers create it, to keep records for a week.
        return {each["topic"]: each["partitions"] for each in await self._admin.describe_topics()}


def topics_of(service: Service) -> list[Topic]:
    return list(dict.fromkeys(t for s in service.streams for t in (s.source, *s.follows, s.events)))


async def create_topics(service: Service, settings: Settings) -> None:
    """Creates those of a service's own that are missing, and that it can size yet."""
    used = topics_of(service)
    async with Topics(settings) as topics:
        found = await topics.partitions(used)
        wanted = {t.name: settings.partitions if t.partitioned else 1 for t in used if t.is_inbox}
        wanted |= found
        for stream in service.streams:
            if stream.source.name in wanted:
                wanted.setdefault(stream.events.name, wanted[stream.source.name])
        for topic in used:
            if topic.service == service.name and topic.name in wanted.keys() - found.keys():
                await topics.create(topic, wanted[topic.name], settings.replication_factor)


async def check_topics(service: Service, cluster: Cluster) -> dict[str, int]:
    """The partition count of each topic that a service uses, once all are there and safe."""
    used = topics_of(service)
    async with Topics(cluster) as topics:
        counts = await topics.partitions(used)
        # Others' first, since a topic of events is not made until its source is there.
        for topic in sorted(used, key=lambda topic: topic.service == service.name):
            if topic.name not in counts:
                maker = "Kafka" if topic.service == service.name else f"the {topic.service} service"
                raise NotReady(f"waiting for {maker} to make {topic.name}")
        for topic in used:
            await topics.check_retention(topic)
            if not topic.partitioned and counts[topic.name] != 1:
                raise LogFault(f"{topic.name} must have one partition, to keep its order")
    for stream in service.streams:
        if counts[stream.source.name] != counts[stream.events.name]:
            raise LogFault(
                f"{stream.source.name} and {stream.events.name} must have the same number "
                "of partitions"
            )
    return counts
