"""What each service does with the events of a later release."""

import json
from pathlib import Path

import pytest

from haulage_billing.service import LEDGER
from haulage_contracts import topics
from haulage_contracts.indices import ArrangementAdded
from haulage_contracts.schedules import ScheduleDecided
from haulage_metering.service import METERING
from haulage_metering.transmission.decisions import ShippersDecider
from haulage_metering.transmission.register import Register
from haulage_metering.transmission.zones import Zones
from haulage_passthrough.service import STREAM as PASSTHROUGH
from haulage_rating import bundled_text
from haulage_runtime.batch import Batch
from haulage_runtime.faults import LogFault
from haulage_runtime.store.fold import events_in
from haulage_runtime.stream import Input
from haulage_tariffs.service import STREAM as TARIFFS
from tests.unit.runtime.test_batch import NOW, START, records
from tests.unit.tariffs.office import jemena, kinds

SAMPLES = Path(__file__).parents[1] / "contracts" / "samples"
FOLLOWED = [
    pytest.param(stream, topic, id=f"{stream.events.name} reads {topic.name}")
    for stream in (LEDGER, METERING, PASSTHROUGH, TARIFFS)
    for topic in (stream.source, *stream.follows)
    if not topic.is_inbox
]


def later(topic, like, type=None, **data):
    event = json.loads((SAMPLES / f"haulage.{like}.v1.json").read_text())
    event |= {"source": topic.source, "type": type or event["type"], "data": event["data"] | data}
    return json.dumps(event).encode()


def given_to(stream, topic, body):
    batch = Batch(stream, START, 1, NOW)
    batch.receive(topic, records(topic, body))
    return batch.inputs


@pytest.mark.parametrize(("stream", "topic"), FOLLOWED)
def test_an_unknown_type_is_passed_over_by_a_follower_but_not_by_its_own_service(stream, topic):
    body = later(topic, "input.repeated", "haulage.novelty.v1")

    assert given_to(stream, topic, body) == []
    with pytest.raises(LogFault, match="this release cannot read"):
        list(events_in(topic, records(topic, body), 1))


@pytest.mark.parametrize(("stream", "topic"), FOLLOWED)
@pytest.mark.parametrize("body", [b"garbage", b"[]", b'{"type": "haulage.novelty.v1"}'])
def test_what_is_no_event_at_all_stops_a_follower(stream, topic, body):
    with pytest.raises(LogFault, match="this release cannot read"):
        given_to(stream, topic, body)


def test_an_unknown_value_stops_only_the_followers_that_need_its_event():
    body = later(topics.TARIFFS_EVENTS, "schedule.decided", standing="suspended")

    assert given_to(PASSTHROUGH, topics.TARIFFS_EVENTS, body) == []
    for stream in (LEDGER, METERING):
        with pytest.raises(LogFault, match="standing"):
            given_to(stream, topics.TARIFFS_EVENTS, body)


@pytest.mark.parametrize("type", ["haulage.novelty.v1", None])
def test_billing_never_passes_over_usage_that_is_added_or_withdrawn(type):
    def read(**usage):
        nothing = {"added": [], "withdrawn": [], "held": [{"cause": "novel"}]}
        body = later(topics.METERING_EVENTS, "read.recorded", type, **nothing | usage)
        return given_to(LEDGER, topics.METERING_EVENTS, body)

    assert read() == []
    for usage in ({"added": [{"number": 1}]}, {"withdrawn": [1]}):
        with pytest.raises(LogFault, match="this release cannot read"):
            read(**usage)


def zones_noted(name, standing, more="novel_charges: {levy: 1}\n"):
    event = ScheduleDecided(version=name, standing=standing, text=bundled_text(name) + more)
    return ShippersDecider(Zones(), Register()).decide(Input(event, NOW))


def test_metering_stops_for_an_unreadable_schedule_only_if_flows_must_be_placed_by_it():
    assert len(zones_noted("vts-2013", "rejected", more="")) == 1
    assert zones_noted("vts-2013", "rejected") == []
    assert zones_noted("jgn-2018-19", "approved") == []
    with pytest.raises(LogFault, match="novel_charges"):
        zones_noted("vts-2013", "approved")


def test_another_networks_unreadable_arrangement_does_not_stop_default_prices():
    office, text = jemena(), "arrangement: {name: novel, network: elsewhere, novelty: 1}"
    office.send(ArrangementAdded(name="novel", version="novel@1", text=text), None)

    assert "PricesSet" in kinds(office.tick("2011-07-01"))
