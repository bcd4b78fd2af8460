"""Damaged bytes are read or refused. Nothing else comes of them."""

from pathlib import Path
from random import Random

import pytest
from pydantic import ValidationError

from haulage_cli.claims.offline import read_notice
from haulage_cli.terminal.output import CannotRun
from haulage_contracts.envelope import enclose
from haulage_contracts.mistakes import describe
from haulage_contracts.topics import INBOX_OF
from haulage_rating import ScheduleError, bundled_text, load_version
from haulage_regulation.arrangement import load_arrangement
from haulage_regulation.control.files import load_basis, load_carry_over, load_notice
from haulage_regulation.control.rules import rules_of
from tests.unit.limits.mutating import odd_bytes, odd_text
from tests.unit.limits.stories import STORIES, arrangement_text

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
RUNS = 12


def damaged(text):
    for random in map(Random, range(RUNS)):
        yield odd_text(random, text).encode()
        yield odd_bytes(random, text.encode())


def example(name):
    return (EXAMPLES / f"{name}.yaml").read_text()


def load_control(text, origin):
    return rules_of(load_arrangement(text, origin))


@pytest.mark.parametrize(
    ("load", "source", "name"),
    [
        (load_version, bundled_text, "jgn-2010-11"),
        (load_version, bundled_text, "vts-2013"),
        (load_control, arrangement_text, "envestra-2006"),
        (load_control, arrangement_text, "vts-2013"),
        (load_notice, example, "notice"),
        (load_notice, example, "notice-vts"),
        (load_basis, example, "basis"),
        (load_carry_over, example, "carry-over-vts"),
    ],
)
def test_a_damaged_file_is_read_or_its_mistake_is_placed(load, source, name):
    reasons = []
    for body in damaged(source(name)):
        try:
            load(body.decode(errors="surrogateescape"), "mine.yaml")
        except ScheduleError as error:
            reasons.append(str(error))
    assert reasons
    assert all("mine.yaml, line " in reason for reason in reasons)


def test_a_damaged_claim_is_read_or_refused_by_name(tmp_path):
    file, reasons = tmp_path / "mine.yaml", []
    for body in damaged(example("claim-insurance")):
        file.write_bytes(body)
        try:
            read_notice(file)
        except CannotRun as error:
            reasons.append(str(error))
    assert reasons
    assert all("mine.yaml" in reason for reason in reasons)


@pytest.mark.parametrize("story", STORIES)
def test_a_damaged_message_is_read_or_described_in_printable_words(story):
    random, reasons = Random(0), []
    for given in story(random):
        body = enclose(given.data, "/test", "1").model_dump_json(serialize_as_any=True).encode()
        INBOX_OF[given.data.TYPE].decode(body)
        for _ in range(RUNS):
            try:
                INBOX_OF[given.data.TYPE].decode(odd_bytes(random, body))
            except ValidationError as error:
                reasons.append(describe(error.errors()))
    assert reasons
    assert all(reason and reason.isprintable() for reason in reasons)
