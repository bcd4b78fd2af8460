"""Metering and billing on real PostgreSQL, driven one batch or one step at a time."""

import asyncio
from contextlib import AsyncExitStack
from itertools import groupby

from sqlalchemy import select

from haulage_billing import service as billing
from haulage_billing.statements.invoices.rows import invoice_rows
from haulage_billing.tables import charges, invoices
from haulage_contracts import manual_charges
from haulage_contracts.cluster import partition_of
from haulage_contracts.heating_values import HeatingValuesChanged
from haulage_contracts.invoices import InvoicesIssued, RunInvoices
from haulage_contracts.ledger import LedgerPosted
from haulage_contracts.schedules import ScheduleDecided
from haulage_metering import service as metering
from haulage_runtime.events import Cause
from haulage_runtime.store.tables import live
from tests.integration.billing.projection import PARTITIONS, Projection

MOST_STEPS = 1000
FROM_TARIFFS = ScheduleDecided, HeatingValuesChanged


class Accounts:
    """Its methods block, so that tests and Hypothesis need no event loop."""

    def __init__(self, url):
        self.url = url
        self.metering = Projection(url, metering.SERVICE)
        self.billing = Projection(url, billing.SERVICE)
        self._runner, self._closing = asyncio.Runner(), AsyncExitStack()
        self._run = self._runner.run

    def __enter__(self):
        self._run(self.metering.open(self._closing))
        self._run(self.billing.open(self._closing))
        return self

    def __exit__(self, *_):
        self._run(self._closing.aclose())
        self._runner.close()

    def empty(self):
        self._run(self.metering.empty())
        self._run(self.billing.empty())

    def send(self, *messages, source=None):
        """Meters and bills submissions, and notes `ScheduleDecided`s. Rebilling is left waiting."""
        cause = Cause(originsource=source)
        for is_version, group in groupby(messages, lambda each: isinstance(each, FROM_TARIFFS)):
            batch = list(group)
            for partition in range(PARTITIONS):
                own = [m for m in batch if is_version or _partition(m) == partition]
                if own:
                    metered = self._meter(partition, own, cause)
                    inputs = [*own, *metered] if is_version else metered
                    self._run(self.billing.decide(billing.LEDGER, partition, inputs, cause))

    def step(self, partition):
        """Takes one step of the rebill walk, and gives its events. At the end there are none."""
        return self._run(self.billing.step(billing.LEDGER, partition))

    def rebill(self):
        """Walks each partition to its end, and gives the steps."""
        return [s for n in range(PARTITIONS) for s in _steps(lambda n=n: self.step(n))]

    def settle(self, *messages):
        self.send(*messages)
        return self.rebill()

    def state(self, *requests, source=None):
        """Decides requests for statements as one batch, and gives the events."""
        cause = Cause(originsource=source)
        events = self._run(self.billing.decide(billing.STATEMENTS, 0, requests, cause))
        if manual := [each for each in events if isinstance(each, manual_charges.EVENTS)]:
            for partition in range(PARTITIONS):
                self._run(self.billing.decide(billing.LEDGER, partition, manual, cause))
        return events

    def invoice(self, up_to, issued_on="2019-01-10", **more):
        """Runs invoices, and gives those that were issued."""
        events = self.state(RunInvoices(up_to=up_to, issued_on=issued_on, **more))
        return [each for e in events if type(e) is InvoicesIssued for each in e.invoices]

    def rows(self, invoice):
        async def read(database):
            run = await database.scalar(select(invoices.c.run).filter_by(number=invoice.number))
            return [row async for part in invoice_rows(database, invoice, run) for row in part]

        return self.ask(read)

    def standing(self):
        """Gives the table's rows for the charges that stand, by account and day."""
        query = select(charges).where(live(charges)).order_by("account", "first_day", "usage")
        return self.ask(lambda database: database.execute(query)).all()

    def ask(self, question, service=None):
        """Awaits `question(database)` in a transaction on a schema: billing's, unless given."""
        database = (service or self.billing).database

        async def asked():
            async with database.begin():
                return await question(database)

        return self._run(asked())

    @property
    def net_cents(self):
        """Every charge in the log, less every reversal."""
        posted = [e.data for _, e in self.billing.log if type(e.data) is LedgerPosted]
        return sum(each.amount_cents for p in posted for each in (*p.charges, *p.reversals))

    def rebuild(self):
        self._run(self.billing.rebuild())

    def faults(self):
        """Gives what `verify` would find wrong with the charges and the invoices."""
        auditors = [billing.LEDGER.auditor() for _ in range(PARTITIONS)]
        ledger = (logged for stream, logged in self.billing.log if stream is billing.LEDGER)
        found = [auditors[logged.partition](logged) for logged in ledger]
        return list(filter(None, [*found, self.ask(billing.SERVICE.reconcile)]))

    def _meter(self, partition, messages, cause):
        stream = metering.METERING
        events = self._run(self.metering.decide(stream, partition, messages, cause))
        if any(isinstance(event, stream.chore.after) for event in events):
            steps = _steps(lambda: self._run(self.metering.step(stream, partition)))
            events += [event for step in steps for event in step]
        return events


def _partition(message):
    return partition_of(message.key, PARTITIONS)


def _steps(take):
    for _ in range(MOST_STEPS):
        if not (events := take()):
            return
        yield events
    raise AssertionError(f"a chore has not ended after {MOST_STEPS} steps")
