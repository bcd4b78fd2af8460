"""A year of shippers' bills feeds the revenue control, and its notice prices the next year.

It has the network `vts` from 2015 on, and test_transmission.py has 2013. Every figure is made up,
and the expected ones are model-computed.
"""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from haulage_contracts.periods import Period
from haulage_rating import bundled_text, load_version, reprice

FLOWS = "gas_day,shipper,direction,zone,tariff,gj,settlement"
MONTHS = [Period.month_of(date(2015, month, 1)) for month in range(1, 13)]
EACH_DAY = ("injection,Longford,,150", "withdrawal,Metro North West,D,1500")
EACH_DAY += ("withdrawal,Murray Valley,V,150", "withdrawal,LNG,D,150")
SAME_EACH_YEAR = {"target-revenue": 21_000, "target-volume": 36_000, "withdrawals": 36_000}
SAME_EACH_YEAR |= {"sensitivity": 0, "target-edd": 0, "actual-edd": 0, "deflator": 1, "wacc": 0}
SAME_EACH_YEAR |= {"revenue": 21_000, "carried-forward": 0}


def flows(haulage, months):
    days = [day for month in months for day in (month.first_day, month.last_day)]
    rows = (f"{day},SHIPV,{flow},final" for day in days for flow in EACH_DAY)
    assert haulage.load("flows", FLOWS, *rows)["accepted"] == len(days) * len(EACH_DAY)


def record(haulage, years, figures):
    rows = (f"{name},vts-2013,{year},{value}" for year in years for name, value in figures.items())
    haulage.load("indices", "series,arrangement,year,value", *rows)
    haulage.run("adjustment", "fix", "vts-2013", "2016", "--revise")


def test_a_billed_year_sets_the_revenue_cap_without_refills_or_the_incremental_tariff(haulage):
    year = {"first_day": date(2015, 1, 1), "last_day": date(2015, 12, 31)}
    text = reprice(bundled_text("vts-2013"), {}, name="vts-2015", **year)
    version = haulage.run("schedule", "publish", haulage.file(text, ".yaml")).out.strip()
    haulage.run("schedule", "approve", version)
    record(haulage, range(2013, 2018), SAME_EACH_YEAR)
    schedule = haulage.file("", ".yaml")
    basis = ("--quantities-year", "2015")
    propose = ("variation", "propose", "vts-2013", "2016", *basis, "--output", schedule)

    flows(haulage, MONTHS[:1] + MONTHS[2:])
    assert haulage.json("variation", "quantities", "vts", "2015")["gap_days"] == 28
    flows(haulage, MONTHS[1:2])
    stated = haulage.json("variation", "quantities", "vts", "2015")
    sold = {(q["tariff"], q["component"]): Decimal(q["quantity"]) for q in stated["quantities"]}
    assert sold == {
        ("Longford", "injection"): 1200,
        ("Metro North West", "withdrawal.D"): 36_000,
        ("Murray Valley", "withdrawal.V"): 3600,
        ("LNG", "refill.D"): 3600,
    }
    bills = haulage.json("bills", "--shipper", "SHIPV")
    billed = sum(Decimal(bill["amount"]) for bill in bills)
    assert Decimal(stated["revenue"]) == billed

    assert "incremental_price 2015" in haulage.run(*propose, status=2).err
    record(haulage, (2015, 2016), {"incremental-volume": 3500, "incremental-price": "0.8"})
    haulage.run(*propose)
    submit = ("variation", "submit", "vts-2013", schedule, *basis, "--on", "2015-11-02")
    notice = haulage.json(*submit)
    figures = {each["name"]: Fraction(each["value"]) for each in notice["figures"]}
    # Less refills at 5 cents, and 80 cents on the 3,600 GJ that Murray Valley was billed.
    revenue = Fraction(billed) - 180 - 2880
    assert (figures["revenue_2015"], figures["withdrawals_2015"]) == (revenue, 36_100)
    room = 21_000 * (1 + Fraction(36_100, 36_000)) - revenue + 2800
    assert abs(figures["allowed_revenue"] - room) <= Fraction("0.005")
    assert 0 <= room - figures["proposed_revenue"] < 1

    regulator = haulage.run("token", "create", "vts-regulator", "--role", "regulator").out.strip()
    haulage.run("variation", "approve", "vts-2016", "--on", "2015-11-20", token=regulator)
    haulage.load("flows", FLOWS, "2016-01-05,SHIPV,withdrawal,Metro North West,D,10000,final")
    [bill] = haulage.json(
        "bills", "--shipper", "SHIPV", "--from", "2016-01-01", "--to", "2016-01-31"
    )
    rate = load_version(schedule.read_text()).price("Metro North West", "withdrawal.D").rate
    assert Decimal(bill["amount"]) == 10_000 * rate != 4182
