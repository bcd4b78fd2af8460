"""The loop: a year is billed, its quantities test the next prices, and those prices bill."""

import io
from datetime import UTC, date, datetime
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from haulage_contracts.services import SERVICES
from haulage_rating import load_version, reprice
from haulage_regulation.arrangement import bundled_arrangement

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
OWN, NETWORK, NOTICE = "loop-2010", "loop", "loop-2012-13"
MIRNS = [f"52610000{number:02}" for number in range(12)]
QUARTERS = [
    ("2010-07-01", "2010-09-30"),
    ("2010-10-01", "2010-12-31"),
    ("2011-01-01", "2011-03-31"),
    ("2011-04-01", "2011-06-30"),
]
READS = "mirn,from,to,gj,type,calculated_at"
# Every adjustment but the claim's is nil.
INDICES = (
    "series,arrangement,year,value",
    f"wacc,{OWN},2012-13,0.08",
    f"uag-receipts-gj,{OWN},2011-12,0",
    f"uag-price,{OWN},2011-12,0",
    f"uag-allowance,{OWN},2011-12,0",
    f"licence-fees,{OWN},2011-12,0",
    f"licence-fees-forecast,{OWN},2011-12,0",
    f"hdd,{OWN},2010-11,484",
)


def add_arrangement(haulage, name, network):
    text = bundled_arrangement("jgn-2010").text.replace('"jgn-2010"', f'"{name}"')
    text = text.replace('"network": "jgn"', f'"network": "{network}"')
    haulage.run("adjustment", "add-arrangement", haulage.file(text, ".yaml"))


@pytest.fixture(scope="module")
def regulator(haulage):
    return haulage.run("token", "create", "loop-regulator", "--role", "regulator").out.strip()


def bill_a_year(haulage):
    haulage.approve(NETWORK, like="jgn-2010-11", name="loop-2010-11")
    points = (f"{mirn},{NETWORK},RETAILA,2010-07-01,V-Coastal,quarterly,6" for mirn in MIRNS)
    haulage.load("points", "mirn,network,retailer,from,tariff_class,cycle,meter_m3h", *points)
    reads = (
        f"{mirn},{first},{last},6,estimated,2011-07-02T00:00:00+10:00"
        for mirn in MIRNS
        for first, last in QUARTERS
    )
    assert haulage.load("reads", READS, *reads)["accepted"] == 48


def determine_a_claim(haulage, regulator):
    text = (EXAMPLES / "claim.yaml").read_text().replace("jgn-2010", OWN)
    text = text.replace("4000000, recovered: 500000", "200").replace("700000", "10")
    haulage.run("claim", "notify", haulage.file(text, ".yaml"), "--name", "loop-flood")
    decision = ("--on", "2011-11-01", "--yes", "all")
    haulage.run("claim", "determine", "loop-flood", *decision, token=regulator)
    haulage.load("indices", *INDICES)
    haulage.run("adjustment", "fix", OWN, "2012-13")


def throughput(stated):
    rows = [each for each in stated["quantities"] if each["component"].startswith("throughput")]
    return [sum(Decimal(each[quarter]) for each in rows) for quarter in ("q1", "q2", "q3", "q4")]


def test_a_billed_year_and_a_claim_become_the_prices_that_later_reads_pay(haulage, regulator):
    add_arrangement(haulage, OWN, NETWORK)
    bill_a_year(haulage)
    first = haulage.json("variation", "quantities", NETWORK, "2010-11")
    before_correction = datetime.now(UTC).isoformat()
    haulage.load("reads", READS, f"{MIRNS[0]},2010-07-01,2010-09-30,9,actual,2011-08-01T00:00:00Z")
    stated = haulage.json("variation", "quantities", NETWORK, "2010-11")
    assert (throughput(first), throughput(stated)) == ([72] * 4, [75, 72, 72, 72])
    assert (stated["statement"], stated["charges"], stated["gj"]) == (2, 48, "291.000")
    billed = haulage.rows("bills", "--network", NETWORK)
    assert Decimal(stated["revenue"]) == sum(Decimal(bill["amount"]) for bill in billed)
    assert haulage.json("variation", "quantities", NETWORK, "2010-11") == stated
    as_it_was = ("variation", "quantities", NETWORK, "2010-11", "--as-at", before_correction)
    assert haulage.json(*as_it_was) == first

    default = ("variation", "default", OWN, "2011-12")
    assert "cpi: The change in CPI" in haulage.run(*default, token=regulator, status=2).err
    cpi = haulage.file("inputs: {cpi: 26/943}", ".yaml")
    haulage.run(*default, "--basis", cpi, token=regulator)
    determine_a_claim(haulage, regulator)
    due = [each for each in haulage.json("deadlines") if each["arrangement"] == OWN]
    assert [(each["due"], each["subject"]) for each in due] == [
        ("2012-04-16", "year 2012-13"),
        ("2012-06-30", "year 2012-13"),
        ("2014-06-30", "claim loop-flood"),
    ]

    mended = haulage.file("", ".yaml")
    proposal = haulage.json("variation", "propose", OWN, "2012-13", "--output", mended)
    figures = {each["name"]: Fraction(each["value"]) for each in proposal["figures"]}
    # 3.5 with only a claim: the cap is 1 + CPI, plus the claim and its time value over R.
    cpi = Fraction(998, 969)
    cap = cpi + 200 * Fraction("1.08") * cpi / figures["current_revenue"]
    assert abs(figures["cap"] - cap) < Fraction(1, 10**6)
    fixed = load_version(mended.read_text()).price("V-Coastal", "fixed")
    year = {"first_day": date(2012, 7, 1), "last_day": date(2013, 6, 30)}
    dearer = {(fixed.tariff_class, "fixed"): fixed.rate + 1}
    greedy = haulage.file(reprice(mended.read_text(), dearer, name=NOTICE, **year), ".yaml")

    failed = haulage.json("variation", "submit", OWN, greedy, "--on", "2012-04-02", status=1)
    earned = [Decimal(each["findings"][0]["proposed"]) for each in (proposal, failed)]
    assert (failed["baskets_over_cap"], earned[1] - earned[0]) == (["all"], len(MIRNS))
    assert failed["sources"][0]["detail"] == "billing's statement 2 for 2010-11"
    approve = ("variation", "approve", NOTICE, "--on")
    assert "not comply" in haulage.run(*approve, "2012-04-20", token=regulator, status=1).err
    rejection = ("--on", "2012-04-20", "--reason", "Over the cap")
    refused = haulage.run("variation", "submit", OWN, mended, token=regulator, status=2).err
    assert "needs the role operator" in refused
    haulage.run("variation", "reject", NOTICE, *rejection, token=regulator)
    while_rejected = datetime.now(UTC).isoformat()
    version = haulage.json("variation", "submit", OWN, mended, "--on", "2012-05-01")["version"]
    assert "someone else" in haulage.run(*approve, "2012-05-20", status=1).err
    assert "someone else" in haulage.run("schedule", "approve", version, status=1).err

    later = f"{MIRNS[1]},2012-07-01,2012-09-30,6,actual,2012-10-02T00:00:00Z"
    assert haulage.load("reads", READS, later, status=None)["held"] == 1
    assert "would be billed" in haulage.run(*approve, "2012-05-20", token=regulator).out
    [bill] = haulage.json("bills", "--mirn", MIRNS[1], "--from", "2012-07-01")
    explained = haulage.run("explain", bill["charge"]).out
    assert version in explained
    assert str(fixed.rate) in explained

    notice = haulage.json("variation", "show", NOTICE)
    steps = ["submitted", "rejected", "resubmitted", "approved"]
    assert [each["step"] for each in notice["history"]] == steps
    [listed] = haulage.json("variation", "list", "--arrangement", OWN, "--as-at", while_rejected)
    assert (listed["status"], listed["compliant"]) == ("rejected", False)
    workings = haulage.file("", ".xlsx")
    haulage.run("variation", "workings", NOTICE, "--output", workings)
    book = openpyxl.load_workbook(io.BytesIO(workings.read_bytes()))
    assert book.sheetnames == ["Tests", "Figures", "Prices"]

    rebuilt = {each["service"]: each["match"] for each in haulage.json("rebuild")}
    assert all(rebuilt[name] for name in SERVICES)
    assert haulage.json("variation", "show", NOTICE) == notice
    assert haulage.json("variation", "quantities", NETWORK, "2010-11", "--show") == stated
    assert haulage.json("bills", "--mirn", MIRNS[1], "--from", "2012-07-01") == [bill]


def test_an_undertaking_puts_prices_in_force_with_no_test(haulage, regulator):
    add_arrangement(haulage, own := "undertaken-2010", "undertaken")
    current = haulage.run("schedule", "export", "jgn-2010-11").out
    year = {"first_day": date(2014, 7, 1), "last_day": date(2015, 6, 30)}
    text = reprice(current, {}, name="undertaken-2014-15", **year).replace(
        "network: jgn", "network: undertaken"
    )
    undertake = ("variation", "undertake", own, haulage.file(text, ".yaml"), "--reason", "Made up")
    haulage.run(*undertake, "--dry-run", token=regulator)
    haulage.run("schedule", "show", "undertaken-2014-15", status=2)
    haulage.run(*undertake, token=regulator)
    shown = haulage.json("schedule", "show", "undertaken-2014-15")
    assert (shown["standing"], shown["history"][-1]["by"]) == ("approved", "loop-regulator")


@pytest.mark.parametrize(
    ("network", "year", "reason"),
    [
        ("jgm", "2018-19", "did you mean jgn"),
        ("jgn", "2018", "not a tariff year of jgn"),
        ("jgn", "1995-96", "has billed nothing"),
    ],
)
def test_quantities_that_cannot_be_stated_say_why(haulage, network, year, reason):
    assert reason in haulage.run("variation", "quantities", network, year, status=1).err
