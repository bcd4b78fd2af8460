"""A made-up seasonal network and ATCO, from reads to invoices, quantities and next year's prices.

The amounts are model-computed. The autumn read is 200 MJ a day, over three seasons.
"""

import csv
import io
from contextlib import asynccontextmanager
from datetime import UTC, date, datetime
from decimal import Decimal
from types import SimpleNamespace

import pytest

from haulage_billing.replay.results import summary_of
from haulage_billing.replay.run import replay
from haulage_contracts.api.replay import ReplayRequest
from haulage_contracts.quantities import StateQuantities
from haulage_contracts.schedules import ScheduleDecided
from haulage_contracts.submissions import OrderSubmitted
from haulage_files.exports.invoices import write_invoice
from tests.integration.billing.messages import mirns, point, read, version
from tests.unit.rating.examples import SEASONAL, SEASONAL_TEXT

HOME, *SITES = mirns(6)
AUTUMN, YEAR = ("2026-04-21", "2026-06-20"), ("2026-01-01", "2026-12-31")


@pytest.fixture
def accounts(accounts):
    """The year is over, so its reads are not in the future."""
    accounts.metering.now = accounts.billing.now = datetime(2027, 1, 11, tzinfo=UTC)
    return accounts


@pytest.fixture
def seasonal(accounts):
    accounts.settle(
        ScheduleDecided(version=SEASONAL.version, standing="approved", text=SEASONAL_TEXT),
        point(HOME, YEAR[0], network="seasonal", tariff_class="Home", cycle="two-monthly"),
        read(HOME, AUTUMN, 12_200),
    )
    return accounts


def tariff_v(accounts):
    [invoice], target = accounts.invoice(YEAR[1], "2027-01-11"), io.BytesIO()
    write_invoice("aemo", invoice, accounts.rows(invoice), target)
    columns = "Variable_Peak", "Variable_Off_Peak", "Fixed_Charge", "Total"
    rows = csv.DictReader(io.StringIO(target.getvalue().decode()))
    return [tuple(row[name] for name in columns) for row in rows]


def replayed(accounts, **asked):
    async def run(database):
        @asynccontextmanager
        async def snapshot():
            yield database

        projection = SimpleNamespace(snapshot=snapshot)
        return summary_of(await replay(projection, ReplayRequest(**asked), lambda *_: None))

    return accounts.ask(run)


def test_peak_gas_is_invoiced_apart_and_a_cancel_takes_it_back(seasonal):
    assert tariff_v(seasonal) == [("30.00", "51.30", "17.08", "98.38")]

    seasonal.send(read(HOME, AUTUMN, 6100))
    seasonal.rebuild()

    assert tariff_v(seasonal) == [
        ("-30.00", "-51.30", "-17.08", "-98.38"),
        ("18.00", "31.80", "17.08", "66.88"),
    ]
    assert seasonal.faults() == []


def test_a_replay_shows_each_season_as_a_component(seasonal):
    dearer = SEASONAL_TEXT.replace("[9.0000, 6.0000", "[10.0000, 6.0000")

    found = replayed(seasonal, text=dearer)

    assert {each.name: (each.billed, each.replayed) for each in found.by_component} == {
        "fixed": ("15.25", "15.25"),
        "reading": ("1.83", "1.83"),
        "throughput@off-peak": ("11.00", "11.00"),
        "throughput@shoulder": ("40.30", "40.30"),
        "throughput@peak": ("30.00", "32.00"),
    }


def test_a_replay_of_a_longer_peak_moves_gas_between_the_seasons(seasonal):
    found = replayed(seasonal, text=SEASONAL_TEXT.replace("1 June", "22 May"))

    moved = {c.name: c.difference for c in found.by_component if Decimal(c.difference)}
    assert moved == {"throughput@peak": "15.00", "throughput@shoulder": "-13.00"}


def test_each_seasons_blocks_are_quantities_of_their_own(seasonal):
    [stated] = seasonal.state(StateQuantities(network="seasonal", year="2026"))

    sold = {each.component: sum(each.quarters) for each in stated.quantities}
    assert {key: sold[key] for key in sold if key.endswith(".1")} == {
        "throughput@off-peak.1": 1,
        "throughput@shoulder.1": Decimal("3.1"),
        "throughput@peak.1": 2,
    }
    assert (stated.revenue_cents, round(sold["reading.two_monthly"] * 365)) == (9838, 61)


def test_a_fee_that_ends_charges_is_held_until_its_order_says_so(seasonal):
    cut_off = {"mirn": HOME, "order": "SO-1", "service": "street-cut-off", "day": "2026-06-01"}
    seasonal.send(OrderSubmitted(**cut_off))
    gas, fee = seasonal.standing()
    assert (gas.amount_cents, fee.amount_cents) == (9838, 0)
    assert "send the order again with ends_charges" in fee.held
    assert replayed(seasonal, network="seasonal").held.replayed == "0.00"

    seasonal.send(OrderSubmitted(**cut_off, ends_charges=True))

    gas, fee = seasonal.standing()
    assert (gas.last_day, gas.peak_cents, fee.amount_cents) == (date(2026, 5, 31), None, 95_000)
    assert seasonal.faults() == []


def test_atcos_five_classes_are_billed_replayed_and_counted_from_the_bundled_file(accounts):
    gj = {"A1": 100_000, "A2": 25_000, "B1": 6000, "B2": 200, "B3": 14}
    accounts.settle(version(like="atco-2026"))
    for mirn, name in zip(SITES, gj, strict=True):
        facts = {"mhq_gj": 40, "distance_km": "12.3"} if name == "A1" else {}
        accounts.send(
            point(mirn, YEAR[0], network="atco", tariff_class=name, **facts),
            read(mirn, YEAR, gj[name] * 1000),
        )

    rows = tariff_v(accounts)
    again = replayed(accounts, network="atco")
    [stated] = accounts.state(StateQuantities(network="atco", year="2026"))

    assert rows == [
        ("0.00", "50704.70", "147312.45", "198017.15"),
        ("0.00", "49150.00", "28190.01", "77340.01"),
        ("0.00", "31700.00", "1425.97", "33125.97"),
        ("0.00", "1445.04", "357.85", "1802.89"),
        ("0.00", "85.82", "177.04", "262.86"),
    ]
    assert (again.sites, again.replayed, again.difference) == (5, "310548.88", "0.00")
    a1 = {q.component: (sum(q.quarters), q.unit) for q in stated.quantities if q.tariff == "A1"}
    assert a1["capacity.2"] == (92, "$/GJ of MHQ/km/year")
    assert a1["throughput.2"] == (230_000, "$/GJ/km")
    assert accounts.faults() == []
