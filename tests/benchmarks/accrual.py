"""Times the services' steps of an accrual on real PostgreSQL, with no Kafka and no HTTP.

It bills 200 of the demo's points for a year, and copies their rows up to the size that is given.
"""

import os
import sys
import time
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from haulage_billing.accrual.routes import price_gas, show_accrual
from haulage_cli.demo.network import sites
from haulage_contracts.api.estimates import WithDegreeDays
from haulage_contracts.submissions import ReadSubmitted
from haulage_local.postgres import Postgres
from haulage_metering.estimates.routes import unread_gas
from haulage_runtime.store.database import driver
from tests.benchmarks.estimates import WEATHER, point_of, two_years
from tests.integration.billing.accounts import Accounts
from tests.integration.billing.messages import version

ORIGINALS, READ_FROM, DAY = 200, date(2018, 1, 1), date(2019, 6, 30)


def bill_originals(accounts):
    """Each point has its last read withheld, and just over a year of reads before it."""
    accounts.settle(version(), version(like="jgn-2015-16"))
    originals = list(sites(ORIGINALS))
    for site in originals:
        reads = [r for r in two_years(site)[:-1] if r[0].last_day >= READ_FROM]
        sent = [
            ReadSubmitted(mirn=site.mirn, **days._asdict(), energy_mj=mj, type=type)
            for days, mj, type in reads
        ]
        accounts.send(point_of(site, reads[0][0].first_day), *sent)
    return [site.mirn for site in originals]


async def copy_rows(database, tables, originals, points):
    connection = await driver(database)
    mirns = (f"52{10_000_000 + number}" for number in range(ORIGINALS, points))
    copies = (
        (originals[number % ORIGINALS], mirn, int(mirn, 36).to_bytes(8, "little"))
        for number, mirn in enumerate(mirns)
    )
    await connection.execute(
        'CREATE TEMP TABLE copies (old text COLLATE "C", new text, site bytea)'
    )
    await connection.copy_records_to_table("copies", records=copies)
    await connection.execute("ANALYZE copies")
    for table, key in tables.items():
        changed = {key: "new", "packed": "overlay(packed PLACING site FROM 1)"}
        names = (await connection.fetchrow(f"SELECT * FROM {table}")).keys()
        columns = ", ".join(changed.get(name, f'"{name}"') for name in names)
        await connection.execute(
            f"INSERT INTO {table} SELECT {columns} FROM copies JOIN {table} ON {key} = old"
        )
        await connection.execute(f"ANALYZE {table}")


async def backend_of(database):
    """Keeps each query in one process, whose CPU can then be counted, and returns its id."""
    connection = await driver(database)
    await connection.execute("SET max_parallel_workers_per_gather = 0")
    return connection.get_server_pid()


def clocks(backends):
    """Returns the wall time, Python's CPU and PostgreSQL's CPU. The last needs Linux."""
    stats = (Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split() for pid in backends)
    ticks = sum(int(stat[11]) + int(stat[12]) for stat in stats)
    return time.perf_counter(), time.process_time(), ticks / os.sysconf("SC_CLK_TCK")


@contextmanager
def timed(step, backends):
    before = clocks(backends)
    yield
    wall, python, postgres = (now - was for now, was in zip(clocks(backends), before, strict=True))
    print(f"{step}: {wall:.2f} s. CPU: Python {python:.2f} s, PostgreSQL {postgres:.2f} s")


def measure(accounts, points):
    originals = bill_originals(accounts)
    metered = {"records": "mirn", "coverage": "mirn"}
    accounts.ask(lambda db: copy_rows(db, metered, originals, points), accounts.metering)
    accounts.ask(lambda db: copy_rows(db, {"charges": "account"}, originals, points))
    question = WithDegreeDays(asked={"last_day": DAY}, degree_days=WEATHER)
    backends = [accounts.ask(backend_of, each) for each in (accounts.metering, accounts.billing)]
    for _ in range(2):
        with timed("Estimating", backends):
            gas = accounts.ask(lambda db: unread_gas(db, question), accounts.metering)
        with timed("Pricing", backends):
            priced = accounts.ask(lambda db, gas=gas: price_gas(db, gas.groups))
        with timed("The ledger", backends):
            found = accounts.ask(lambda db, priced=priced: show_accrual(db, priced.earned, DAY))
    print({each.method: each.periods for each in gas.methods}, found.total)


def main(points):
    with TemporaryDirectory() as folder:
        postgres = Postgres(Path(folder) / "postgres")
        postgres.start()
        try:
            postgres.wait_ready()
            with Accounts(postgres.url) as accounts:
                measure(accounts, points)
        finally:
            postgres.stop()


if __name__ == "__main__":
    main(int(sys.argv[1]))
