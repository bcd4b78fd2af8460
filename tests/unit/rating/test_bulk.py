"""A replay and a bill agree to the cent."""

import subprocess
import sys
from collections import Counter
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from haulage_contracts.periods import Period
from haulage_rating import Metered, NotRated, Reads, bundled, rate, rate_many
from tests.unit.rating.examples import DISTRIBUTION, HOUSEHOLD, SEASONAL, edited, site

JULY = date(2018, 7, 1).toordinal()
TARIFFS = [
    (name, tariff_class)
    for name in DISTRIBUTION
    for tariff_class in bundled(name).class_names
    # One location of each category, since the others differ only in their rates.
    if not tariff_class[-1].isdigit() or tariff_class.endswith("3")
]
ATCO = bundled("atco-2026")
BY_THE_MONTH = edited(
    ("reading]\n", "reading, least]\n    calendar_months: yes\n"),
    (
        "charges:\n",
        "charges:\n  least: {kind: minimum, clause: 9, counts: [throughput], rate: 40}\n",
    ),
    (
        "day: [0.1, 1.4]",
        "{monthly_read: [3, 40], two_monthly_read: [7, 85], quarterly_read: [9, 99]}",
    ),
    ("year: [20000]", "year: [20]"),
    name=SEASONAL.name,
)


@st.composite
def read_rows(draw):
    read_first = JULY + draw(st.integers(-1200, 400))
    read_last = read_first + draw(st.integers(0, 95) | st.integers(0, 420))
    first = draw(st.just(read_first) | st.integers(read_first, read_last))
    last = draw(st.just(read_last) | st.integers(first, read_last))
    return first, last, read_first, read_last, draw(st.integers(0, 10 ** draw(st.integers(1, 12))))


def in_bulk(schedule, terms, rows):
    cents = rate_many(schedule, terms, Reads(*np.array(rows, dtype=np.int64).T))
    assert {column.dtype for column in cents.values()} == {np.dtype(np.int64)}
    return [Counter({name: int(cents[name][row]) for name in cents}) for row in range(len(rows))]


def one_by_one(schedule, terms, rows):
    bills = [Counter() for _ in rows]
    for bill, (*ordinals, energy_mj) in zip(bills, rows, strict=True):
        first, last, *read = map(date.fromordinal, ordinals)
        metered = Metered(Period(*read), energy_mj)
        for segment in rate([(Period(first, last), schedule)], terms, metered):
            for line in segment.lines:
                bill[line.component] += line.amount_cents
    return bills


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.sampled_from(TARIFFS),
    st.sampled_from([{}, {"cycle": "monthly", "meter_m3h": 6, "cd_gj": 45, "staged": True}]),
    st.lists(read_rows(), min_size=1, max_size=6),
)
def test_many_reads_are_rated_exactly_as_each_one_is(tariff, facts, rows):
    schedule, terms = bundled(tariff[0]), site(tariff[1], **facts)

    assert in_bulk(schedule, terms, rows) == one_by_one(schedule, terms, rows)


@pytest.mark.parametrize(
    ("schedule", "tariff_class"),
    [(each, name) for each in (ATCO, SEASONAL, BY_THE_MONTH) for name in each.class_names],
)
@settings(derandomize=True, deadline=None, max_examples=20)
@given(
    cycle=st.sampled_from(["monthly", "two-monthly", "quarterly"]),
    km=st.sampled_from([0, 10, "10.000000001"]) | st.decimals(0, 900, places=3),
    mhq_gj=st.decimals(0, 90, places=3),
    rows=st.lists(read_rows(), min_size=1, max_size=6),
)
def test_seasons_yearly_blocks_and_distance_bands_are_rated_alike_in_bulk(
    schedule, tariff_class, cycle, km, mhq_gj, rows
):
    terms = site(tariff_class, cycle=cycle, distance_km=km, mhq_gj=mhq_gj)

    assert in_bulk(schedule, terms, rows) == one_by_one(schedule, terms, rows)


@pytest.mark.parametrize("cycle", ["monthly", "quarterly"])
def test_a_replay_and_a_bill_agree_on_each_side_of_every_block_edge(cycle):
    schedule, terms = bundled("jgn-2018-19"), site("VI-Coastal", cycle=cycle)
    year = (JULY, JULY + 364) * 2
    edges_mj = [0, 7560, 15_000, 33_000, 1_002_000, 5_004_000]
    rows = [(*year, max(edge + step, 0)) for edge in edges_mj for step in (-1, 0, 1)]

    assert in_bulk(schedule, terms, rows) == one_by_one(schedule, terms, rows)


@pytest.mark.parametrize(("last_rate", "energy_mj"), [("999.123456789", 10**12), ("3.3", 10**18)])
def test_products_beyond_64_bits_stay_exact(last_rate, energy_mj):
    schedule = edited(("3.327", last_rate))
    rows = [(JULY - 9, JULY + 80) * 2 + (mj,) for mj in (energy_mj, 5000)]

    assert in_bulk(schedule, HOUSEHOLD, rows) == one_by_one(schedule, HOUSEHOLD, rows)


def test_a_charge_beyond_64_bits_is_refused_and_does_not_wrap():
    terms = site("DC-Country", cd_gj=10**9, distance_km=10**9)

    with pytest.raises(NotRated, match="too large"):
        in_bulk(bundled("jgn-2018-19"), terms, [(JULY, JULY + 30) * 2 + (0,)])


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ((JULY, JULY + 1, JULY, JULY, 1), "within their read"),
        ((JULY, JULY, JULY, JULY, -1), "negative"),
        ((0, 0, 0, 0, 1), "between 1900"),
    ],
)
def test_an_impossible_row_is_refused(row, reason):
    with pytest.raises(NotRated, match=reason):
        in_bulk(bundled("jgn-2018-19"), HOUSEHOLD, [row])


def test_no_reads_have_no_charges():
    reads = Reads(*np.empty((5, 0), dtype=np.int64))

    assert rate_many(bundled("jgn-2018-19"), HOUSEHOLD, reads) == {}


def test_importing_the_library_does_not_load_numpy():
    program = "import sys, haulage_rating; sys.exit('numpy' in sys.modules)"

    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
