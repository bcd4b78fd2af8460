"""Over seeded histories, nothing is set aside in silence and every import can be taken back."""

import os
from contextlib import suppress
from datetime import timedelta
from random import Random

import pytest

from haulage_contracts.periods import Period
from haulage_contracts.submissions import OrderSubmitted
from haulage_contracts.usage import Recorded
from haulage_metering.imports.queries import undoings_of
from haulage_metering.usage.derive import Derivation
from haulage_metering.usage.short_path import Frontier
from haulage_runtime.faults import Refusal
from tests.unit.metering.histories import STORIES, content
from tests.unit.metering.office import MIRN, Office, restore, review, withdraw

SEEDS = int(os.environ.get("HAULAGE_TEST_SEEDS", 12))
each_story = pytest.mark.parametrize("story", STORIES)


def files(random, story):
    """A history cut into imports, some of which have no times, repeat rows or restore them."""
    sent, done = story(random), []
    while sent:
        size = random.choice([1, 1, 1, 6, 20])
        rows, sent = sent[:size], sent[size:]
        rows += random.sample(done, min(len(done), random.choice([0, 0, 2])))
        done += rows
        update = random.choice(
            [{}, {}, {"calculated_at": None}, {"calculated_at": None, "restore": True}]
        )
        yield f"{len(done):08x}", [each.model_copy(update=update) for each in rows]


def decide_something(random, office):
    any_record = random.randint(1, len(office.records[MIRN]))
    held = random.choice(office.holds).record if office.holds else any_record
    decisions = [review(held, "release"), review(held, "refuse"), withdraw(any_record)]
    with suppress(Refusal):
        office.send(random.choice([*decisions, restore(any_record)]))


def steps(seed, story):
    """The office after each import and each of an operator's decisions."""
    random, office = Random(seed), Office()
    for file, rows in files(random, story):
        office.send(*rows, file=file)
        yield office
        if random.random() < 0.4:
            decide_something(random, office)
            yield office


def days_of(periods):
    return {
        first + timedelta(n) for first, last in periods for n in range(Period(first, last).days)
    }


@each_story
def test_the_short_paths_come_to_the_same_as_deriving_afresh(story, monkeypatch):
    taken = []

    def watched(path):
        return lambda *arguments: taken.append(path(*arguments)) or taken[-1]

    monkeypatch.setattr(Frontier, "extend", watched(Frontier.extend))
    monkeypatch.setattr(Derivation, "add", watched(Derivation.add))
    for seed in range(SEEDS):
        for office in steps(seed, story):
            published = content(office.usages + office.holds, with_holds_records=True)
            afresh = content(Derivation(office.records[MIRN]).covers(), with_holds_records=True)
            assert published == afresh, f"seed {seed}"
    assert sum(answer is not None for answer in taken) > 2 * SEEDS


@each_story
@pytest.mark.parametrize("seed", range(SEEDS))
def test_every_record_is_billed_or_is_shown_with_its_cause(seed, story):
    *_, office = steps(seed, story)
    point = office.point
    derivation = point.derivation
    held = {hold.record for hold in office.holds if hold.cause != "incomplete-month"}
    waiting = (h for h in office.holds if h.cause == "incomplete-month")
    accounted_for = days_of(
        [
            *(u.period for u in office.usages if u.read),
            *((h.first_day, h.last_day) for h in waiting),
        ]
    )
    prevailing = [v for v in derivation.verdicts if v.state == "prevails"]
    assert len(days_of(v[:2] for v in prevailing)) == sum(v.read.days for v in prevailing)

    for record in point.records:
        if why := point.not_in_effect(record):
            assert why.cause
            assert (why.state == "held") == (record.number in held)
        elif record.kind == "read":
            assert record.fingerprint in [v.read.fingerprint for v in prevailing]
            days = days_of([(record.first_day, record.last_day)])
            assert {day for day in days if derivation.timeline.on(day).connected} <= accounted_for
        elif record.kind == "order":
            assert any(
                u.order and u.first_day == record.parsed(OrderSubmitted).day for u in office.usages
            )
        elif record.kind == "reading":
            touching = [v for v in derivation.verdicts if record.number in v.read.readings]
            # With no neighbour on its meter, it is an opening reading that waits for the next.
            assert not touching or any(v.state != "superseded" for v in touching)


@each_story
@pytest.mark.parametrize("seed", range(SEEDS))
def test_any_day_that_loses_its_charge_is_named_in_the_outcome_of_its_cause(seed, story):
    *_, office = steps(seed, story)
    billed = {}
    for event in (each for each in office.log if isinstance(each, Recorded)):
        before = days_of(billed.values())
        billed = {n: days for n, days in billed.items() if n not in event.withdrawn}
        billed |= {usage.number: usage.period for usage in event.added if usage.read}

        assert days_of(event.lost or ()) == before - days_of(billed.values())
        for first_day, last_day in event.lost or ():
            assert str(first_day) in event.outcome[1]
            assert str(last_day) in event.outcome[1]


@each_story
@pytest.mark.parametrize("seed", range(SEEDS))
def test_any_import_followed_by_its_undo_leaves_the_usage_as_it_was(seed, story):
    random, office = Random(seed), Office()
    for file, rows in files(random, story):
        before = content(office.usages + office.holds)
        office.send(*rows, file=file)
        after = content(office.usages + office.holds)
        for undone, undo, expected in (
            (file, f"{file}aa", before),
            (f"{file}aa", f"{file}bb", after),
        ):
            office.send(
                *(each.command() for each in undoings_of(office.records[MIRN], undone)), file=undo
            )
            assert content(office.usages + office.holds) == expected
        if random.random() < 0.3:
            decide_something(random, office)
