"""The smallest service: it adds amounts to accounts. Each use gets topics of its own."""

import os
import time
from dataclasses import dataclass, field
from uuid import uuid4

from fastapi import APIRouter
from sqlalchemy import BigInteger, Column, MetaData, Text, func, select

from haulage_contracts.envelope import Message, enclose
from haulage_contracts.inputs import InputForwarded, InputRejected, InputRepeated
from haulage_contracts.topics import Topic
from haulage_runtime.faults import Refusal
from haulage_runtime.store.tables import history_table
from haulage_runtime.stream import Service, Stream


class Add(Message):
    TYPE = "toy.add.v1"

    account: str = "a"
    amount: int
    padding: int = 0
    seconds: float = 0

    @property
    def key(self):
        return self.account


class Pay(Add):
    TYPE = "toy.pay.v1"
    IS_COMMAND = True


class Added(Message):
    TYPE = "toy.added.v1"

    account: str
    balance: int
    padding: str = ""


TABLES = MetaData()
balances = history_table("balances", TABLES, Column("account", Text), Column("balance", BigInteger))


def body(amount, **more):
    sent = enclose(Add(amount=amount, **more), "/test", uuid4().hex)
    return sent.model_dump_json(serialize_as_any=True).encode()


def command(amount, id, **attributes):
    sent = enclose(Pay(amount=amount), "/test", id).model_copy(update=attributes)
    return sent.model_dump_json(serialize_as_any=True).encode()


@dataclass
class Toy:
    """`broken` names the steps that have a fault of ours: "decide" and "project"."""

    name: str = field(default_factory=lambda: f"toy_{uuid4().hex[:8]}")
    broken: set = field(default_factory=set)
    decided: int = 0
    largest_batch: int = 0

    def __post_init__(self):
        self.inbox = Topic(f"{self.name}.inbox", "", (Add, Pay), partitioned=True)
        events = (Added, InputRejected, InputRepeated, InputForwarded)
        self.events = Topic(f"{self.name}.events", "", events, partitioned=True)

    def service(self, **options):
        stream = Stream(self.events, self.inbox, self.open_decider, self.project)
        return Service(self.name, (stream,), TABLES, APIRouter(), **options)

    async def open_decider(self, database, partition, inputs):
        self.largest_batch = max(self.largest_batch, len(inputs))
        query = select(balances.c.account, func.max(balances.c.balance))
        return Decider(self, dict((await database.execute(query.group_by("account"))).all()))

    def project(self, entry, rows):
        if "project" in self.broken:
            raise ZeroDivisionError("a fault in the fold")
        if isinstance(entry.data, Added):
            rows.add(balances, entry, entry.data.account, entry.data.balance)


@dataclass
class Decider:
    toy: Toy
    balances: dict = field(default_factory=dict)

    def decide(self, given):
        add = given.data
        self.toy.decided += 1
        if "decide" in self.toy.broken:
            raise KeyError("a fault in the rules")
        if add.amount < 0:
            raise Refusal("an amount cannot be negative")
        if add.amount == 0:
            return []
        time.sleep(add.seconds)
        balance = self.balances[add.account] = self.balances.get(add.account, 0) + add.amount
        padding = os.urandom(min(add.padding, 2_500_000) // 2).hex()  # Too random to compress much.
        return [Added(account=add.account, balance=balance, padding=padding.ljust(add.padding))]
