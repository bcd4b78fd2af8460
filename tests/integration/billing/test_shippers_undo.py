"""Taking back shippers' records, on metering's and billing's real tables."""

from datetime import date
from random import Random

import pytest

from haulage_contracts.amendments import RestoreShipperRecord, WithdrawShipperRecords
from haulage_contracts.imports import source_of
from haulage_contracts.periods import Period
from haulage_metering.transmission.history import shipper_story
from haulage_metering.transmission.interest import EVERY_DAY
from haulage_metering.transmission.undoing import shipper_undoings
from haulage_runtime.http.paging import PageRequest
from tests.integration.billing.messages import version, withdrawal
from tests.unit.transmission.examples import flow, injected, notice, withdrawn
from tests.unit.transmission.test_metering_shippers import at, volume

VTS = version(like="vts-2013")
IMPORT, UNDO = "aaaa0001", "aaaa0002"
TIMES = None, at(2013, 10, 1), at(2014, 2, 1), at(2015, 1, 1)


def any_record(random, times=TIMES):
    gj, time = random.choice([0, 100, 700]), random.choice(times)
    facts = {
        "shipper": random.choice("AB"),
        "gas_day": random.choice([date(2013, 7, 1), date(2013, 7, 2), date(2013, 9, 30)]),
        "settlement": random.choice(["estimate", "final"]),
        "calculated_at": time,
    }
    return random.choice(
        [
            injected("Longford", gj, **facts),
            flow("injection", None, gj, mirn="30000001PC", **facts),
            withdrawn("Tyers", random.choice("DV"), gj, **facts),
            withdrawn("Tyers", "D", gj, **facts),
            notice("Longford", gj, calculated_at=time),
            volume(gj, shipper=random.choice(["A", None])).model_copy(
                update={"calculated_at": time}
            ),
        ]
    )


def charged(accounts):
    """Each standing charge's usage and amount."""
    rows = accounts.standing()
    usages = (row.body.partition('"transmission"')[2].partition('"edition"')[0] for row in rows)
    return sorted(
        (row.account, usage, row.amount_cents) for row, usage in zip(rows, usages, strict=True)
    )


def undo(accounts, import_id, as_import):
    found = accounts.ask(lambda d: shipper_undoings(d, import_id, None), accounts.metering)
    accounts.send(*(each.command() for each in found), source=source_of(as_import))


def story(accounts, days=EVERY_DAY, as_at=None):
    def ask(database):
        return shipper_story(database, "SHIPA", days, PageRequest(), as_at)

    return [(r.record, r.state, r.cause) for r in accounts.ask(ask, accounts.metering).items]


@pytest.mark.parametrize("seed", range(6))
def test_an_import_and_its_undo_leave_the_usage_as_it_was_and_the_undo_can_be_undone(
    accounts, seed
):
    random = Random(seed)
    earlier = [any_record(random) for _ in range(random.randint(3, 14))]
    accounts.settle(VTS, *earlier)
    before = charged(accounts)
    rows = [any_record(random) for _ in range(10)] + random.sample(earlier, 3)
    rows = [each.model_copy(update={"restore": seed % 2 == 0}) for each in rows]
    accounts.send(*rows[:6], source=source_of(IMPORT))
    accounts.send(*rows[6:], source=source_of(IMPORT))
    imported = charged(accounts)
    assert imported != before

    undo(accounts, IMPORT, UNDO)
    assert charged(accounts) == before
    assert accounts.ask(lambda d: shipper_undoings(d, IMPORT, None), accounts.metering) == []

    undo(accounts, UNDO, "aaaa0003")
    assert charged(accounts) == imported


@pytest.mark.parametrize("seed", range(3))
def test_with_senders_times_the_order_of_arrival_does_not_matter(accounts, seed):
    random = Random(seed)
    sent = [any_record(random, [at(2013, 10, 1), at(2015, 1, 1)]) for _ in range(20)]
    accounts.settle(VTS, *sent)
    in_order = charged(accounts)

    accounts.empty()
    random.shuffle(sent)
    accounts.settle(VTS, *sent[:7])
    accounts.send(*sent[4:])

    assert charged(accounts) == in_order != []


def test_a_shippers_history_gives_each_records_state_now_and_as_at_any_time(accounts):
    day = "2013-07-01"
    accounts.settle(VTS, withdrawal(day, 1), withdrawal(day, 2), withdrawal("2013-08-01", 3))
    then = accounts.metering.now
    accounts.send(RestoreShipperRecord(shipper="SHIPA", record=1))
    accounts.send(WithdrawShipperRecords(shipper="SHIPA", records=[3]))

    assert story(accounts, as_at=then) == [
        (1, "superseded", "the estimate of 2.000 GJ (SHIPA/2) is later"),
        (2, "in-effect", None),
        (3, "in-effect", None),
    ]
    assert story(accounts)[:2] == [
        (1, "in-effect", None),
        (2, "superseded", "the estimate of 1.000 GJ (SHIPA/1) is later"),
    ]
    assert story(accounts, Period.month_of(date(2013, 8, 1))) == [
        (3, "withdrawn", "SHIPA/5 withdrew it"),
        (5, "in-effect", None),
    ]
