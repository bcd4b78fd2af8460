"""The generated contracts are current, and no change breaks a message that was once valid."""

import json
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

from haulage_contracts.documents import documents
from haulage_contracts.topics import TOPICS
from tests.unit.contracts.sampling import SAMPLES, TOPIC_OF

CONTRACTS = Path(__file__).parents[3] / "contracts"
KEPT = sorted(SAMPLES.glob("*.json"))


@pytest.fixture(scope="module")
def made():
    return documents()


def test_the_committed_documents_are_what_the_messages_give(made):
    paths = [CONTRACTS / "asyncapi.yaml", *CONTRACTS.glob("schemas/*")]
    found = {path.relative_to(CONTRACTS).as_posix(): path.read_text("utf-8") for path in paths}

    stale = sorted(name for name in {*made, *found} if made.get(name) != found.get(name))

    assert stale == [], "run `make contracts`"


def test_every_type_has_a_sample():
    missing = set(TOPIC_OF) - {path.stem for path in KEPT}

    assert missing == set(), "run `python -m tests.unit.contracts.sampling`"


@pytest.mark.parametrize("path", KEPT, ids=lambda path: path.stem)
def test_an_old_message_is_still_read_in_full_and_fits_its_schema(path, made):
    sample = json.loads(path.read_bytes())
    topic, schema = TOPIC_OF[sample["type"]], json.loads(made[f"schemas/{sample['type']}.json"])

    message = topic.decode(path.read_bytes()).data

    # An event's unknown fields are passed over, which would hide one that had been renamed.
    assert type(message).model_validate_json(json.dumps(sample["data"]), extra="forbid") == message
    check = Draft202012Validator(schema)
    check.validate(sample)
    check.validate(sample | {"data": message.model_dump(mode="json", exclude_none=True)})


def test_an_event_may_have_unknown_fields_and_a_submission_may_not(made):
    for type, topic in TOPIC_OF.items():
        closed = '"additionalProperties": false' in made[f"schemas/{type}.json"]
        assert closed == topic.is_inbox, type


def test_no_schema_has_the_discriminator_that_asyncapis_parser_refuses(made):
    assert [path for path, text in made.items() if '"discriminator"' in text] == []


def test_asyncapi_gives_each_topic_its_direction_and_its_messages(made):
    document = yaml.safe_load(made["asyncapi.yaml"])

    assert document["asyncapi"] == "3.0.0"
    assert document["operations"]["metering.inbox"]["action"] == "receive"
    assert document["operations"]["metering.events"]["action"] == "send"
    for topic in TOPICS:
        assert list(document["channels"][topic.name]["messages"]) == list(topic.envelopes)
    for message in document["components"]["messages"].values():
        assert message["payload"]["$ref"].removeprefix("./") in made
