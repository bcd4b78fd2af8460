"""How far each partition has been folded. It is saved in the transaction that saves the rows."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    DateTime,
    MetaData,
    SmallInteger,
    Table,
    Text,
    bindparam,
    select,
    update,
)
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_runtime.faults import NotReady

_EPOCH = datetime.fromtimestamp(0, UTC)

checkpoints = Table(
    "checkpoints",
    MetaData(),
    Column("topic", Text, primary_key=True),
    Column("partition", SmallInteger, primary_key=True),
    Column("sequence", BigInteger, nullable=False),
    Column("offset", BigInteger, nullable=False),
    Column("time", DateTime(timezone=True), nullable=False),
    Column("inputs", JSON, nullable=False),
    Column("whole", Boolean, nullable=False),
    Column("busy", Boolean, nullable=False),
    Column("generation", Text, nullable=False),
)


@dataclass(frozen=True)
class Checkpoint:
    topic: str
    partition: int
    generation: str
    """Changes each time the projection is dropped."""
    sequence: int = 0
    offset: int = -1
    """Where the event with that sequence number is."""
    time: datetime = _EPOCH
    inputs: Mapping[str, int] = field(default_factory=dict)
    """The next offset to read, by topic."""
    whole: bool = False
    """False while the fold is catching up with the log, when it must not be shown."""
    busy: bool = False
    """A chore may have steps left."""


class Superseded(NotReady):
    """The projection was dropped, restored or advanced by someone else."""


_IS_EXPECTED = (
    checkpoints.c.topic == bindparam("was_topic"),
    checkpoints.c.partition == bindparam("was_partition"),
    checkpoints.c.sequence == bindparam("was_sequence"),
    checkpoints.c.generation == bindparam("was_generation"),
)
_FIND = select(checkpoints.c.sequence).where(*_IS_EXPECTED)
_MOVE = update(checkpoints).where(*_IS_EXPECTED)


def _expected(was: Checkpoint) -> dict[str, object]:
    return {f"was_{n}": getattr(was, n) for n in ("topic", "partition", "sequence", "generation")}


async def load_checkpoints(database: AsyncConnection) -> list[Checkpoint]:
    found = await database.execute(select(checkpoints).order_by(*checkpoints.primary_key))
    return [Checkpoint(**row) for row in found.mappings()]


async def confirm(database: AsyncConnection, expected: Checkpoint) -> None:
    if (await database.execute(_FIND, _expected(expected))).first() is None:
        raise Superseded("the projection changed under its writer")


async def move(database: AsyncConnection, was: Checkpoint, now: Checkpoint) -> None:
    """A compare-and-set, since Kafka's fence does not reach PostgreSQL."""
    if (await database.execute(_MOVE, _expected(was) | asdict(now))).rowcount != 1:
        raise Superseded("the projection changed under its writer")
