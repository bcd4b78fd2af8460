"""Seasons, yearly blocks, distance bands and two-monthly reads. Amounts are model-computed."""

from decimal import Decimal

import pytest

from haulage_contracts.standing import Terms
from haulage_rating import (
    Metered,
    NotRated,
    ScheduleError,
    blended_rate,
    bundled,
    diff,
    is_variable,
    quote,
)
from haulage_rating.labels import is_peak_gas, varies_with_gas
from tests.unit.rating.examples import SEASONAL, days, edited, lines_of, site

YEAR, JANUARY = days("2026-01-01", "2026-12-31"), days("2026-01-01", "2026-01-31")
AUTUMN = days("2026-04-21", "2026-06-20")
HOME = Terms(tariff_class="Home", cycle="two-monthly")


def cents(lines):
    return {line.price: line.amount_cents for line in lines}


def seasonal(*edits):
    return edited(*edits, name=SEASONAL.name)


@pytest.mark.parametrize(
    ("tariff_class", "period", "gj", "expected"),
    [
        ("A2", YEAR, 25_000, (2_819_001, 2_740_000, 2_175_000)),
        ("B1", YEAR, 6_000, (142_597, 2_705_000, 465_000)),
        # 5,000 GJ x 31/365 is 424.658 GJ, which leaves 75.342 GJ.
        ("B1", JANUARY, 500, (12_111, 229_740, 35_034)),
        # 274 MJ x 31 is 8.494 GJ, which leaves 1.506 GJ.
        ("B2", JANUARY, 10, (3039, 7687, 813)),
        ("B3", YEAR, 14, (17_704, 8582)),
    ],
)
def test_atcos_volume_classes_pay_a_standing_charge_and_blocks(tariff_class, period, gj, expected):
    lines = lines_of("atco-2026", Terms(tariff_class=tariff_class), period, gj * 1000)

    assert tuple(cents(lines.values()).values()) == expected


def test_a1_pays_for_demand_and_for_usage_in_each_band_of_its_distance():
    terms = Terms(tariff_class="A1", mhq_gj=40, distance_km="12.3")
    (segment,) = quote(bundled("atco-2026"), terms, Metered(YEAR, 100_000_000))

    assert [(n.price, n.quantity, n.unit, n.amount_cents) for n in segment.lines] == [
        ("fixed", 1, "year", 5_097_309),
        ("capacity.1", 400, "GJ of MHQ × km", 8_593_600),
        ("capacity.2", 92, "GJ of MHQ × km", 1_040_336),
        ("throughput.1", 1_000_000, "GJ × km", 4_544_000),
        ("throughput.2", 230_000, "GJ × km", 526_470),
    ]
    assert [varies_with_gas(line) for line in segment.lines] == [False] * 3 + [True] * 2
    assert blended_rate(segment) is None


def test_a_point_at_the_edge_of_a_band_has_no_line_for_the_next():
    lines = lines_of("atco-2026", site("A1", distance_km=10), JANUARY, 1000)

    assert list(lines) == ["fixed", "capacity.1", "throughput.1"]


@pytest.mark.parametrize("fact", ["mhq_gj", "distance_km"])
def test_a1_is_not_rated_without_its_facts(fact):
    with pytest.raises(NotRated, match=f"A1 needs the point's {fact}"):
        lines_of("atco-2026", site("A1", **{fact: None}), JANUARY)


def test_a_read_is_cut_at_each_season_and_priced_at_its_rates():
    segments = quote(SEASONAL, HOME, Metered(AUTUMN, 12_200))

    assert [(str(s.first_day), s.energy_mj, cents(s.lines[1:-1])) for s in segments] == [
        ("2026-04-21", 2000, {"throughput@off-peak.1": 700, "throughput@off-peak.2": 400}),
        ("2026-05-01", 6200, {"throughput@shoulder.1": 2480, "throughput@shoulder.2": 1550}),
        ("2026-06-01", 4000, {"throughput@peak.1": 1800, "throughput@peak.2": 1200}),
    ]
    lines = [line for segment in segments for line in segment.lines]
    assert sum(line.amount_cents for line in lines if is_variable(line.component)) == 8130
    assert sum(line.amount_cents for line in lines if is_peak_gas(line)) == 3000


def test_daily_reads_put_each_days_gas_in_its_own_season():
    metered = Metered(days("2026-05-31", "2026-06-01"), 100, (0, 100))

    assert [s.energy_mj for s in quote(SEASONAL, HOME, metered)] == [0, 100]


def test_a_season_runs_on_over_new_year_and_a_leap_day():
    segments = quote(SEASONAL, HOME, Metered(days("2027-10-31", "2028-05-01"), 1840))

    assert [(str(s.last_day), s.lines[1].component) for s in segments] == [
        ("2027-10-31", "throughput@shoulder"),
        ("2027-12-31", "throughput@off-peak"),
        ("2028-04-30", "throughput@off-peak"),
        ("2028-05-01", "throughput@shoulder"),
    ]


def test_a_class_with_no_seasonal_price_is_not_cut_and_pays_blocks_of_mhq():
    (segment,) = quote(SEASONAL, Terms(tariff_class="Industry", mhq_gj=12), Metered(YEAR, 0))

    assert cents(segment.lines) == {"capacity.1": 1_200_000, "capacity.2": 140_000}


def test_a_minimum_counts_each_seasons_gas():
    least = "  least: {kind: minimum, clause: 9, counts: [throughput], rate: 40}\n"
    schedule = seasonal(
        ("reading]\n", "reading, least]\n    calendar_months: yes\n"),
        ("charges:\n", f"charges:\n{least}"),
    )
    (segment,) = quote(schedule, HOME, Metered(days("2026-06-01", "2026-06-30"), 1000))

    assert cents(segment.lines)["minimum"] == 4000 - 900


def test_a_label_that_only_looks_seasonal_is_not_peak_gas():
    schedule = edited(("kind: throughput", "kind: throughput\n    component: throughput.peak"))
    (segment,) = quote(schedule, site("VI-Coastal"), Metered(JANUARY, 1000))

    assert [is_peak_gas(line) for line in segment.lines if varies_with_gas(line)] == [False] * 2


def test_blocks_for_a_two_monthly_read_are_given_six_times_a_year():
    schedule = seasonal(("year: [20000]", "two_monthly_read: [10]"))
    terms = Terms(tariff_class="Industry", mhq_gj=0, cycle="two-monthly")
    (segment,) = quote(schedule, terms, Metered(YEAR, 100_000))

    assert [line.quantity for line in segment.lines] == [60, 40]


def test_a_two_monthly_point_is_not_billed_at_another_cycles_price():
    with pytest.raises(
        NotRated, match="monthly or quarterly cycle, and the point's is two-monthly"
    ):
        lines_of("jgn-2018-19", site("VI-Coastal", cycle="two-monthly"), JANUARY)


def test_a_price_list_says_when_each_seasonal_price_applies():
    price = SEASONAL.price("Home", "throughput@shoulder.1")

    assert (price.rate, price.block) == (
        Decimal(8),
        "0 to 0.1 GJ a day, from 1 May until 1 June and from 1 October until 1 November",
    )


def test_a_comparison_shows_a_season_that_has_moved():
    found = diff(SEASONAL, seasonal(("1 June", "15 jun")))

    assert found.rules == (("season peak", "from 1 June", "from 15 June"),)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 June", "29 February", "a day that every year has"),
        ("1 June", "2026-06-01", "such as 1 June"),
        ("1 June", "[[1 June]]", "such as 1 June"),
        ("1 June", "[]", "must not be empty"),
        ("1 June", "", "the value is missing"),
        ("1 June", "1 May", "1 May is already a first day of peak"),
        ("  peak: 1 June", "  winter: 1 June", "call one of them peak"),
        ("season: peak", "season: peek", "unknown season; did you mean peak?"),
        ("    season: peak\n", "", "peak-usage needs a season, or a component of its own"),
        ("shoulder-usage, ", "", "gas has no price in shoulder"),
        ("season: shoulder", "season: peak", "throughput@peak is taken"),
        ("[10, 50]", "[10, 50]\n    up_to_km: [5]", "blocks or distance bands, not both"),
        ("up_to_gj: [10, 50]", "up_to_km: [50, 10]", "out of order"),
        ("up_to_gj: [10, 50]", "up_to_km: [10]", "too many rates"),
        ("year: [20000]", "year: [20000]\n    up_to_km: [5]", "not both"),
        ("year: [20000]", "{year: [9], day: [1]}", "give day, or month, or year"),
        ("rate: 60.00", "rate: 60.00, ends_charges: yes", "a reconnection starts them again"),
    ],
)
def test_a_mistake_in_a_seasonal_file_is_named(old, new, message):
    with pytest.raises(ScheduleError) as refusal:
        seasonal((old, new))

    assert message in str(refusal.value)
