"""A ledger outlives the release that wrote it."""

import json
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from haulage_billing import tables
from haulage_billing.ledger import audit, kinds, pricing
from haulage_billing.ledger.decisions import LedgerDecider
from haulage_billing.ledger.projection import project
from haulage_billing.ledger.state import stored_charge
from haulage_billing.ledger.versions import KnownVersions
from haulage_contracts.reassessment import ReassessPoint
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_contracts.topics import BILLING_EVENTS
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows
from haulage_runtime.stream import Input
from tests.unit.billing.books import Books, decided
from tests.unit.metering.office import MIRN, order, point, read

NOW = datetime(2026, 1, 1, tzinfo=UTC)
MONTHLY = point(cycle="monthly")
JULY = read("2018-07-01", "2018-08-01", 11_103)
FEE = order("A1", "special-read", "2018-08-01")


@pytest.fixture
def mend_rating(monkeypatch):
    """Stands for a later release, whose rating bills a household's fixed charge twice."""

    def twice(*given):
        return [replace(each, lines=(each.lines[0], *each.lines)) for each in rate(*given)]

    def mend():
        monkeypatch.setattr(pricing, "rate", twice)
        for module in (pricing, audit):
            monkeypatch.setattr(module, "RULES_REVISION", module.RULES_REVISION + 1)

    rate = pricing.rate
    return mend


def audited(events):
    auditor = audit.Auditor()
    found = (auditor(LoggedEvent(0, number, NOW, each)) for number, each in enumerate(events, 1))
    return [fault for fault in found if fault]


def test_a_fix_to_rating_leaves_older_charges_verifiable(mend_rating):
    books = Books(decided(), MONTHLY, JULY)
    mend_rating()
    books.settle(read("2018-08-02", "2018-08-31", 5000))

    assert books.charges[1].rules == books.charges[0].rules + 1
    assert audited(books.events) == []


def test_an_older_charge_is_still_checked_by_its_stored_lines(mend_rating):
    noted, posted = Books(decided(), MONTHLY, JULY).events
    mend_rating()
    [charge] = posted.charges
    [segment] = charge.segments
    line = replace(segment.lines[0], amount_cents=segment.lines[0].amount_cents + 1)
    segment = replace(segment, lines=(line, *segment.lines[1:]))

    def faults(**changed):
        wrong = posted.model_copy(update={"charges": (charge.model_copy(update=changed),)})
        return audited([noted, wrong])

    assert faults(amount_cents=8970) == [f"charge {MIRN}-1 is $89.70, but its lines come to $89.69"]
    assert "which is not" in faults(amount_cents=8970, segments=(segment,))[0]


def test_reassessing_rebills_only_what_todays_rules_change_and_only_once(mend_rating):
    books = Books(decided(), MONTHLY, JULY, FEE)
    gas, fee = books.charges
    mend_rating()

    books.settle(ReassessPoint(mirn=MIRN), ReassessPoint(mirn=MIRN))

    [posted] = books.events[3:]
    assert (posted.why, posted.reversals[0].amount_cents) == (
        "reassessed under today's rules",
        -8969,
    )
    assert books.net_cents == 8969 + gas.segments[0].lines[0].amount_cents + fee.amount_cents
    assert audited(books.events) == []


def test_a_later_releases_field_in_a_charge_does_not_stop_its_correction():
    posted = Books(decided(), MONTHLY, JULY).events[-1]
    event = json.loads(LoggedEvent(0, 1, NOW, posted).encode(BILLING_EVENTS))
    event["data"]["charges"][0]["carbon_cents"] = 12
    body = json.dumps(event, separators=(",", ":")).encode()

    project(LoggedEvent(0, 1, NOW, BILLING_EVENTS.decode(body).data, body=body), rows := Rows())

    assert stored_charge(rows.added[tables.charges][0][-1]) == posted.charges[0]


def test_usage_of_no_known_kind_is_never_taken_for_gas():
    usage = Books(decided(), MONTHLY, JULY).charges[0].usage
    assert kinds.kind_of(usage) is kinds.VOLUME
    with pytest.raises(TypeError, match="cannot charge for"):
        kinds.kind_of(usage.model_copy(update={"read": None}))


def test_kinds_of_one_family_differ_only_in_their_labels():
    for kind in kinds.KINDS:
        assert replace(kinds.OF_FAMILY[kind.family], label=kind.label) == kind


def test_a_draft_with_a_new_kind_of_component_stalls_nothing_even_when_it_is_rejected():
    about = {"version": "later@1", "text": decided().text + "carbon: {rate: 1}\n"}
    days = {"first_day": "2019-07-01", "last_day": "2020-06-30"}
    draft = SchedulePublished(
        **about, **days, name="later", network="jgn", title="", standing="draft"
    )
    known = KnownVersions()
    decider = LedgerDecider(known, [])

    sent = [decided(), draft, ScheduleDecided(**about, standing="rejected")]
    events = [event for each in sent for event in decider.decide(Input(each, NOW))]

    assert [(e.network, e.first_day.year) for e in events[1:]] == [("jgn", 2019)] * 2
    assert [each.version for each in known.known] == [decided().version]
    assert audited(events) == []
