"""The walk that rebills after a version is approved or set aside, in steps of a few charges."""

import random

import pytest

from haulage_billing.ledger import rebill
from haulage_contracts.ledger import LedgerPosted
from tests.integration.billing.messages import (
    AUGUST,
    DEARER,
    DEARER_CENTS,
    JULY,
    SEPTEMBER,
    WORKED_CENTS,
    mirns,
    point,
    read,
    version,
    withdrawal,
)

MIRNS = mirns(3)
MONTHS = JULY, AUGUST, SEPTEMBER
FROM_SEPTEMBER = "first_day: 2018-07-01", "first_day: 2018-09-03"


@pytest.fixture
def sizes(monkeypatch):
    def set_sizes(rated, looked_at=1000):
        monkeypatch.setattr(rebill, "RATED_A_STEP", rated)
        monkeypatch.setattr(rebill, "SHIPPERS_MONTHS_A_STEP", rated)
        monkeypatch.setattr(rebill, "LOOKED_AT_A_STEP", looked_at)

    set_sizes(2)
    return set_sizes


@pytest.fixture
def billed(accounts, sizes):
    """Nine charges of the worked case, all in partition 0."""
    accounts.settle(version(), *map(point, MIRNS), *(read(m, d) for m in MIRNS for d in MONTHS))
    return accounts


def postings(step):
    return [event for event in step if type(event) is LedgerPosted]


def amounts(accounts):
    return [(row.amount_cents, row.edition) for row in accounts.standing()]


@pytest.mark.parametrize(
    ("rated", "looked_at"), [(1, 99), (2, 99), (9, 99), (99, 1), (2, 3), (3, 2)]
)
def test_every_charge_is_rebilled_once_whatever_the_size_of_a_step(billed, sizes, rated, looked_at):
    sizes(rated, looked_at)

    steps = billed.settle(version(DEARER))

    assert amounts(billed) == [(DEARER_CENTS, 2)] * 9
    assert max(len(postings(step)) for step in steps) <= min(rated, looked_at + 1)
    assert (billed.net_cents, billed.faults(), billed.rebill()) == (9 * DEARER_CENTS, [], [])


def test_a_step_that_finds_nothing_to_rebill_still_moves_on(billed, sizes):
    sizes(99, looked_at=1)

    steps = billed.settle(version(DEARER, FROM_SEPTEMBER))

    assert amounts(billed) == [(WORKED_CENTS, 1), (WORKED_CENTS, 1), (DEARER_CENTS, 2)] * 3
    assert postings(steps[0]) == []
    assert not steps[0][-1].finished


def test_a_version_that_changes_no_line_or_is_another_networks_posts_nothing(billed):
    country = version(("VI-Country: 51.189", "VI-Country: 45.000"))
    others = version(DEARER, ("network: jgn", "network: other"))

    billed.settle(country, others, version(DEARER, standing="rejected"))

    assert amounts(billed) == [(WORKED_CENTS, 1)] * 9


def test_each_partition_walks_its_own_charges(billed):
    [other] = mirns(1, partition=1)
    billed.send(point(other), read(other), version(DEARER))

    assert [event.account for event in postings(billed.step(1))] == [other]
    assert billed.step(1) == []
    assert sorted(amounts(billed)) == [(WORKED_CENTS, 1)] * 9 + [(DEARER_CENTS, 2)]


def test_a_correction_on_either_side_of_the_walk_is_priced_once_at_the_new_prices(billed):
    billed.send(version(DEARER))
    assert {event.account for event in postings(billed.step(0))} == {MIRNS[0]}
    behind, ahead = MIRNS[0], MIRNS[2]
    billed.send(read(behind, JULY, 5000), read(ahead, JULY, 5000))

    rebilled = [event.account for step in billed.rebill() for event in postings(step)]

    assert rebilled == [behind] + [MIRNS[1]] * 3 + [ahead] * 2
    corrected = [row for row in billed.standing() if row.energy_mj == 5000]
    assert [(row.account, row.edition) for row in corrected] == [(behind, 1), (ahead, 1)]
    assert corrected[0].amount_cents == corrected[1].amount_cents
    assert billed.net_cents == 7 * DEARER_CENTS + 2 * corrected[0].amount_cents
    assert billed.faults() == []


def test_the_walk_resumes_from_the_log_after_a_rebuild(billed):
    billed.send(version(DEARER))
    before = [*postings(billed.step(0)), *postings(billed.step(0))]

    billed.rebuild()

    first = billed.step(0)
    assert (len(before), len(postings(first))) == (4, 2)
    billed.rebill()
    assert amounts(billed) == [(DEARER_CENTS, 2)] * 9


def test_a_step_that_was_never_recorded_is_worked_out_again_the_same(billed):
    billed.send(version(DEARER))
    billed.step(0)

    lost = billed.ask(lambda database: rebill.rebill_step(database, 0))

    assert len(postings(lost)) == 2
    assert billed.step(0) == lost


def test_a_version_that_is_set_aside_mid_walk_is_undone_only_where_it_had_reached(billed):
    billed.send(version(DEARER))
    billed.step(0)

    billed.settle(version(DEARER, standing="set-aside"))

    assert amounts(billed) == [(WORKED_CENTS, 3)] * 2 + [(WORKED_CENTS, 1)] * 7
    assert billed.net_cents == 9 * WORKED_CENTS


def test_charges_are_held_while_no_version_covers_them_and_priced_when_one_does(billed):
    billed.settle(version(standing="set-aside"))
    assert (billed.net_cents, [bool(row.held) for row in billed.standing()]) == (0, [True] * 9)

    billed.settle(version(DEARER))
    assert amounts(billed) == [(DEARER_CENTS, 3)] * 9


def test_shippers_months_are_walked_in_steps_of_their_own_size(accounts, monkeypatch):
    monkeypatch.setattr(rebill, "SHIPPERS_MONTHS_A_STEP", 2)
    flows = (withdrawal(f"2013-{month:02d}-01", 1000) for month in range(7, 12))
    accounts.settle(version(like="vts-2013"), *flows)

    steps = accounts.settle(version(("0.4182", "0.5000"), like="vts-2013"))

    assert [len(postings(step)) for step in steps if postings(step)] == [2, 2, 1]
    assert [row.amount_cents for row in accounts.standing()] == [50_000] * 5


@pytest.mark.parametrize("seed", range(5))
def test_any_interleaving_ends_at_a_fresh_rating_and_the_invoices_add_up_to_it(billed, sizes, seed):
    chance, issued = random.Random(seed), []
    sizes(chance.randint(1, 3), chance.randint(1, 5))
    reads = {(mirn, days): read(mirn, days) for mirn in MIRNS for days in MONTHS}
    later = DEARER, FROM_SEPTEMBER
    changes = [version(DEARER), version(*later), version(DEARER, standing="set-aside")]
    for number, change in enumerate(changes):
        billed.send(change)
        for turn in range(4):
            billed.step(0)
            key = chance.choice(list(reads))
            reads[key] = read(*key, energy_mj=5000 + 100 * number + turn)
            billed.send(reads[key])
            if chance.random() < 0.3:
                billed.rebill()  # A run waits for that.
                issued += billed.invoice(chance.choice(MONTHS)[1])
    billed.rebill()
    issued += billed.invoice(SEPTEMBER[1])
    walked, net_cents = [row.amount_cents for row in billed.standing()], billed.net_cents
    assert billed.faults() == []

    billed.empty()
    billed.settle(version(), version(*later), *map(point, MIRNS), *reads.values())
    assert walked == [row.amount_cents for row in billed.standing()]
    assert sum(each.total_cents for each in issued) == net_cents == sum(walked)
