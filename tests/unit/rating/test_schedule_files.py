"""A schedule's identity, and how a mistake in its file is reported."""

import re
from pathlib import Path

import pytest

from haulage_contracts.standing import Standing
from haulage_rating import (
    Metered,
    NotRated,
    ScheduleError,
    bundled,
    bundled_names,
    bundled_text,
    bundled_version,
    classify,
    load_schedule,
    quote,
)
from tests.unit.rating.examples import days, edited, edited_text


def mistakes(text):
    with pytest.raises(ScheduleError) as refusal:
        load_schedule(text, "next.yaml")
    return refusal.value.mistakes


def test_the_bundled_versions_never_change_since_charges_name_them():
    versions = map(bundled_version, bundled_names())

    assert {version.version: version.status for version in versions} == {
        "atco-2026@eb01b737067a": "approved",
        "envestra-2006-07@f29ab4e8f075": "approved",
        "jgn-2010-11@7760677f1465": "proposed",
        "jgn-2015-16@58ffac316a8a": "draft",
        "jgn-2018-19@196103ac6014": "approved",
        "vts-2013@9577b0d221f8": "proposed",
    }


def test_comments_layout_and_standing_are_not_content():
    same = edited(
        ("name: jgn-2018-19\nnetwork: jgn", "# Ours.\nnetwork: 'jgn'\nname:   jgn-2018-19"),
        ("[5.16, 4.18, 3.71]", "\n        - 5.16\n        - '4.18'\n        - 3.71"),
        ("Schedule of reference", "Schedule\n  of reference"),
        ("standing: approved\n", ""),
    )
    from_windows = load_schedule("\ufeff" + bundled_text("jgn-2018-19").replace("\n", "\r\n"))

    assert {same, from_windows} == {bundled("jgn-2018-19")}
    assert same.status == same.standing == "draft"


def test_a_rate_keeps_its_published_places_and_they_are_content():
    other = edited(("21.920", "21.92"))

    assert str(bundled("jgn-2018-19").price("VI-Coastal", "throughput.1").rate) == "21.920"
    assert other != bundled("jgn-2018-19")


@pytest.mark.parametrize(
    ("old", "new", "at", "message"),
    [
        ("5.16, 4.18, 3.71", "5.16, 4.18", "DT: [5", "a rate is missing: 2 given for 3 blocks"),
        ("DMT-4: 576102.53", "DMT-4:", "DMT-4:\n", "the value is missing"),
        ("      DMT-4: 576102.53\n", "", "rates:\n      VI-Coastal: 5", "for DMT-4 is missing"),
        ("[1667, 4167]", "[1667, 1500]", "1500", "out of order: 1500 must be above 1667"),
        ("mhq_below_gj", "mhq_belwo_gj", "mhq_belwo", "did you mean mhq_below_gj?"),
        ("kind: metering", "kind: meterng", "kind: meterng", "did you mean metering?"),
        ("DMT-5: 1080192.18", "DMT-5: 1\n      DMT-5: 2", "DMT-5: 2", "also given on line"),
        ("576102.53", "576,102.53", "DMT-4: 576", "no sign, $ or commas"),
        ("21.920", "-21.920", "-21.920", "no sign"),
        ("21.920", ".nan", ".nan", "expected a number"),
        ("last_day: 2019-06-30", "last_day: 2018-06-30", "last_day", "before the first day"),
        ("last_day: 2019-06-30", "last_day: 2019-06-31", "last_day", "valid date"),
        ("names: [DT]", "names: [DT, dt]", "dt]", "dt cannot be told from DT"),
        ("[capacity, metering]", "[capacity, metering, fxed]", "fxed", "did you mean fixed?"),
        ("[capacity, metering]", "[capacity, capacity]", "capacity]", "component of its own"),
        (
            "demand-throughput, metering]\n    calendar_months: yes",
            "demand-throughput, metering]",
            "demand-throughput,",
            "calendar_months: yes",
        ),
        ("test: annual_gj > 5", "test: anual_gj > 5", "test: anual", "did you mean annual_gj?"),
        ("meets: [boundary]", "meets: [bondary]", "bondary", "did you mean boundary?"),
        ("[2516, 2527]", "[2516, 2530]", "2530]\n\x00", "2530 is already in location 10"),
        ("  special-read:", "  special-meter-read:", "special-meter", "call this service"),
        ("title: Jemena", "title: Jemena: x", ": x", "not valid YAML"),
        ("title: Jemena", "title: !!python/name:os.getcwd Jemena", "!!", "tags"),
        ("title: Jemena", "title: Jem\x07ena", "\x07", "not text"),
        ("network: jgn", "network: *jgn", "*jgn", "no anchor"),
    ],
)
def test_a_mistake_is_refused_with_its_place(old, new, at, message):
    text = edited_text((old, new))
    before = text[: (text + "\x00").index(at)].split("\n")

    found = mistakes(text)

    place = (len(before), len(before[-1]) + 1)
    assert any(each[:2] == place and message in each.message for each in found), found


def test_every_mistake_is_listed_once_in_order():
    text = edited_text(("title:", "titel:"), ("[1667, 4167]", "[4167, 1667]"), ("8289", "$8289"))

    with pytest.raises(ScheduleError) as refusal:
        load_schedule(text, "next.yaml")

    first, second, third = str(refusal.value).splitlines()
    assert first == "next.yaml, line 3, column 1: titel: unknown key; did you mean title?"
    assert "charges.demand-throughput.up_to_gj.month: blocks are out of order" in second
    assert "charges.metering.rates.single: expected a number" in third


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "expected keys and values"),
        ("mirn,from,to", "expected keys and values"),
        ("a: 1\n---\nb: 2", "only one schedule"),
        ("#" * 500_001, "longer than"),
        ("a: " + "[" * 10_000, "nested more than"),
        ("a: &a [*a]", "no anchor"),
        ("a: " + "x" * 2001, "characters long"),
        ("a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(40)), "nested"),
        (
            "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(9)),
            "more than 50,000 values",
        ),
        (edited_text(("[1667, 4167]", str(list(range(1, 22))))), "more than 20 entries"),
    ],
    ids=lambda value: value[:20],
)
def test_a_file_is_bounded(text, message):
    (mistake,) = mistakes(text)

    assert message in mistake.message


def test_an_unknown_bundled_name_gets_a_suggestion():
    with pytest.raises(NotRated, match="did you mean jgn-2018-19"):
        bundled("jgn-2018")


def test_the_manuals_example_is_a_new_network_with_no_code():
    manual = (Path(__file__).parents[3] / "docs" / "schedules.md").read_text(encoding="utf-8")
    schedule = load_schedule(re.search(r"```yaml\n(.*?)```", manual, re.DOTALL)[1])

    terms = classify(schedule, Standing(tariff_class="home")).terms
    (segment,) = quote(schedule, terms, Metered(days("2026-01-01", "2026-01-30"), 2000))

    assert [line.amount_cents for line in segment.lines] == [750, 1800, 325]
