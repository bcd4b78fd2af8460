"""A network or class that no version has is flagged when its point arrives."""

from datetime import UTC, datetime

import pytest

from haulage_billing.ledger.decisions import LedgerDecider
from haulage_billing.ledger.versions import KnownVersions
from haulage_contracts.usage import PointRecorded
from haulage_runtime.events import LoggedEvent, Place
from haulage_runtime.store.tables import Rows, outcomes, project_outcome
from haulage_runtime.stream import Input
from tests.unit.billing.books import decided
from tests.unit.metering.office import MIRN, point

NOW = datetime(2026, 1, 1, tzinfo=UTC)


def decider_with(*versions):
    decider = LedgerDecider(KnownVersions(), [])
    for version in versions:
        decider.decide(Input(version, NOW))
    return decider


def arrives(decider, rules=2, **facts):
    about = {"account": MIRN, "record": 1, "calculated_at": NOW, "rules": rules}
    return decider.decide(Input(PointRecorded(**about, submission=point(**facts)), NOW))


@pytest.mark.parametrize(
    ("facts", "reason"),
    [
        (
            {"tariff_class": "VI-Costal"},
            "no published jgn schedule has the class VI-Costal; did you mean VI-Coastal?",
        ),
        (
            {"network": None, "tariff_class": "VI-Costal"},
            "no published schedule has the class VI-Costal; did you mean VI-Coastal?",
        ),
        (
            {"network": "jng"},
            "no schedule has been published for the network jng yet; did you mean jgn?",
        ),
        ({"network": "envestra"}, "no schedule has been published for the network envestra yet"),
    ],
)
def test_an_unknown_name_is_accepted_with_a_reason_that_its_sender_can_look_up(facts, reason):
    [warned] = arrives(decider_with(decided()), **facts)

    rows = Rows()
    project_outcome(LoggedEvent(0, 1, NOW, warned, place=Place("metering.events", 0)), rows)
    assert [row[-3:-1] for row in rows.added[outcomes]] == [("accepted", reason)]
    assert (warned.charges, warned.reversals) == ((), ())


@pytest.mark.parametrize("name", ["VI-Coastal", "vi coastal", "Tariff DMT-03", "AUTO", None])
def test_a_spelling_that_rating_accepts_costs_no_event(name):
    assert arrives(decider_with(decided()), tariff_class=name) == []


def test_a_class_is_known_from_the_moment_that_any_version_has_it():
    decider = decider_with(decided())
    assert len(arrives(decider, tariff_class="V-Coastal")) == 1

    decider.decide(Input(decided("rejected", like="jgn-2010-11"), NOW))

    assert arrives(decider, tariff_class="V-Coastal") == []


def test_a_point_that_the_first_release_recorded_posts_nothing_when_it_is_read_again():
    assert arrives(decider_with(decided()), rules=1, tariff_class="VI-Costal") == []
