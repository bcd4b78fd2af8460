"""A code has one spelling, however it arrives."""

import json

import pytest
from pydantic import TypeAdapter, ValidationError

from haulage_contracts.api.preview import Proposed
from haulage_contracts.mistakes import describe
from haulage_contracts.topics import METERING_EVENTS, METERING_INBOX
from haulage_files.tables import fields
from haulage_files.tables.numbers import Notation
from tests.unit.contracts.sampling import SAMPLES

ODD = "\u200b\uff21\u00ad\uff22\u00a0 \u30001\ufe0f "
PLACES = [
    ("point.submitted", "standing.network", "ab 1"),
    ("point.submitted", "standing.retailer", "AB 1"),
    ("point.submitted", "standing.tariff_class", "AB 1"),
    ("reading.submitted", "meter.number", "AB 1"),
    ("order.submitted", "service", "ab 1"),
    ("order.submitted", "order", "AB 1"),
    ("order.cancel", "order", "AB 1"),
    ("flow.submitted", "shipper", "AB 1"),
    ("assignment.submitted", "assignee", "AB 1"),
]


def sample(name, path, text):
    whole = json.loads((SAMPLES / f"haulage.{name}.v1.json").read_text())
    *parents, last = ["data", *path.split(".")]
    part = whole
    for parent in parents:
        part = part[parent]
    part[last] = text
    return json.dumps(whole)


def value_at(envelope, path):
    found = envelope.data
    for name in path.split("."):
        found = getattr(found, name)
    return found


@pytest.mark.parametrize(("name", "path", "plain"), PLACES)
def test_an_inbox_reads_a_code_in_plain_letters(name, path, plain):
    assert value_at(METERING_INBOX.decode(sample(name, path, ODD)), path) == plain


def test_a_file_and_a_request_read_it_alike():
    [parse] = fields.code("retailer").parsers.values()
    body = f"[{sample('point.submitted', 'standing.retailer', ODD)}]"

    [requested] = TypeAdapter(Proposed).validate_json(body)

    assert parse(ODD, Notation()) == requested.data.standing.retailer == "AB 1"


def test_an_event_and_a_customers_name_are_read_as_they_were_written():
    path, name = "submission.standing.retailer", "standing.customer"

    event = METERING_EVENTS.decode(sample("point.recorded", path, "\uff21  B"))
    sent = METERING_INBOX.decode(sample("point.submitted", name, "m³  Co"))

    assert (value_at(event, path), value_at(sent, name)) == ("\uff21  B", "m³  Co")


def test_a_code_of_only_invisible_characters_is_refused_by_its_field():
    with pytest.raises(ValidationError) as refused:
        METERING_INBOX.decode(sample("point.submitted", "standing.retailer", "\u200b"))

    assert "retailer: string should have at least 1 character" in describe(refused.value.errors())
