"""Billing's quantities, which notices are tested on."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from haulage_billing.statements.quantities import tally
from haulage_contracts.flows import InjectionVolume, InstalmentPlan
from haulage_contracts.notices import Sold
from haulage_rating import Metered, bundled, quote, rate_order
from haulage_rating.transmission import instalment_usages, peak_days, true_up_usages
from haulage_regulation.control import paired_table
from tests.unit.rating.examples import HOUSEHOLD, days, site
from tests.unit.transmission.examples import VTS, WORKED_DAY, days_of, injected, month_of, rated

JGN, JGN_2010 = bundled("jgn-2018-19"), bundled("jgn-2010-11")


def tallied(schedule, segments):
    found = tally.Tally(schedule.tariff_year(schedule.period.first_day), lambda _: schedule)
    for segment in segments:
        found.add(segment)
    return found


def by_price(found):
    return {each.component: each for each in found.quantities()}


def revenue_at_its_own_prices(schedule, found):
    sold = [
        Sold(tariff=each.tariff, component=each.component, quantity=each.quantity)
        for each in found.quantities()
    ]
    rows = paired_table(schedule, schedule, sold).rows
    return sum(row.current * row.quantity for row in rows)


def test_a_read_that_crosses_a_quarters_end_is_shared_by_days():
    read = Metered(days("2018-09-21", "2018-10-20"), 300)
    found = by_price(tallied(JGN, quote(JGN, HOUSEHOLD, read)))
    assert found["throughput.1"].quarters == (Decimal("0.1"), Decimal("0.2"), 0, 0)
    assert found["fixed"].quarters == (Decimal("0.027397"), Decimal("0.054795"), 0, 0)


def test_days_between_the_billed_ones_are_counted_once():
    spans = [("07-01", "09-30"), ("07-10", "07-20"), ("10-01", "10-10"), ("10-14", "10-31")]
    reads = (Metered(days(f"2018-{first}", f"2018-{last}"), 300) for first, last in spans)
    found = tallied(JGN, [segment for read in reads for segment in quote(JGN, HOUSEHOLD, read)])
    assert (found.billed, found.gap_days) == (days("2018-07-01", "2018-10-31"), 3)


def test_another_years_segment_is_left_out():
    other = quote(JGN_2010, site("V-Coastal"), Metered(days("2011-04-01", "2011-06-30"), 5000))
    found = tallied(JGN, other)
    assert (found.billed, found.revenue_cents, by_price(found)) == (None, 0, {})


def test_a_top_up_and_a_fee_are_weighed_at_what_they_earned():
    terms = site("DC-1", cd_gj=10)
    segments = [
        *quote(JGN_2010, terms, Metered(days("2010-07-01", "2010-09-30"), 0)),
        rate_order(JGN_2010, "request-for-service", date(2011, 1, 5), terms, Decimal("2.5")),
    ]
    found = tallied(JGN_2010, segments)
    assert by_price(found)["ancillary.request-for-service"].quarters == (0, 0, Decimal("2.5"), 0)
    assert by_price(found)["minimum"].quantity > 0
    assert abs(revenue_at_its_own_prices(JGN_2010, found) * 100 - found.revenue_cents) < 10


def test_a_shippers_instalments_net_off_to_its_peak_day_gas():
    plan = InstalmentPlan(
        volumes=(InjectionVolume(zone="Longford", energy_mj=900_000, first_month=7),),
        profile=(1,) * 12,
    )
    flows = days_of(injected("Longford", 700))
    usages = [
        *instalment_usages("A", 2013, plan),
        *true_up_usages("A", 2013, plan, peak_days(flows, 2013), flows),
    ]
    found = tallied(VTS, [segment for usage in usages for segment in rated(usage)])
    [injection] = found.quantities()
    assert (injection.quarters, injection.quantity) == ((0, 0, 225, 475), 700)
    assert found.revenue_cents == round(700 * VTS.price("Longford", "injection").rate * 100)


def test_a_shippers_withdrawals_give_the_years_volume_and_revenue():
    segments = rated(month_of(*WORKED_DAY))
    found = tallied(VTS, segments)
    assert found.energy_mj == 5_800_000
    assert found.revenue_cents == sum(segment.amount_cents for segment in segments)
    assert abs(revenue_at_its_own_prices(VTS, found) * 100 - found.revenue_cents) < 5


def test_a_true_up_does_not_make_the_year_look_billed_to_its_end():
    flows = days_of(*WORKED_DAY)
    true_ups = true_up_usages(
        "A", 2013, InstalmentPlan(profile=(1,) * 12), peak_days(flows, 2013), flows
    )
    usages = [month_of(*WORKED_DAY), *true_ups]
    found = tallied(VTS, [segment for usage in usages for segment in rated(usage)])
    assert found.billed == days("2013-07-01", "2013-07-01")


READS = st.tuples(st.integers(0, 270), st.integers(0, 94), st.integers(0, 10**6))


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.lists(READS, min_size=1, max_size=8))
def test_the_quarters_add_up_to_all_that_was_billed_in_any_order(reads):
    start = JGN.period.first_day.toordinal()
    segments = []
    for first, length, energy_mj in reads:
        period = days(*(str(date.fromordinal(start + first + n)) for n in (0, length)))
        segments += quote(JGN, HOUSEHOLD, Metered(period, energy_mj))
    found = tallied(JGN, segments)
    gj = sum(each.quantity for key, each in by_price(found).items() if key != "fixed")
    assert gj * 1000 == found.energy_mj == sum(energy_mj for *_, energy_mj in reads)
    assert found.revenue_cents == sum(segment.amount_cents for segment in segments)
    site_years = Fraction(sum(length + 1 for _, length, _ in reads), 365)
    assert abs(Fraction(by_price(found)["fixed"].quantity) - site_years) <= Fraction(1, 2 * 10**6)
    assert by_price(tallied(JGN, reversed(segments))) == by_price(found)
