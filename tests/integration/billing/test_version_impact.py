"""The impact of approving a version or setting it aside is what the rebill then posts."""

import random
from collections import Counter
from contextlib import asynccontextmanager
from decimal import Decimal
from types import SimpleNamespace

import pytest

from haulage_billing.replay.results import summary_of
from haulage_billing.replay.run import replay
from haulage_billing.views import version_impact
from haulage_contracts.api.replay import ReplayRequest
from haulage_contracts.api.version_impact import VersionChange
from haulage_contracts.values import dollars
from haulage_runtime.faults import Refusal
from tests.integration.billing.messages import (
    AUGUST,
    DEARER,
    JULY,
    mirns,
    order,
    point,
    read,
    version,
    withdrawal,
)

MIRNS = [*mirns(4), *mirns(4, partition=1)]
FACTORY = {
    **{"tariff_class": "auto", "postcode": "2164", "annual_gj": 50_000, "cycle": "daily"},
    **{"business_use": True, "load_shedding": True, "cd_gj": 200, "mhq_gj": 20, "runs": "single"},
}
SHOP = {"business_use": True, "annual_gj": 8000, "region": "Coastal"}
MOVED = ("1: [2164, ", "1: ["), ("2: [2141, ", "2: [2164, 2141, ")
EDITS = (
    (DEARER,),
    (("306.002", "250.000"),),
    MOVED,
    (("2171, 2175", "2175"),),
    (("annual_gj < 10000", "annual_gj < 5000"),),
    (("annual_gj >= 10000", "annual_gj >= 60000"),),
    (("first_day: 2018-07-01", "first_day: 2018-07-20"),),
    (("last_day: 2019-06-30", "last_day: 2018-08-10"),),
)
POINTS = (
    {},
    SHOP,
    SHOP | {"tariff_class": "auto"},
    FACTORY,
    FACTORY | {"tariff_class": "DC-1"},
    FACTORY | {"tariff_class": "DC-2"},
    FACTORY | {"postcode": "2171"},
)


def impact(accounts, **change):
    asked = VersionChange(**change)
    return accounts.ask(lambda db: version_impact.version_impact(db, asked, lambda *_: None))


def replayed(accounts, **asked):
    async def run(database):
        @asynccontextmanager
        async def snapshot():
            yield database

        projection = SimpleNamespace(snapshot=snapshot)
        return summary_of(await replay(projection, ReplayRequest(**asked), lambda *_: None))

    return accounts.ask(run)


def by(key, rows):
    cents = Counter()
    for row in rows:
        cents[getattr(row, key)] += row.amount_cents
    return cents


def nonzero(amounts):
    return {name: amount for name, amount in amounts if Decimal(amount)}


def check_against_the_rebill(accounts, found, decision):
    """Compares each figure with the ledger's rows before and after."""
    before = {(row.account, row.usage): row for row in accounts.standing()}
    accounts.settle(decision)
    pairs = [(before[row.account, row.usage], row) for row in accounts.standing()]
    changed = [(old, new) for old, new in pairs if old.edition != new.edition]
    net, sites = by("retailer", accounts.standing()), by("account", accounts.standing())
    net.subtract(by("retailer", before.values()))
    sites.subtract(by("account", before.values()))
    withheld = [old for old, new in changed if new.held and not old.held]
    released = [new for old, new in changed if old.held and not new.held]

    assert nonzero((each.name, each.net) for each in found.by_retailer) == nonzero(
        (name, dollars(cents)) for name, cents in net.items()
    )
    assert found.total.charges_reversed == sum(not old.held for old, _ in changed)
    assert found.total.reversed == dollars(-sum(old.amount_cents for old, _ in changed))
    assert {each.name: each.billed for each in found.withheld_by_retailer} == {
        name: dollars(cents) for name, cents in by("retailer", withheld).items()
    }
    assert (found.unpriced, found.withheld.sites) == (len(withheld), len(by("account", withheld)))
    assert found.released.replayed == dollars(sum(row.amount_cents for row in released))
    assert found.sites_paying_more == sum(cents > 0 for cents in sites.values())
    assert found.sites_paying_less == sum(cents < 0 for cents in sites.values())
    assert all(each.net == dollars(sites[each.name]) for each in found.largest)


@pytest.mark.parametrize("seed", range(8))
def test_the_impact_equals_the_rebill_whatever_prices_criteria_and_postcodes_change(
    accounts, monkeypatch, seed
):
    chance, approved, moved = random.Random(seed), [version()], 0
    monkeypatch.setattr(version_impact, "CHARGES_A_PAGE", chance.choice([1, 4, 100]))
    facts = chance.sample([*POINTS, chance.choice(POINTS)], len(MIRNS))
    points = [
        point(m, retailer=chance.choice("AB"), **f) for m, f in zip(MIRNS, facts, strict=True)
    ]
    reads = [read(m, days, chance.randint(9000, 12_000)) for m in MIRNS for days in (JULY, AUGUST)]
    accounts.settle(*approved, *points, *reads, order(MIRNS[0], JULY[1]))

    for _ in range(4):
        if approved and chance.random() < 0.35:
            taken = approved.pop(chance.randrange(len(approved)))
            decision = taken.model_copy(update={"standing": "set-aside"})
            found = impact(accounts, version=decision.version, standing="set-aside")
        else:
            edits = [edit for group in sorted(chance.sample(EDITS, 3)) for edit in group]
            approved.append(decision := version(*edits))
            found = impact(accounts, text=decision.text)
        check_against_the_rebill(accounts, found, decision)
        moved += found.total.charges_reversed

    assert moved


def test_a_postcode_that_moves_location_moves_its_auto_point_and_holds_a_stated_one(accounts):
    auto, stated = MIRNS[:2]
    points = (
        point(auto, **FACTORY),
        point(stated, **FACTORY | {"tariff_class": "DC-1"}, retailer="B"),
    )
    accounts.settle(version(), *points, read(auto), read(stated))
    billed = dollars(accounts.standing()[1].amount_cents)

    found = impact(accounts, text=version(*MOVED).text)

    assert [dict(each) for each in found.class_changes] == [
        {"old": "DC-1", "new": "DC-2", "sites": 1}
    ]
    assert [dict(each) for each in found.withheld_by_retailer] == [
        {"name": "B", "sites": 1, "billed": billed}
    ]
    assert "2164 is in location 2" in found.withheld_by_reason[0].name
    check_against_the_rebill(accounts, found, version(*MOVED))


def test_a_shippers_rebill_is_foreseen_too(accounts):
    flows = (withdrawal(f"2013-{month:02d}-01", 1000) for month in (7, 8))
    accounts.settle(version(like="vts-2013"), *flows)
    dearer = version(("0.4182", "0.5000"), like="vts-2013")

    found = impact(accounts, text=dearer.text)

    assert found.total.net == "163.60"  # 2,000 GJ at $0.0818 more.
    check_against_the_rebill(accounts, found, dearer)


def test_an_impact_as_at_an_earlier_time_leaves_out_what_came_later(accounts):
    accounts.settle(version(), point(MIRNS[0]), read(MIRNS[0]))
    then = accounts.billing.now
    accounts.settle(read(MIRNS[0], AUGUST))

    nets = [impact(accounts, text=version(DEARER).text, as_at=t).total.net for t in (then, None)]

    assert nets == ["3.20", "6.40"]


def test_an_impact_is_worked_out_again_only_once_the_ledger_has_moved(accounts):
    accounts.settle(version(), point(MIRNS[0]), read(MIRNS[0]))
    last, change = version_impact.LastImpact(), VersionChange(text=version(DEARER).text)

    def ask():
        return accounts.ask(lambda database: last.of(database, change, lambda *_: None))

    assert ask() is ask()
    accounts.settle(read(MIRNS[0], AUGUST))
    assert ask().total.net == "6.40"


def test_an_unknown_version_is_named(accounts):
    with pytest.raises(Refusal, match="no schedule is called jgn-2099"):
        impact(accounts, version="jgn-2099")


def test_a_replay_keeps_each_class_unless_it_is_asked_to_assign_afresh(accounts):
    accounts.settle(version(), point(MIRNS[0], **FACTORY), read(MIRNS[0]))
    moved, before = version(*MOVED), accounts.net_cents

    kept, afresh = (replayed(accounts, text=moved.text, assign_afresh=on) for on in (False, True))
    accounts.settle(moved)

    assert kept.difference == "0.00"
    assert afresh.difference == dollars(accounts.net_cents - before) != "0.00"
    assert replayed(accounts, if_set_aside=moved.version).replayed == dollars(before)


def test_fresh_assignment_checks_a_stated_class_under_its_name_in_the_other_version(accounts):
    accounts.settle(version(), point(MIRNS[0], cycle="quarterly", meter_m3h=6), read(MIRNS[0]))
    text = version(like="jgn-2010-11").text

    afresh = replayed(accounts, text=text, assign_afresh=True)

    assert (afresh.sites, afresh) == (1, replayed(accounts, text=text))
