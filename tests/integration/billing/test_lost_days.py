"""What a source reversed and which days it left unbilled, foretold and afterwards."""

from datetime import date

import pytest

from haulage_billing.views.preview import preview, preview_names
from haulage_billing.views.reversed import reversed_by
from haulage_contracts.api.preview import StatedNames, added_up
from haulage_contracts.api.revision import NetRevision
from tests.integration.billing.messages import AUGUST, JULY, mirns, order, point, read, version

ONE, OTHER = mirns(2)
SHORTER = JULY[0], "2018-07-20"


@pytest.fixture
def billed(accounts):
    accounts.settle(version(), point(ONE), point(OTHER))
    accounts.send(read(ONE), read(ONE, AUGUST), read(OTHER), order(ONE, JULY[1]), source="/first")
    return accounts


def done_by(accounts, source, as_at=None):
    found = accounts.ask(lambda database: reversed_by(database, source, as_at))
    return found.charges_reversed, found.reversed, found.lost_days, runs(found)


def runs(found):
    return [(each.account, str(each.first_day), str(each.last_day)) for each in found.lost]


def test_a_shorter_read_loses_the_days_left_over_whatever_is_sent_afterwards(billed):
    before = billed.billing.now
    billed.send(read(ONE, SHORTER), source="/second")
    billed.send(read(ONE, JULY, 9000), source="/third")

    assert done_by(billed, "/second") == (1, "-89.69", 12, [(ONE, "2018-07-21", "2018-08-01")])
    assert done_by(billed, "/second", before) == done_by(billed, "/first") == (0, "0.00", 0, [])


def test_what_a_source_makes_and_mends_itself_is_not_counted(billed):
    rest = "2018-07-21", JULY[1]
    billed.send(read(ONE, SHORTER), read(ONE, SHORTER, 7000), read(ONE, rest), source="/second")

    assert done_by(billed, "/second") == (1, "-89.69", 0, [])


def test_days_that_are_left_with_a_held_charge_are_lost_and_named_in_the_outcome(billed):
    billed.send(point(ONE, AUGUST[0], network="jng"), source="/second")

    assert done_by(billed, "/second") == (1, "-89.69", 32, [(ONE, *AUGUST)])
    outcome, reason = billed.billing.log[-1][1].data.outcome
    assert outcome == "held"
    assert "2018-08-02 to 2018-09-02 had a charge, and now has none" in reason


def test_a_preview_counts_the_days_of_gas_that_would_go_and_previews_add_up(billed):
    def foretold(mirn):
        numbers = [row.usage for row in billed.standing() if row.account == mirn]
        revision = NetRevision(account=mirn, withdrawn=numbers)
        return billed.ask(lambda database: preview(database, [revision]))

    both = added_up([foretold(OTHER), foretold(ONE)])

    assert (both.lost_days, runs(both)) == (96, [(ONE, JULY[0], AUGUST[1]), (OTHER, *JULY)])


@pytest.mark.parametrize(("tariff_class", "lost_days"), [("VI-Country", 12), ("VI-Costal", 32)])
def test_a_preview_loses_the_days_that_get_no_priced_charge(billed, tariff_class, lost_days):
    [*_, old] = [c.usage for _, e in billed.billing.log for c in getattr(e.data, "charges", ())
                 if e.data.account == OTHER]  # fmt: skip
    standing = old.standing.model_copy(update={"tariff_class": tariff_class})
    new = old.model_copy(update={"number": 9, "last_day": date(2018, 7, 20), "standing": standing})
    revision = NetRevision(account=OTHER, withdrawn=[old.number], added=[new])

    assert billed.ask(lambda database: preview(database, [revision])).lost_days == lost_days


def test_a_preview_flags_a_misspelt_class(billed):
    stated = [StatedNames(network="jgn", tariff_class=c) for c in ("VI-Coastal", "VI-Costal")]

    [found] = billed.ask(lambda database: preview_names(database, stated)).found

    assert found.stated == stated[1]
    assert found.reason.endswith("did you mean VI-Coastal?")
