from datetime import UTC, date, datetime
from decimal import Decimal
from fractions import Fraction

import pytest

from haulage_contracts.indices import IndexValue
from haulage_contracts.periods import Period
from haulage_regulation.arrangement import RegulationError, bundled_arrangement
from haulage_regulation.indices.cpi import cpi_change
from haulage_regulation.indices.series import checked
from haulage_regulation.indices.values import Indices
from haulage_regulation.indices.weather import heating_degree_days


def value(series, scope, period, figure):
    return IndexValue(series=series, scope=scope, period=period, value=figure)


def test_the_published_cpi_is_there_from_the_start():
    change = cpi_change(Indices(), "2011-Q4", "2010-Q4")
    assert (change.base, change.ratio) == ("2011-12", Fraction(998, 969))


def test_a_change_across_the_re_referencing_uses_the_new_base_for_both_quarters():
    change = cpi_change(Indices(), "2025-Q4", "2024-Q4")
    assert (change.base, change.ratio) == ("2025-09", Fraction(10032, 9681))


def test_index_numbers_on_different_bases_are_never_divided():
    indices = Indices()
    indices.put(value("cpi", "2026-27", "2027-Q1", "100.4"))
    with pytest.raises(RegulationError, match="one cannot be divided by the other"):
        cpi_change(indices, "2027-Q1", "2026-Q1")


def test_a_missing_quarter_is_named():
    with pytest.raises(RegulationError, match="cpi for 2027-Q1 is not recorded"):
        cpi_change(Indices(), "2027-Q1", "2026-Q1")


def test_degree_days_count_only_cold_days_and_report_those_that_are_missing():
    indices = Indices()
    days = {1: ("8.1", "17.2"), 2: ("15", "25"), 3: ("9", None), 5: ("-0.5", "10"), 6: ("9", "8")}
    for day, figures in days.items():
        for series, figure in zip(("min-temperature", "max-temperature"), figures, strict=True):
            if figure:
                indices.put(value(series, "066062", f"2010-07-0{day}", figure))
    found = heating_degree_days(indices, "066062", Period(date(2010, 7, 1), date(2010, 7, 6)))
    assert found.total == Decimal("5.35") + Decimal("13.25")
    assert [day.day for day in found.missing] == [3, 4, 6]


def test_an_old_file_read_again_does_not_undo_a_revision():
    indices, first, second = (
        Indices(),
        *(value("x", "jgn-2015", "2016-17", x) for x in ("0.1", "0")),
    )
    indices.put(first)
    indices.put(second, datetime(2016, 3, 1, tzinfo=UTC))
    assert not indices.is_news(first, None)
    assert not indices.is_news(first, datetime(2016, 2, 1, tzinfo=UTC))
    assert indices.is_news(first, datetime(2016, 4, 1, tzinfo=UTC))


@pytest.mark.parametrize("quarter", ["2012-Q4", "2012q4", "Q4 2012", "Dec-2012", "2012-12-01"])
def test_a_quarter_has_one_spelling(quarter):
    assert checked(value("CPI", "2011–12", quarter, 102), bundled_arrangement).period == "2012-Q4"


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (("wac", "jgn-2010", "2012-13", "0.08"), "did you mean wacc"),
        (("wacc", "jgn-2010", "2012-13", "8"), "wacc is from 0 to 0.5"),
        (("wacc", "jgn-2010", "2012", "0.08"), "2012 is not a tariff year"),
        (("wacc", "jgn-2011", "2012-13", "0.08"), "no arrangement is called jgn-2011"),
        (("cpi", "new", "2012-Q4", "102"), "new is not a CPI base"),
        (("cpi", "2011-12", "2012-Q4", "1020"), "far off the base 2011-12, on which it is 102"),
        (("cpi", "2011-12", "2026-Q1", "101.7"), "it fits the base 2025-09"),
        (("cpi", "2025-09", "2027-Q2", "151"), "it fits the base 2011-12"),
        (("cpi", "1989-90", "1990-Q1", "56.2"), "far off the base 1989-90"),
        (("max-temperature", "66062", "2011-02-29", "30"), "2011-02-29 is not a day"),
        (("max-temperature", "66062", "2011-02-28", "-9999"), "from -60 to 60"),
    ],
)
def test_a_value_that_cannot_be_one_of_its_series_is_refused(given, message):
    with pytest.raises(RegulationError, match=message):
        checked(value(*given), bundled_arrangement)


@pytest.mark.parametrize(
    "given",
    [
        ("2011-12", "2012-Q4", "102.5"),
        ("2011-12", "1948-Q3", "3.7"),
        ("2011-12", "2026-Q1", "146.5"),
        ("2025-09", "2030-Q1", "118"),
        ("1989-90", "2011-Q4", "179.4"),
        ("2026-27", "2027-Q1", "100.4"),
    ],
)
def test_a_revised_older_or_newer_cpi_figure_is_taken(given):
    assert checked(value("cpi", *given), bundled_arrangement).value == Decimal(given[2])
