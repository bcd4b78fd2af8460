"""Estimates by the market's method, and the accrual that prices them."""

from datetime import date, timedelta
from random import Random

import pytest

from haulage_billing.accrual.pricing import price_unread
from haulage_billing.accrual.report import draw_accrual
from haulage_billing.ledger.versions import load_known_versions
from haulage_billing.statements.receivables.books import Scope
from haulage_billing.statements.receivables.journal import draw_journal
from haulage_contracts.amendments import WithdrawRecords
from haulage_contracts.api.estimates import UnreadRevenue, WithDegreeDays
from haulage_contracts.periods import Period
from haulage_contracts.submissions import OrderSubmitted
from haulage_contracts.values import dollars
from haulage_metering.estimates.routes import list_estimates, unread_gas
from haulage_metering.views.held import find_gaps
from haulage_runtime.http.paging import PageRequest
from tests.integration.billing.messages import JULY, WORKED_MJ, mirns, point, read, version

ONE, TWO, NEW = mirns(3)
QUARTERS = (
    ("2017-07-01", "2017-09-30"),
    ("2017-10-01", "2017-12-31"),
    ("2018-01-01", "2018-03-31"),
    ("2018-04-01", "2018-06-30"),
)
END = date(2018, 9, 30)


def days_from(first_day, count):
    return [date.fromisoformat(first_day) + timedelta(n) for n in range(count)]


# Last winter had 5 EDD a day, and this one has 6.
WEATHER = {day: 5 if day < date(2018, 7, 1) else 6 for day in days_from("2017-07-01", 457)}


def a_year(mirn, *mj):
    reads = (read(mirn, days, each) for days, each in zip(QUARTERS, mj, strict=True))
    return point(mirn, "2017-07-01", cycle="quarterly"), *reads


def ask(accounts, route, last_day, weather, **asked):
    areas = weather if "vic" in weather else {"jgn": weather}
    question = WithDegreeDays(asked={"last_day": last_day, **asked}, degree_days=areas)
    return accounts.ask(lambda database: route(database, question), accounts.metering)


def estimates(accounts, weather=WEATHER, last_day=END, **asked):
    return ask(accounts, list_estimates, last_day, weather, **asked)


def figures(found):
    return [(each.method, each.energy_mj) for each in found.items]


def priced(accounts, day):
    gas = ask(accounts, unread_gas, day, WEATHER)
    return price_unread(gas.groups, accounts.ask(load_known_versions))


def accrual(accounts, day):
    earned = priced(accounts, day).earned
    return accounts.ask(lambda database: draw_accrual(database, Scope(), day, earned))


@pytest.fixture(autouse=True)
def approved(accounts):
    accounts.settle(version())


def test_a_year_of_reads_gives_a_base_load_and_a_sensitivity(accounts):
    accounts.send(*a_year(ONE, 6440, 2760, 1800, 4550))
    # 1,800 ÷ 90 = 20 a day, and (6,440 − 20 × 92) ÷ 460 = 10 an EDD. 20 × 92 + 10 × 552 = 7,360.
    found = estimates(accounts)
    assert (figures(found), found.warnings) == ([("own-load", 7360)], [])
    assert found.items[0].working.startswith("20.0 MJ × 92 days + 10.00 MJ × 552 EDD")


def test_a_point_that_uses_less_in_winter_has_no_sensitivity(accounts):
    accounts.send(*a_year(ONE, 900, 2760, 1800, 900))
    assert figures(estimates(accounts)) == [("own-load", 1840)]


def test_a_new_point_takes_the_mean_of_its_class(accounts):
    accounts.send(*a_year(ONE, 6440, 2760, 1800, 4550), *a_year(TWO, 12880, 5520, 3600, 9100))
    accounts.send(point(NEW, cycle="quarterly"))
    assert figures(estimates(accounts, mirn=NEW)) == [("class-load", 30 * 92 + 15 * 552)]
    assert figures(estimates(accounts, {}, mirn=NEW)) == [("class-last-year", 9660)]


def test_a_new_point_is_likened_to_those_on_its_own_cycle_if_there_are_any(accounts):
    accounts.send(*a_year(ONE, 6440, 2760, 1800, 4550), point(NEW, "2018-09-01"))
    assert figures(estimates(accounts, mirn=NEW)) == [("class-load", 20 * 30 + 10 * 180)]
    accounts.send(*a_year(TWO, 12880, 5520, 3600, 9100), point(TWO, "2017-07-01"))
    assert figures(estimates(accounts, mirn=NEW)) == [("class-load", 40 * 30 + 20 * 180)]


@pytest.mark.parametrize(("missing", "method"), [(7, "own-load"), (8, "last-year")])
def test_a_missing_degree_day_takes_the_day_befores_for_a_week(accounts, missing, method):
    accounts.send(*a_year(ONE, 6440, 2760, 1800, 4550))
    holed = {d: edd for d, edd in WEATHER.items() if d not in days_from("2018-08-01", missing)}
    found = estimates(accounts, holed)
    assert figures(found) == [(method, 7360 if missing == 7 else 6440)]
    assert any("no degree days" in each for each in found.warnings) == (missing == 8)


def test_victorias_degree_days_serve_only_victorian_points(accounts):
    for mirn in (ONE, "5300000001"):
        accounts.send(*a_year(mirn, 6440, 2760, 1800, 4550))
    found = estimates(accounts, {"vic": WEATHER})
    assert figures(found) == [("last-year", 6440), ("own-load", 7360)]


def test_a_point_with_nothing_to_go_by_is_named(accounts):
    assert estimates(accounts).items == []
    accounts.send(point(NEW))
    found = estimates(accounts)
    assert found.items == []
    assert f"no estimate for 3 periods, such as 2018-07-01 to 2018-07-30 at {NEW}" in str(found)


def test_a_mistyped_network_is_not_just_said_to_have_no_gap(accounts):
    accounts.send(point(NEW))
    assert estimates(accounts, network="jng").warnings == ["No delivery point has the network jng."]


def test_days_with_a_held_read_are_accrued_and_not_estimated(accounts):
    accounts.send(*a_year(ONE, 6440, 2760, 1800, 4550), read(ONE, ("2018-07-01", END), 10**7))
    found = estimates(accounts)
    assert found.items == []
    assert "Held reads wait for 92 " in found.warnings[0]
    assert accrual(accounts, END).total.estimated_gj == "7.360"


def test_the_accrual_has_the_ledger_a_share_of_later_reads_and_estimates(accounts):
    accounts.send(point(ONE), read(ONE))
    halfway, month_later = date(2018, 7, 16), date(2018, 9, 2)
    assert accrual(accounts, halfway).total.read_later == "44.85"  # Half of $89.69.
    [row] = accrual(accounts, month_later).rows
    assert (row.uninvoiced, row.estimated, row.total) == ("89.69", "89.69", "179.38")

    accounts.invoice(JULY[1], issued_on="2018-08-06")
    assert accrual(accounts, month_later).total.total == "89.69"
    unread = UnreadRevenue(opening=[], closing=priced(accounts, month_later).earned)
    journal = accounts.ask(
        lambda db: draw_journal(db, Scope(), halfway + timedelta(1), month_later, unread)
    )
    [accrued] = (each for each in journal.accounts if each.account == "accrued-revenue")
    assert (accrued.credit, accrued.debit) == ("44.85", "89.69")


def test_days_that_no_schedule_covers_are_counted(accounts):
    accounts.send(point(ONE, "2018-06-21"), read(ONE))
    found = priced(accounts, date(2018, 8, 1))
    assert found.unpriced_days == {"no approved jgn schedule covers them": 10}


def test_estimates_fill_exactly_the_gaps_and_bill_what_was_accrued(accounts):
    chance, year = Random(16), days_from("2018-07-01", 300)
    for mirn in mirns(20) + mirns(5, partition=1):
        facts = {"customer": f"C{mirn}"} if chance.randrange(2) else {}
        sent = [point(mirn, chance.choice(year[:20]), **facts)]
        cuts = sorted(chance.sample(year[20:], 4))
        sent += [read(mirn, cuts[n : n + 2], chance.randrange(WORKED_MJ)) for n in (0, 2)]
        if chance.randrange(2):
            sent.append(point(mirn, chance.choice(year), retailer="B", tariff_class="VI-Country"))
            if not chance.randrange(3):
                sent.append(WithdrawRecords(mirn=mirn, records=[4]))
        if not chance.randrange(3):
            day = cuts[-1] + timedelta(3)
            sent.append(OrderSubmitted(mirn=mirn, order="1", service="disconnection", day=day))
        accounts.send(*sent)

    def gaps():
        whole, paging = Period(year[0], year[-1]), PageRequest(1000, None)
        return accounts.ask(lambda db: find_gaps(db, whole, paging, None), accounts.metering).items

    found, cents = estimates(accounts, last_day=year[-1]).items, accounts.net_cents
    accrued = accrual(accounts, year[-1]).total.estimated
    assert sum((e.last_day - e.first_day).days + 1 for e in found) == sum(g.days for g in gaps())
    accounts.send(*(each.as_read() for each in found))
    assert gaps() == []
    assert dollars(accounts.net_cents - cents) == accrued != "0.00"
