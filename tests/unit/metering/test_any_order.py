"""However submissions arrive, a point comes to the same."""

import csv
import os
from decimal import Decimal
from pathlib import Path
from random import Random

import pytest

from tests.unit.metering.histories import STORIES, content
from tests.unit.metering.office import (
    Office,
    change,
    read,
)

CASES = Path(__file__).parents[2] / "cases"
SEEDS = int(os.environ.get("HAULAGE_TEST_SEEDS", 25))


def rows(name):
    return list(csv.DictReader((CASES / name).read_text().splitlines()))


def ledger_case():
    for row in rows("points.csv"):
        mirn, first_day = row.pop("mirn"), row.pop("from")
        yield change(first_day, **row).model_copy(update={"mirn": mirn})
    for row in rows("reads.csv") + rows("corrections.csv"):
        sent = read(row["from"], row["to"], int(Decimal(row["gj"]) * 1000), type=row["type"])
        yield sent.model_validate(dict(sent, mirn=row["mirn"], calculated_at=row["calculated_at"]))


def send_in_batches(random, submissions):
    office = Office()
    while submissions:
        size = random.choice([1, 1, 2, 5, 40])
        office.send(*submissions[:size])
        submissions = submissions[size:]
    return office


def shuffled_and_repeated(random, submissions):
    sent = [*submissions, *random.choices(submissions, k=len(submissions) // 3)]
    random.shuffle(sent)
    return sent


@pytest.mark.parametrize("seed", range(4))
def test_the_ledger_case_comes_to_its_bills_in_any_order_and_repeated(seed):
    random, sent = Random(seed), list(ledger_case())
    office = send_in_batches(random, shuffled_and_repeated(random, sent) if seed else sent * 2)

    assert [
        (mirn, str(u.first_day), str(u.last_day), u.read.energy_mj)
        for (mirn, _), u in office.by_account
    ] == [(r["mirn"], r["from"], r["to"], Decimal(r["gj"]) * 1000) for r in rows("bills.csv")]
    assert office.holds == []


@pytest.mark.parametrize("story", STORIES)
@pytest.mark.parametrize("seed", range(SEEDS))
def test_any_order_repetition_and_batching_comes_to_the_same(seed, story):
    random = Random(seed)
    sent = story(random)

    tidy = Office(*sent)
    untidy = send_in_batches(random, shuffled_and_repeated(random, sent))

    assert content(untidy.usages) == content(tidy.usages)
    assert content(untidy.holds) == content(tidy.holds)
