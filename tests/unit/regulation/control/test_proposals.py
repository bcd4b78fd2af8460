from dataclasses import replace
from datetime import date
from decimal import Decimal as D
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from haulage_contracts.notices import ControlInputs
from haulage_rating import bundled_text, bundled_version, load_version
from haulage_regulation import control
from haulage_regulation.arrangement import RegulationError
from tests.unit.rating.examples import SEASONAL_TEXT
from tests.unit.regulation.control.sample import (
    ENVESTRA,
    JGN_2010,
    JGN_2015,
    VTS,
    checked,
    listed,
    quiet,
    sold,
    third_year,
    vts_years,
)

SCHEDULES = {
    "jgn-2010-11": JGN_2010,
    "jgn-2015-16": JGN_2015,
    "envestra-2006-07": ENVESTRA,
    "vts-2013": VTS,
}
rates = st.decimals("-0.05", "0.12", places=4)


def sellable(schedule):
    """Each class with each price that it pays, shared ones included."""
    if not hasattr(schedule, "class_names"):
        return [(price.tariff_class, price.key) for price in schedule.prices() if price.rate]
    components = (
        (name, c) for name in schedule.class_names for c in schedule.tariff(name).components
    )
    return [(name, p.key) for name, (_, prices) in components for p in prices.values() if p.rate]


@pytest.mark.parametrize("name", SCHEDULES)
@settings(derandomize=True, max_examples=12, deadline=None)
@given(data=st.data(), cpi=rates, x=rates)
def test_a_proposed_schedule_always_complies(name, data, cpi, x):
    arrangement, current = SCHEDULES[name], bundled_version(name)
    first, *others = sellable(current)
    keys = [first, *data.draw(st.lists(st.sampled_from(others), max_size=40, unique=True))]
    quantities = sold(*((*key, data.draw(st.integers(1, 10**7))) for key in keys))
    tilt = control.Tilt(tariff=first[0], by=data.draw(st.decimals("-0.5", "0.5", places=2)))
    earned = checked(arrangement, control.paired_table(current, current, quantities))
    target = earned.factors["current_revenue"] * data.draw(st.sampled_from([F(9, 10), 1, 2]))
    years = {"years": vts_years(y2015={"target_revenue": target})} if arrangement is VTS else {}
    year = arrangement, third_year(arrangement), quiet(arrangement, cpi=cpi, x=x, **years)

    text = control.propose_schedule(*year, bundled_text(name), quantities, tilts=[tilt])

    test = control.check(*year, control.paired_table(current, load_version(text), quantities))
    assert test.compliant
    assert not [note for note in test.notes if note.startswith("Untested")]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.lists(
        st.tuples(st.sampled_from("ABC"), st.decimals(1, 900, places=3), st.integers(1, 10**7)),
        min_size=1,
        max_size=6,
    ),
    rates,
)
def test_no_price_stays_below_its_share_of_the_cap_if_one_more_digit_would_comply(rows, cpi):
    table = listed(*((t, f"c{n}", price, None, q) for n, (t, price, q) in enumerate(rows)))
    year = JGN_2010, third_year(JGN_2010), quiet(JGN_2010, cpi=cpi)

    proposal = control.propose_table(*year, table)

    assert control.check(*year, proposal).compliant
    for row in proposal.rows:
        share, step = row.current * (1 + cpi), D("0.001")
        assert share - step < row.proposed <= max(share + step, share * D("1.001"))
        if row.proposed < share or row.proposed + step <= share * D("1.001"):
            raised = (replace(r, proposed=r.proposed + step * (r is row)) for r in proposal.rows)
            assert not control.check(*year, control.PriceTable(tuple(raised))).compliant


def proposed(*tilts):
    table = listed(
        ("V", "fixed", "10.000", None, 100),
        ("V", "throughput 1", "10.000", None, 100),
        ("DC-1", "capacity 1", "10.000", None, 100),
    )
    year = JGN_2010, third_year(JGN_2010), quiet(JGN_2010)
    rows = control.propose_table(*year, table, [control.Tilt(**tilt) for tilt in tilts]).rows
    return [str(row.proposed) for row in rows]


def test_a_tilt_moves_a_component_against_the_rest():
    assert proposed({"component": "fixed", "by": "0.09"}) == ["10.900", "10.000", "10.000"]


def test_a_tilted_tariff_stops_at_its_side_cap_and_the_others_take_the_rest():
    assert proposed({"tariff": "DC", "by": "0.5"}) == ["9.800", "9.800", "11.300"]


def test_a_tilt_that_matches_nothing_is_refused():
    with pytest.raises(RegulationError, match="the tilt of DCFR matches no price"):
        proposed({"tariff": "DCFR", "by": "0.1"})


def test_a_refund_larger_than_the_revenue_cannot_be_priced():
    inputs = quiet(JGN_2010, other_events=-1000)

    with pytest.raises(RegulationError, match="no prices can comply"):
        control.propose_table(JGN_2010, date(2012, 7, 1), inputs, listed(("V", "a", "1", None, 1)))


def rates_in(text, *keys):
    return [str(load_version(text).price(*key).rate) for key in keys]


def default(name, day, **inputs):
    text = bundled_text(name)
    return control.default_schedule(SCHEDULES[name], day, ControlInputs(**inputs), text).text


def test_jemenas_default_prices_follow_cpi_with_no_other_adjustment():
    text = default("jgn-2010-11", date(2011, 7, 1), cpi="0.03", other_events=10**7)

    keys = ("V-Coastal", "fixed"), ("DC-1", "reading"), ("DCFR-1", "capacity.1")
    assert rates_in(text, *keys) == ["68.323", "775", "120.646"]


def test_envestras_prices_carry_on_within_the_period_and_follow_cpi_after_it():
    keys = ("R", "fixed"), ("ancillary", "ancillary.special-read")

    assert rates_in(default("envestra-2006-07", date(2010, 7, 1)), *keys) == ["0.2290", "8.00"]
    after = default("envestra-2006-07", date(2011, 7, 1), cpi="0.03")
    assert rates_in(after, *keys) == ["0.2359", "8.20"]


def test_carrying_transmission_prices_on_makes_a_new_version():
    version = load_version(default("vts-2013", date(2014, 1, 1)))

    assert (version.name, str(version.period)) == ("vts-2014", "2014-01-01 to 2014-12-31")
    assert version.prices() == bundled_version("vts-2013").prices()


def test_a_delayed_decision_takes_v_out_of_the_prices_and_holds_the_rest_over():
    current, quantities = bundled_version("jgn-2010-11"), sold(("V-Coastal", "fixed", 1100))
    day, inputs = date(2011, 7, 1), quiet(JGN_2010, other_events="6633.3")
    text = control.propose_schedule(JGN_2010, day, inputs, bundled_text(current.name), quantities)
    table = control.paired_table(current, load_version(text), quantities)
    test = control.check(JGN_2010, day, inputs, table)

    held = control.held_over_schedule(JGN_2010, day, test, text)

    keys = ("V-Coastal", "fixed"), ("DC-1", "reading")
    assert (test.factors["v"], rates_in(text, *keys)) == (F("1.1"), ["75.155", "775"])
    assert (rates_in(held.text, *keys), held.amount) == (["68.323", "775"], F("7515.5"))


@pytest.mark.parametrize(
    ("text", "tilted", "other"),
    [
        (SEASONAL_TEXT, ("Home", "throughput@peak.1"), ("Home", "throughput@off-peak.1")),
        (bundled_text("atco-2026"), ("A1", "throughput.2"), ("A1", "throughput.1")),
    ],
    ids=["a season", "a distance band"],
)
def test_a_season_or_a_distance_band_is_a_price_of_its_own_in_a_proposal(text, tilted, other):
    text = text.replace(f"network: {load_version(text).network}", "network: jgn")
    current = load_version(text)
    quantities = sold(*((*key, 1000) for key in sellable(current)))
    year = JGN_2015, third_year(JGN_2015), quiet(JGN_2015)
    tilt = control.Tilt(tariff=tilted[0], component=tilted[1], by=D("0.05"))

    proposed = load_version(control.propose_schedule(*year, text, quantities, tilts=[tilt]))

    rise = {key: proposed.price(*key).rate / current.price(*key).rate for key in (tilted, other)}
    assert round(rise[tilted] / rise[other], 2) == D("1.05")
    assert proposed.file.seasons == current.file.seasons
    test = control.check(*year, control.paired_table(current, proposed, quantities))
    assert test.compliant
    assert test.factors["current_revenue"] == 1000 * sum(
        F(current.price(*key).rate) for key in sellable(current)
    )
