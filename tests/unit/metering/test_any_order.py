"""However submissions arrive, a point settles the same."""

import csv
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from itertools import product
from pathlib import Path
from random import Random

import pytest

from haulage_contracts.submissions import CancelOrder
from haulage_metering.usage.derive import Derivation
from haulage_metering.usage.short_path import Frontier
from haulage_runtime.faults import Refusal
from tests.unit.metering.office import (
    MIRN,
    Office,
    at,
    change,
    daily,
    order,
    point,
    read,
    reading,
    review,
)

CASES = Path(__file__).parents[2] / "cases"
START = date(2019, 1, 20)
SEEDS = 40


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
def test_the_ledger_case_settles_to_its_bills_in_any_order_and_repeated(seed):
    random, sent = Random(seed), list(ledger_case())
    office = send_in_batches(random, shuffled_and_repeated(random, sent) if seed else sent * 2)

    assert [
        (mirn, str(u.first_day), str(u.last_day), u.read.energy_mj)
        for (mirn, _), u in office.by_account
    ] == [(r["mirn"], r["from"], r["to"], Decimal(r["gj"]) * 1000) for r in rows("bills.csv")]
    assert office.holds == []


def history(random):
    """A few months of one point: reads in date order, then every kind of afterthought."""

    def day():
        return START + timedelta(random.randrange(-5, 110))

    def hour():
        return random.randrange(4)

    def mj(days):
        return days * random.choice([0, 100, 400, 900, 900, 900, 30_000, 900_000])

    cycle = random.choice(["daily", "monthly"])
    sent = [point(random.choice([START, START, day()]), hour(), cycle=cycle)]
    first_day = START
    while (first_day - START).days < 75:
        if cycle == "daily" and random.random() < 0.5:
            days = random.choice([3, 14])
            sent += daily(str(first_day), days, mj(1), hour=hour())
        else:
            days = random.choice([1, 9, 30])
            sent.append(read(first_day, first_day + timedelta(days - 1), mj(days), hour()))
        first_day += timedelta(days + random.choice([0, 0, 0, 0, 2]))
    facts = [
        {"retailer": "RETAILB"},
        {"tariff_class": "VB-Coastal", "requested": True},
        {"mhq_gj": 2},
        {"mdq_gj": 50},
        {"mdq_gj": 40},
        {"cycle": "daily"},
        {"cycle": "quarterly"},
    ]
    services = ["disconnection", "reconnection", "special-read"]
    for _ in range(random.randrange(12)):
        first_day, days = day(), random.choice([1, 1, 12, 40])
        meter = {"number": random.choice("AAAB"), "dials": random.choice([3, None])}
        afterthought = random.choice(
            [
                read(first_day, first_day + timedelta(days - 1), mj(days), hour()),
                reading(first_day, random.randrange(999), hour(), **meter),
                reading(START + timedelta(days), random.randrange(999), hour(), **meter),
                change(first_day, hour(), **random.choice(facts)),
                order(random.choice("XYZ"), random.choice(services), first_day, hour()),
                CancelOrder(mirn=MIRN, order="X", calculated_at=at(hour())),
            ]
        )
        sent.insert(random.randrange(len(sent) * 2), afterthought)
    return sent


def content(covers, *, with_holds_records=False):
    """Without the numbers that depend on arrival."""
    numbers = {"number": True, "read": {"record"}, "order": {"record"}}
    numbers |= {} if with_holds_records else {"record": True}
    return sorted(cover.model_dump_json(exclude=numbers) for cover in covers)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_any_order_repetition_and_batching_settles_the_same(seed):
    random = Random(seed)
    sent = history(random)

    tidy = Office(*sent)
    untidy = send_in_batches(random, shuffled_and_repeated(random, sent))

    assert content(untidy.usages) == content(tidy.usages)
    assert content(untidy.holds) == content(tidy.holds)


def crowd(random):
    """Short reads that mostly share one time, so that conflicts run in chains."""
    sent = [point(cycle=random.choice(["daily", "monthly"]))]
    for _ in range(25):
        first_day, days = START + timedelta(random.randrange(40)), random.choice([1, 2, 3, 5, 29])
        mj, hour = days * random.choice([10, 900, 90_000]), random.choice([1, 1, 1, 1, 2])
        sent.append(read(first_day, first_day + timedelta(days - 1), mj, hour))
    return sent


def test_the_short_paths_always_come_to_the_same_as_settling_afresh(monkeypatch):
    extend, answers = Frontier.extend, []

    def watched(*arguments):
        answers.append(extend(*arguments))
        return answers[-1]

    monkeypatch.setattr(Frontier, "extend", watched)
    for seed, submissions in product(range(SEEDS), (history, crowd)):
        random, office = Random(seed), Office()
        sent = submissions(random)
        while sent:
            size = random.choice([1, 1, 1, 6])
            office.send(*sent[:size])
            del sent[:size]
            published = content(office.usages + office.holds, with_holds_records=True)
            afresh = content(Derivation(office.records[MIRN]).covers(), with_holds_records=True)
            assert published == afresh, f"{submissions.__name__}, seed {seed}"
            if office.holds and random.random() < 0.3:
                with suppress(Refusal):
                    held = random.choice(office.holds).record
                    office.send(review(held, random.choice(["release", "release", "refuse"])))
    assert sum(answer is not None for answer in answers) > 100
