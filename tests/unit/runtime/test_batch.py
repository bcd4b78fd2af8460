"""From raw records to numbered events, with no I/O."""

import json
from datetime import UTC, datetime, timedelta

import pytest
from aiokafka import ConsumerRecord, TopicPartition
from hypothesis import given, settings
from hypothesis import strategies as st

from haulage_console.api.senders import DATA
from haulage_contracts.cluster import partition_of
from haulage_contracts.disputes import DisputeLine
from haulage_contracts.inputs import InputForwarded
from haulage_contracts.manual_charges import RecordManualCharge
from haulage_contracts.parties import RecordMarketCode, RecordParty
from haulage_contracts.receivables import RecordPayment, RecordRate
from haulage_contracts.topics import MAX_MESSAGE_BYTES, TOPICS
from haulage_runtime.batch import TICK, Batch, Oversize
from haulage_runtime.events import Cause, LoggedEvent, Place, read_event
from haulage_runtime.faults import LogFault
from haulage_runtime.store.checkpoints import Checkpoint
from haulage_runtime.store.fold import events_in
from haulage_runtime.store.tables import outcomes
from tests.unit.runtime.toy import Added, Decider, Toy, body, command

NOW = datetime(2019, 7, 1, tzinfo=UTC)
TOY = Toy("toy")
STREAM = TOY.service().streams[0]
START = Checkpoint("toy.events", 0, generation="", sequence=7)


def records(topic, *values):
    return [
        ConsumerRecord(topic.name, 0, offset, 0, 0, None, value, None, -1, len(value or b""), ())
        for offset, value in enumerate(values, start=40)
    ]


def decided(*values, start=START, partitions=1, toy=TOY, oversize=()):
    batch = Batch(toy.service().streams[0], start, partitions, NOW)
    batch.receive(toy.inbox, records(toy.inbox, *values), oversize)
    list(batch.decisions(Decider(toy)))
    return batch


def read_back(batch):
    """As they are read back from the log."""
    written = batch.outgoing()
    read = records(TOY.events, *(each.value for each in written))
    for record, each in zip(read, written, strict=True):
        record.headers = each.headers
    return list(events_in(TOY.events, read, batch.fold.sequence - len(read) + 1))


def test_events_are_numbered_on_from_the_checkpoint_and_name_their_inputs():
    batch = decided(body(1), body(0), body(2))

    assert [(e.sequence, e.place.offset, e.data.balance) for e in read_back(batch)] == [
        (8, 40, 1),
        (9, 42, 3),
    ]
    after = batch.fold.reached(last_offset=20)
    assert (after.sequence, after.offset, after.inputs) == (9, 20, {"toy.inbox": 43})


def test_recorded_time_rises_even_when_the_clock_has_gone_back():
    later = NOW + timedelta(hours=1)

    first, second = read_back(decided(body(1), body(1), start=Checkpoint("t", 0, "", time=later)))

    assert later < first.time < second.time


def test_an_effect_is_never_recorded_before_its_cause_and_keeps_its_origin():
    ahead = NOW + timedelta(minutes=5)
    cause = LoggedEvent(
        0, 1, ahead, Added(account="a", balance=1), Cause("ops", "r1", "/meters", "r1")
    )

    class Copier:
        def decide(self, given):
            return [given.data]

    batch = Batch(STREAM, START, 1, NOW)
    batch.receive(TOY.events, records(TOY.events, cause.encode(TOY.events)))
    list(batch.decisions(Copier()))

    [effect] = read_back(batch)
    assert (effect.time, effect.cause) == (ahead, Cause("ops", "toy.events:0:1", "/meters", "r1"))


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        (None, "the message is empty"),
        (b"12 GJ", "not JSON"),
        (b"[" * 100_000, "not JSON"),
        (b"{}", "not a CloudEvent"),
        (body(1).replace(b"toy.add", b"toy.take"), "unknown type 'toy.take.v1'"),
        (body(1) + b" " * MAX_MESSAGE_BYTES, "the message is over 1,000,000 bytes"),
        (body(-1), "an amount cannot be negative"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_message_is_rejected_with_its_place_and_those_around_it_are_decided(bad, reason):
    first, rejection, last = (each.data for each in read_back(decided(body(1), bad, body(2))))

    assert reason in rejection.reason
    assert (rejection.topic, rejection.partition, rejection.offset) == ("toy.inbox", 0, 41)
    assert (first.balance, last.balance) == (1, 3)


ANY_JSON = st.recursive(
    st.none() | st.integers() | st.text() | st.sampled_from(["\0", "é" * 5000]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(), inner, max_size=2),
    max_leaves=3,
)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(ANY_JSON, ANY_JSON)
def test_whatever_a_sender_calls_itself_its_rejection_can_be_stored(source, id):
    batch = decided(json.dumps({"source": source, "id": id}).encode())

    [(*_, source, id, _, outcome, reason, _)] = batch.fold.rows.added[outcomes]
    assert outcome == "rejected"
    assert max(len(source), len(id)) <= 300
    assert "\0" not in source + id + reason


def test_a_fault_of_ours_is_raised_and_is_never_a_rejection():
    with pytest.raises(KeyError, match="a fault in the rules"):
        decided(body(1), toy=Toy(broken={"decide"}))


def test_an_unreadable_event_stops_its_follower_and_is_never_a_rejection():
    with pytest.raises(LogFault, match=r"toy\.events partition 0 holds something at offset 40"):
        Batch(STREAM, START, 1, NOW).receive(TOY.events, records(TOY.events, b"garbage"))


def test_a_message_on_the_wrong_partition_is_forwarded_whole_in_the_same_transaction():
    account = next(name for name in "abcdefgh" if partition_of(name, 4) == 3)
    sent = body(1, account=account)

    batch = decided(sent, partitions=4)

    copy, note = batch.outgoing()
    assert (copy.place, copy.value) == (TopicPartition("toy.inbox", 3), sent)
    assert TOY.events.decode(note.value).data == InputForwarded(partition=3)


def test_an_input_whose_event_the_log_cannot_hold_is_refused_when_decided_again():
    sent = body(1), body(10, padding=16 * 2**20), body(2)
    with pytest.raises(Oversize) as caught:
        decided(*sent).outgoing()

    _, refused, last = read_back(decided(*sent, oversize=caught.value.places))

    assert "over 15 MiB" in refused.data.reason
    assert last.data.balance == 3


def test_an_event_reads_back_as_it_was_written_with_its_input_in_a_header():
    [record] = decided(body(1)).outgoing()

    event = read_event(TOY.events, 0, 0, record.value)

    assert (event.id, event.sequence) == ("toy.events:0:8", "000000000008")
    assert (event.time, event.data, event.originsource) == (
        NOW + TICK,
        Added(account="a", balance=1),
        "/test",
    )
    assert Place.from_headers(record.headers) == Place("toy.inbox", 40)
    assert b"toy.inbox" not in record.value


def test_a_field_from_a_later_release_is_passed_over_in_an_event():
    written = json.loads(LoggedEvent(0, 1, NOW, Added(account="a", balance=1)).encode(TOY.events))
    written["data"]["colour"] = "blue"

    assert read_event(TOY.events, 0, 0, json.dumps(written).encode()).data.balance == 1


@pytest.mark.parametrize(
    ("sent", "recorded"),
    [
        ({"authid": "ops", "authtype": "api_key"}, "api_key"),
        ({"authid": "ops"}, "unknown"),
        ({"authid": "ops", "authtype": ["our own"]}, "unknown"),
        ({"authtype": "user"}, None),
    ],
)
def test_an_event_has_an_authtype_exactly_when_it_has_an_authid(sent, recorded):
    [record] = decided(json.dumps(json.loads(body(1)) | sent).encode()).outgoing()

    event = json.loads(record.value)
    assert (event["type"], event.get("authtype")) == (Added.TYPE, recorded)


def test_only_commands_are_looked_up_and_a_repeat_is_kept_from_the_decider():
    batch = Batch(STREAM, START, 1, NOW)
    batch.receive(TOY.inbox, records(TOY.inbox, body(1), command(2, "a"), command(2, "a")))

    assert len(batch.commands) == 1
    batch.leave_out_repeats({})
    assert [each.data.amount for each in batch.inputs] == [1, 2]


def test_every_message_on_an_inbox_is_either_data_or_a_command():
    taken = [message for topic in TOPICS if topic.is_inbox for message in topic.messages]

    # Billing knows these by what they say too, but no publisher may send them.
    data = {
        *DATA,
        RecordParty,
        RecordMarketCode,
        RecordManualCharge,
        RecordPayment,
        RecordRate,
        DisputeLine,
    }
    assert [each.TYPE for each in taken if (each in data) == each.IS_COMMAND] == []
