import json
from pathlib import Path

import pytest

from haulage_cli.terminal.output import CannotRun
from haulage_rating import Metered, bundled, bundled_text, load_schedule
from tests.unit.files.invoicing import (
    AUGUST,
    WINTER,
    altered,
    cancel,
    charge,
    days,
    exported,
    fee,
    rebill,
)
from tests.unit.files.reading import parsed
from tests.unit.rating.examples import SEASONAL, SEASONAL_TEXT

HOME, SITE = "5240000001", "5240000900"
DC3 = {"tariff_class": "DC-3", "cd_gj": 950, "mhq_gj": 60, "runs": "double"}
POINTS = (
    "mirn,from,tariff_class,cycle,cd_gj,mhq_gj,runs\n"
    f"{HOME},2018-07-01,VI-Coastal,quarterly,,,\n{SITE},2018-07-01,DC-3,,950,60,double\n"
)
READS = f"mirn,from,to,mj\n{HOME},2018-07-10,2018-10-08,9500\n"
RIGHT, DEMAND = charge(HOME), charge(SITE, AUGUST, 21_400_000, **DC3)
FIRST_HALF, SECOND_HALF = days("2018-08-01", "2018-08-12"), days("2018-08-13", "2018-08-31")


@pytest.fixture(params=[["csv"], ["aemo", "aemo-d"]], ids=["plain", "aemo"])
def check(request, run, saved):
    """Exports invoices, checks their files together, and gives the rows listed."""

    def check(*invoices, options=(), network="jgn", **files):
        words = [
            saved(
                exported(format, rows, number=f"JGN-{number:06}", network=network),
                f"{format}-{number}.csv",
            )
            for number, rows in enumerate(invoices, start=1)
            for format in request.param
        ]
        for name, text in files.items():
            words += [f"--{name}", saved(text, name)]
        result = run("check-bill", *words, *options, "--format", "json")
        listed = json.loads(result.stdout)
        assert result.exit_code == any(r["result"] not in ("agrees", "cancelled") for r in listed)
        return listed

    return check


def said(listed):
    return [(row["result"], row["cause"]) for row in listed]


def priced_as(other, row=RIGHT):
    return altered(row, amount_cents=other.amount_cents, variable_cents=other.variable_cents)


def test_nothing_is_found_in_our_own_export(check):
    read = Metered(WINTER, 9_500)
    old = charge("5240000002", mj=30_000)
    first = [
        *(RIGHT, DEMAND, old, fee(HOME, "special-read"), fee(HOME, "reconnection")),
        charge("5240000003", days("2018-07-10", "2018-07-29"), read=read),
        charge(
            "5240000003", days("2018-07-30", "2018-10-08"), read=read, tariff_class="VB-Coastal"
        ),
        *(fee(HOME, "request-for-service", "1.37"), fee(SITE, "disconnection", "2")),
        fee("5240000004", "decommissioning", meter_m3h=40),
    ]
    second = [cancel(old), rebill(charge("5240000002")), cancel(first[3])]
    assert check(first, second, points=POINTS) == []
    assert check(second) == []


def test_nothing_is_found_for_the_classes_and_periods_of_the_worked_cases(check):
    cases = parsed((Path(__file__).parents[2] / "cases" / "quotes.csv").read_text())
    facts = ("cycle", "cd_gj", "mdq_gj", "mhq_gj", "runs", "distance_km", "meter_m3h", "staged")
    rows, points = [], f"mirn,from,{','.join(facts)}\n"
    for mirn, case in enumerate(cases, start=5240000000):
        period, name = days(case["from"], case["to"]), case["schedule"]
        is_in_force = period.within(bundled(name).period) == period and name.startswith("jgn")
        is_monthly = period.first_day.month == period.last_day.month
        if is_in_force and (is_monthly or case["tariff_class"].startswith("V")):
            terms = {fact: case[fact] or None for fact in (*facts, "tariff_class")}
            rows.append(charge(str(mirn), period, mirn % 997 * 911, versions=name, **terms))
            points += f"{mirn},2000-01-01,{','.join(case[fact] for fact in facts)}\n"
    options = ("--schedule", "jgn-2010-11", "--schedule", "jgn-2015-16", "--tolerance", "0")
    assert len(rows) > 50
    assert check(rows, points=points, options=options) == []


def test_a_read_across_two_versions_is_checked_under_each(check):
    text = bundled_text("jgn-2015-16").replace("first_day: 2015-07-01", "first_day: 2019-07-01")
    text = text.replace("last_day: 2016-06-30", "last_day: 2020-06-30")
    versions = [
        (days("2019-05-20", "2019-06-30"), bundled("jgn-2018-19")),
        (days("2019-07-01", "2019-08-18"), load_schedule(text)),
    ]
    row = charge(HOME, days("2019-05-20", "2019-08-18"), versions=versions)
    assert check([row], schedule=text) == []
    (listed,) = check([row])
    assert listed["detail"] == "no approved jgn schedule covers 2019-07-01 to 2019-08-18"


def test_a_retailers_share_of_a_read_agrees_with_its_own_copy_of_the_read(check):
    share = charge(HOME, days("2018-09-20", "2018-10-08"), read=Metered(WINTER, 9_500))
    assert check([share], points=POINTS, reads=READS) == []


def test_a_demand_month_in_two_parts_is_not_billed_twice(check):
    parts = [
        charge(SITE, FIRST_HALF, 8_000_000, **DC3),
        charge(SITE, SECOND_HALF, 9_000_000, **DC3 | {"cd_gj": 1200}),
    ]
    assert check(parts, points=POINTS + f"{SITE},2018-08-13,,,1200,,\n") == []
    assert check(parts[:1], points=POINTS) == []
    assert said(check(parts)) == [("unchecked", None)] * 2


PLANTED = {
    "priced as VI-Country, not VI-Coastal": ("class", charge(HOME, tariff_class="VI-Country")),
    "priced under jgn-2015-16, not jgn-2018-19": ("version", charge(HOME, versions="jgn-2015-16")),
    "priced for 94 days, not 91": ("days", charge(HOME, days("2018-07-10", "2018-10-11"))),
    "GJ, not 9.500 GJ": ("energy", charge(HOME, mj=14_000)),
}


@pytest.mark.parametrize("detail", PLANTED)
def test_a_wrong_amount_is_found_with_its_cause_from_the_file_alone(check, detail):
    cause, wrong = PLANTED[detail]
    (row,) = check([charge("5240000002"), priced_as(wrong)])
    assert (row["mirn"], row["result"], row["cause"]) == (HOME, "differs", cause)
    assert row["detail"].endswith(detail)
    assert int(row["difference"].replace(".", "")) == wrong.amount_cents - RIGHT.amount_cents


@pytest.mark.parametrize(
    ("cause", "wrong", "right"),
    [
        ("class", charge(HOME, tariff_class="VB-Coastal"), RIGHT),
        ("energy", charge(HOME, mj=14_000), RIGHT),
        ("days", charge(HOME, days("2018-07-10", "2018-10-15")), RIGHT),
        ("demand", charge(SITE, AUGUST, 21_400_000, **DC3 | {"cd_gj": 1000}), DEMAND),
        ("class", charge(SITE, AUGUST, 21_400_000, **DC3 | {"tariff_class": "DC-4"}), DEMAND),
    ],
)
def test_a_wrong_fact_is_found_against_the_retailers_own_records(check, cause, wrong, right):
    (row,) = check([wrong], points=POINTS, reads=READS)
    assert (row["result"], row["cause"]) == ("differs", cause)
    assert int(row["expected"].replace(".", "")) == right.amount_cents


def test_the_retailers_latest_read_stands(check):
    reads = READS + f"{HOME},2018-07-10,2018-10-08,7000\n"
    assert "your reads give 7.000 GJ" in check([RIGHT], reads=reads)[0]["detail"]


def test_only_a_difference_beyond_the_tolerance_is_listed(check):
    row = altered(RIGHT, amount_cents=RIGHT.amount_cents + 5)
    assert check([row], options=("--tolerance", "0.05")) == []
    assert check([row], options=("--tolerance", "0.04"))[0]["difference"] == "0.05"


def test_a_wrong_fee_is_found(check):
    row = altered(fee(HOME, "disconnection"), amount_cents=17_500)
    (listed,) = check([row])
    assert (listed["cause"], listed["expected"]) == ("fee", "150.00")


@pytest.mark.parametrize("row", [RIGHT, DEMAND, fee(HOME, "special-read")], ids=lambda r: r.kind)
def test_a_charge_on_two_invoices_is_billed_twice(check, row):
    (listed,) = check([row], [altered(row, transaction_id="T2")], points=POINTS)
    assert (listed["result"], listed["transaction"]) == ("billed twice", "T2")
    assert listed["difference"] == listed["billed"]


def test_days_that_two_rows_share_are_named(check):
    (listed,) = check([RIGHT, charge(HOME, days("2018-10-06", "2019-01-07"))])
    assert listed["detail"].startswith("2018-10-06 to 2018-10-08 is also billed at")


def test_a_demand_month_and_a_part_of_it_are_billed_twice(check):
    rows = [DEMAND, charge(SITE, SECOND_HALF, 9_000_000, **DC3)]
    assert said(check(rows, points=POINTS)) == [("billed twice", None)]


def test_a_rebill_needs_its_cancel(check):
    again = rebill(charge(HOME, mj=8_000))
    assert check([RIGHT], [again, cancel(RIGHT)]) == []
    assert said(check([RIGHT], [again])) == [("billed twice", None)]
    assert said(check([again])) == [("unchecked", None)]


def test_a_wrong_charge_that_was_cancelled_in_full_is_no_longer_a_finding(check):
    wrong = priced_as(charge(HOME, versions="jgn-2015-16"))
    correction = [cancel(wrong), rebill(charge(HOME))]
    assert check([wrong], correction) == []
    assert "add the file of JGN-000001" in check(correction)[0]["detail"]


def test_a_cancel_must_negate_its_charge_once(check):
    short = altered(cancel(RIGHT), amount_cents=500 - RIGHT.amount_cents)
    (listed,) = check([RIGHT], [short])
    assert (listed["cause"], listed["difference"]) == ("cancel", "5.00")
    assert said(check([RIGHT], [cancel(RIGHT), cancel(RIGHT)])) == [("differs", "cancel")]


@pytest.mark.parametrize(
    ("row", "files", "reason"),
    [
        (DEMAND, {}, "needs the point's mhq_gj"),
        (altered(RIGHT, tariff_class="Negotiated"), {}, "has no class Negotiated"),
        (charge("5240000002"), {"reads": READS}, "your reads do not cover"),
    ],
)
def test_a_row_that_cannot_be_checked_is_listed_with_the_reason(check, row, files, reason):
    (listed,) = check([row], **files)
    assert listed["result"] == "unchecked"
    assert reason in listed["detail"]


def test_what_was_inferred_is_shown(check):
    assert check([RIGHT], options=["--all"])[0]["inferred"] == ["cycle"]
    assert check([RIGHT], options=["--all"], points=POINTS)[0]["inferred"] == []


def test_a_lower_mdq_is_expected_from_the_month_after_it_was_advised(run, saved):
    facts = {"versions": "envestra-2006-07", "tariff_class": "D-Central"}
    march, april = days("2007-03-01", "2007-03-31"), days("2007-04-01", "2007-04-30")
    rows = [charge(SITE, month, mdq_gj=200, **facts) for month in (march, april)]
    bill = saved(exported("aemo-d", rows, network="envestra"))
    points = saved(f"mirn,from,mdq_gj\n{SITE},2007-01-01,200\n{SITE},2007-03-10,150\n", "p")
    (row,) = json.loads(run("check-bill", bill, "--points", points, "--format", "json").stdout)
    assert (row["from"], row["cause"]) == ("2007-04-01", "demand")


def test_overrun_is_checked_only_against_daily_reads(run, saved):
    march, daily_mj = days("2007-03-01", "2007-03-31"), (260_000, *[150_000] * 30)
    read = Metered(march, sum(daily_mj), daily_mj)
    facts = {"versions": "envestra-2006-07", "tariff_class": "D-Central", "mdq_gj": 200}
    bill = saved(exported("aemo-d", [charge(SITE, march, read=read, **facts)], network="gbo-id"))
    reads = "".join(f"{SITE},2007-03-{day:02},{mj}\n" for day, mj in enumerate(daily_mj, start=1))
    assert "$720.00 of it may be overrun" in run("check-bill", bill).stdout
    assert run("check-bill", bill, "--reads", saved("mirn,day,mj\n" + reads, "r")).exit_code == 0


@pytest.mark.parametrize(
    ("column", "cell", "found"),
    [
        ("Billing_Days", "92", ("differs", "days")),
        ("Total", "333.33", ("differs", "sum")),
        ("Fixed_Charge", "1.00", ("differs", "sum")),
        ("GST_Amount", "20.00", ("differs", "gst")),
        ("Consumption_MJ", "5000", ("differs", "energy")),
        ("Network_Tariff_Code", "VB-Coastal", ("differs", "class")),
        ("Total", "lots", ("unchecked", None)),
        ("NMI", "5.24E+09", ("unchecked", None)),
    ],
)
def test_one_altered_cell_is_found(run, saved, column, cell, found):
    row = parsed(exported("aemo", [RIGHT]).decode())[0] | {column: cell}
    path = saved(f"{','.join(row)}\n{','.join(row.values())}\n")
    result = run("check-bill", path, "--format", "json")
    assert (result.exit_code, said(json.loads(result.stdout))) == (1, [found])


@pytest.mark.parametrize("credit", ["-106.52", "(106.52)", "106.52-", "-$106.52"])
def test_a_credit_is_read_however_it_is_signed(run, saved, credit):
    path = saved(exported("aemo", [cancel(RIGHT)]).decode().replace("-106.52", credit))
    (row,) = json.loads(run("check-bill", path, "--all", "--format", "json").stdout)
    assert (row["billed"], row["result"]) == ("-106.52", "agrees")


def test_no_text_in_any_cell_escapes_a_verdict(run, saved):
    cells = ["", "0", "-1", "x", "999999999999999", "1e-900", "1900-01-01", "2199-12-31", "C"]
    points = saved(POINTS, "points.csv")
    for format in ("csv", "aemo", "aemo-d"):
        for row in parsed(exported(format, [RIGHT, DEMAND, fee(HOME, "disconnection")]).decode()):
            lines = [",".join((row | {key: cell}).values()) for key in row for cell in cells]
            path = saved("\n".join([",".join(row), *lines, ""]))
            result = run("check-bill", path, "--points", points, "--all", "--format", "json")
            assert len(json.loads(result.stdout)) == len(lines)


def test_a_bad_row_in_the_retailers_own_file_stops_the_check(check):
    with pytest.raises(CannotRun, match="points, line 2: cycle: 'weekly' is not one of"):
        check([RIGHT], points=POINTS.replace("quarterly", "weekly"))


def test_the_tolerance_is_dollars_and_cents(check):
    with pytest.raises(CannotRun, match="dollars and cents"):
        check([RIGHT], options=("--tolerance", "5%"))


AUTUMN = days("2026-04-21", "2026-06-20")
TWO_MONTHLY = {"tariff_class": "Home", "cycle": "two-monthly"}


def test_a_seasonal_two_monthly_read_agrees_though_its_cycle_is_not_given(check):
    row = charge(HOME, AUTUMN, 12_200, versions=[(AUTUMN, SEASONAL)], **TWO_MONTHLY)
    assert (
        check([row], network="seasonal", schedule=SEASONAL_TEXT, options=("--tolerance", "0")) == []
    )


def test_a_read_priced_at_peak_rates_throughout_is_found(check):
    versions = [(AUTUMN, SEASONAL.in_one_season("peak"))]
    row = charge(HOME, AUTUMN, 12_200, versions=versions, **TWO_MONTHLY)

    (listed,) = check([row], network="seasonal", schedule=SEASONAL_TEXT)

    assert row.amount_cents == 1525 + 5490 + 3660 + 183
    assert (listed["cause"], listed["detail"]) == (
        "season",
        "priced at peak rates for all its days",
    )


def test_a_peak_row_for_too_much_gas_is_put_down_to_its_energy(check):
    right, more = (
        charge(HOME, AUTUMN, mj, versions=[(AUTUMN, SEASONAL)], **TWO_MONTHLY)
        for mj in (12_200, 30_000)
    )
    row = altered(more, energy_mj=right.energy_mj)
    assert said(check([row], network="seasonal", schedule=SEASONAL_TEXT)) == [("differs", "energy")]


def test_atcos_classes_are_checked_with_no_schedule_named(check):
    facts = {"versions": "atco-2026", "mhq_gj": 40, "distance_km": "12.5"}
    rows = [
        charge(f"560000000{number}", AUTUMN, 3_000_000, tariff_class=name, **facts)
        for number, name in enumerate(bundled("atco-2026").class_names)
    ]
    points = "mirn,from,network,mhq_gj,distance_km\n" + "".join(
        f"{row.account},2026-01-01,atco,40,12.5\n" for row in rows
    )
    assert check(rows, network="dist", points=points) == []
