"""What a retailer or a shipper is told of a charge, and how a rebill links to what it replaced."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from haulage_billing.views.explain import explanation
from haulage_contracts.ledger import charge_id
from haulage_contracts.submissions import ReadSubmitted
from tests.integration.billing.messages import DEARER, JULY, mirns, point, read, version
from tests.unit.transmission.examples import injected, withdrawn
from tests.unit.transmission.test_metering_shippers import volume

[MIRN] = mirns(1)
DAILY = {"tariff_class": "DC-3", "cycle": "daily", "cd_gj": 100, "runs": "single", "mhq_gj": 10}
TRANSFER = point(MIRN, "2018-07-04", retailer="B")
DAILY_TRANSFER = point(MIRN, "2018-07-04", retailer="B", **DAILY)


def explain(accounts, charge, retailer=None, as_at=None):
    if not isinstance(charge, str):
        charge = charge_id(charge.account, charge.usage, charge.edition)
    return accounts.ask(lambda database: explanation(database, charge, retailer, as_at))


def days(peaks, first_day=date(2018, 7, 1)):
    """A read for each day, with its peak in one hour and no gas in the others."""
    return [
        ReadSubmitted(mirn=MIRN, first_day=day, last_day=day, hourly_mj=[peak] + [0] * 23)
        for day, peak in ((first_day + timedelta(n), peak) for n, peak in enumerate(peaks))
    ]


def names(bills):
    return [bill.charge for bill in bills]


@pytest.fixture(autouse=True)
def schedule(accounts):
    accounts.settle(version())


def test_after_a_transfer_each_retailer_is_told_only_its_own_share_of_a_read(accounts):
    accounts.send(point(MIRN), TRANSFER, read(MIRN, energy_mj=32_000))
    old, new = accounts.standing()

    reads = [explain(accounts, *asked).usage.read for asked in ((old, "A"), (new, "B"), (old,))]

    assert [(str(r.first_day), str(r.last_day), r.energy_mj) for r in reads] == [
        ("2018-07-01", "2018-07-03", 3000),
        ("2018-07-04", "2018-08-01", 29_000),
        (*JULY, 32_000),
    ]
    assert explain(accounts, new, "A") is None


def test_a_retailer_is_told_the_whole_of_a_read_that_is_all_its_own(accounts):
    accounts.send(point(MIRN), point(MIRN, "2018-07-04", customer="C2"), read(MIRN))
    first, _ = accounts.standing()

    assert explain(accounts, first, "A").usage == explain(accounts, first).usage


def test_after_a_transfer_each_retailer_is_told_only_its_own_days(accounts):
    accounts.send(point(MIRN, **DAILY), DAILY_TRANSFER, *days([101, 102, 103] + [900] * 28))
    old, new = accounts.standing()

    assert explain(accounts, old, "A").usage.read.daily_mj == (101, 102, 103)
    assert explain(accounts, old, "A").usage.read.energy_mj == 306
    assert explain(accounts, new, "B").usage.read.daily_mj == (900,) * 28
    assert len(explain(accounts, old).usage.read.daily_mj) == 31


@pytest.mark.parametrize(("old", "new"), [(100, 900), (900, 100)])
def test_an_invoice_gives_no_highest_hour_of_another_retailers_days(accounts, old, new):
    accounts.send(point(MIRN, **DAILY), DAILY_TRANSFER, *days([old] * 3 + [new] * 59))

    hours = {
        invoice.retailer: [(r.highest_hour_mj, r.highest_hour_of_year_mj) for r in rows]
        for invoice in accounts.invoice("2018-08-31")
        for rows in [accounts.rows(invoice)]
    }

    assert hours == {"A": [(old, old)], "B": [(new, new)] * 2}


def test_a_backdated_transfer_takes_the_days_off_the_old_charge_as_at_any_time(accounts):
    accounts.send(point(MIRN, **DAILY), *days([100] * 3 + [900] * 28))
    [whole], before = accounts.standing(), accounts.billing.now
    accounts.send(DAILY_TRANSFER)

    for as_at in (None, before):
        told = explain(accounts, whole, "A", as_at)
        assert (told.usage.read.daily_mj, told.gj) == (None, "25.500")


def test_a_rebill_links_both_ways_and_only_to_what_the_caller_may_open(accounts):
    accounts.send(point(MIRN), read(MIRN))
    [whole], before = accounts.standing(), accounts.billing.now
    accounts.send(TRANSFER)
    old, kept, moved = (explain(accounts, each) for each in (whole, *accounts.standing()))

    assert names(old.replaced_by) == names(moved.rebill.charged) == [kept.charge, moved.charge]
    assert (moved.replaces, names(moved.rebill.reversed)) == (old.charge, [old.charge])
    assert Decimal(moved.rebill.net) == Decimal(accounts.net_cents - 8969) / 100
    assert explain(accounts, whole, as_at=before).replaced_by == []

    assert names(explain(accounts, whole, "A").replaced_by) == [kept.charge]
    own = explain(accounts, kept.charge, "A")
    assert (own.replaces, names(own.rebill.charged)) == (old.charge, [kept.charge])
    assert Decimal(own.rebill.net) == Decimal(kept.amount) - Decimal("89.69")
    theirs = explain(accounts, moved.charge, "B")
    assert (theirs.replaces, theirs.rebill) == (None, None)


def test_a_rebill_of_days_that_were_held_in_between_is_net_of_the_last_priced_charge(accounts):
    accounts.send(point(MIRN), read(MIRN))
    [first] = accounts.standing()
    accounts.settle(version(standing="set-aside"))
    accounts.settle(version(DEARER))
    last = explain(accounts, *accounts.standing())

    assert (last.rebill.net, names(last.rebill.reversed)) == ("3.20", [f"{MIRN}-1"])
    assert last.charge in names(explain(accounts, first).replaced_by)


def test_a_new_retailer_is_not_told_of_the_last_ones_changes_of_class(accounts):
    country = {"tariff_class": "VI-Country"}
    accounts.send(point(MIRN), point(MIRN, "2018-07-02", **country))
    accounts.send(point(MIRN, "2018-07-04", retailer="B", **country), read(MIRN))
    last = accounts.standing()[-1]

    assert explain(accounts, last).usage.reassignment.previous_class == "VI-Coastal"
    assert explain(accounts, last, "B").usage.reassignment is None


def test_a_new_shipper_is_told_the_shape_of_the_others_load_and_not_its_size(accounts):
    accounts.settle(version(like="vts-2013"))
    last_year = [
        withdrawn("Tyers", "D", gj, shipper="B", gas_day=date(2012, month, 1))
        for month, gj in ((7, 3000), (8, 1000))
    ]
    accounts.send(*last_year, volume(3650), volume(3650, "B"), injected("Longford", 1))

    def profile(shipper):
        july = next(
            c for c in accounts.standing() if (c.retailer, c.family) == (shipper, "instalment")
        )
        return explain(accounts, july, shipper).usage.transmission.plan.profile[6:8]

    assert profile("A") == (750_000, 250_000)
    assert profile("B") == (3_000_000, 1_000_000)
