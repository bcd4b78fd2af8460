"""What people come to the console to do. The amounts are those of tests/cases/bills.csv."""

import csv
import re
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from haulage_contracts.periods import MARKET_TIME
from tests.browser.reading import POINTS, READS, follow, press, rows, stat, upload
from tests.e2e.driving import CASES, eventually

JULY, AUGUST = "2018-07-01,2018-08-01", "2018-08-02,2018-09-02"


@pytest.fixture(scope="module")
def network(haulage):
    haulage.approve("walk")
    return "walk"


def bill(haulage, network, mirn, read=f"{JULY},11.103,actual"):
    haulage.load("points", POINTS, f"{mirn},{network},RETAILW,2018-07-01,VI-Coastal,monthly")
    haulage.load("reads", READS, f"{mirn},{read}")


def test_an_operator_uploads_reads_and_finds_the_bill(open_as, network):
    page = open_as("operator")
    upload(page, "points", POINTS, f"5280000001,{network},RETAILW,2018-07-01,VI-Coastal,monthly")
    good = f"5280000001,{JULY},11.103,actual"
    upload(page, "reads", READS, good, good, f"5280000001,{AUGUST},lots,", f"5280000099,{JULY},1,")

    for outcome in ("Accepted", "Duplicate", "Held", "Rejected"):
        expect(stat(page, outcome)).to_have_text("1")
    fates = [
        "line 4.*Rejected.*gj: 'lots'",
        "line 5.*Held",
        "line 2.*Accepted",
        "line 3.*Duplicate",
    ]
    expect(rows(page, "Each row")).to_have_text([re.compile(each) for each in fates])

    follow(page, "Delivery points")
    page.get_by_label("MIRN or customer").fill("528000000")
    press(page, "Search")
    page.wait_for_url("**/points?search=528000000")
    follow(page, "5280000001")
    expect(page.get_by_role("img", name="Average daily usage")).to_contain_text("11.103 GJ, $89.69")
    follow(page, "5280000001-1")
    expect(stat(page, "Amount")).to_have_text("$89.69")
    amounts = rows(page, "Lines of part 1").locator("td:nth-last-child(2)").all_inner_texts()
    *lines, total = (Decimal(each.removeprefix("$")) for each in amounts)
    assert sum(lines) == total == Decimal("89.69")


def test_a_corrected_read_is_reversed_and_rebilled(open_as, haulage, network):
    bill(haulage, network, "5280000002", f"{JULY},20,estimated")
    page = open_as("operator")
    upload(page, "reads", READS, f"5280000002,{JULY},11.103,actual")
    [estimate] = haulage.json("bills", "--mirn", "5280000002")
    assert estimate["read_type"] == "estimated"
    expect(stat(page, "Reversed")).to_have_text(f"−${estimate['amount']}")
    expect(stat(page, "Rebilled")).to_have_text("$89.69")
    net = Decimal(estimate["amount"]) - Decimal("89.69")
    expect(stat(page, "Net change")).to_have_text(f"−${net}")

    press(page, "Send and rebill")
    expect(stat(page, "Accepted")).to_have_text("1")
    follow(page, "5280000002")

    expect(stat(page, "Billed")).to_have_text("$89.69")
    story = ["Charged", "Reversed", "Read", "Charged", "Read", "Standing data"]
    expect(rows(page, "Timeline").locator(".badge")).to_have_text(story)
    amounts = rows(page, "Timeline").locator("td.n").all_inner_texts()
    assert amounts == ["$89.69", f"−{amounts[2]}", amounts[2]]
    follow(page, "5280000002-2")
    expect(page.locator(".facts")).to_contain_text("Replaces5280000002-1")


def test_going_back_in_time_shows_the_old_bill_on_every_page_and_changes_nothing(
    open_as, haulage, network
):
    bill(haulage, network, "5280000003")
    then = datetime.now(MARKET_TIME).replace(microsecond=0)
    eventually(lambda: datetime.now(MARKET_TIME) > then + timedelta(seconds=1))
    haulage.load("reads", READS, f"5280000003,{JULY},0,actual")
    page = open_as("operator")
    page.goto("/accounts/5280000003")
    now = stat(page, "Billed").inner_text()
    assert now != "$89.69"

    page.get_by_label("As at").fill(f"{then:%Y-%m-%dT%H:%M:%S}".removesuffix(":00"))
    press(page, "Go")
    expect(page.get_by_role("region", name="Time", exact=True)).to_contain_text(f"{then:%H:%M:%S}")
    expect(stat(page, "Billed")).to_have_text("$89.69")
    follow(page, "5280000003-1")
    expect(stat(page, "Amount")).to_have_text("$89.69")
    expect(page.locator("main")).not_to_contain_text("Reversed")
    follow(page, "Upload")
    expect(page.get_by_role("button", name="Upload")).to_be_disabled()

    follow(page, "Delivery points")
    page.get_by_label("MIRN or customer").fill("5280000003")
    press(page, "Search")
    page.wait_for_url("**/points?*search=5280000003")
    follow(page, "5280000003")
    expect(stat(page, "Billed")).to_have_text("$89.69")
    follow(page, "Return to now")
    expect(stat(page, "Billed")).to_have_text(now)


def test_a_replay_gives_the_worked_cases_totals_with_a_chart_and_an_export(open_as, pages):
    with (CASES / "bills.csv").open() as file:
        cases = list(csv.DictReader(file))
    billed = sum(Decimal(each["amount"]) for each in cases)
    replayed = sum(Decimal(each["amount_under_jgn_2015_16"]) for each in cases)
    page = open_as("viewer")
    follow(page, "Replay")
    draft = page.locator("option", has_text="jgn-2015-16@").get_attribute("value")
    page.get_by_label("Version").select_option(draft)
    page.get_by_label("From", exact=True).fill("2018-07-01")
    page.get_by_label("To", exact=True).fill("2019-06-30")
    press(page, "Run replay")

    expect(stat(page, "Billed")).to_have_text(f"${billed:,}")
    expect(stat(page, "Replayed")).to_have_text(f"${replayed:,}")
    expect(page.locator(".steps")).to_contain_text("Pricing the usage again")
    expect(page.locator(".steps")).to_be_hidden()
    bars = page.get_by_role("img", name="Sites by the change").locator("title").all_text_contents()
    sites = {each["mirn"] for each in cases}
    assert sum(int(bar.split()[-2]) for bar in bars) == len(sites)
    with page.expect_download() as download:
        follow(page, "Export every site (CSV)")
    exported = list(csv.DictReader(Path(download.value.path()).read_text().splitlines()))
    assert {each["mirn"] for each in exported} == sites
    assert sum(Decimal(each["replayed"]) for each in exported) == replayed


def lodge(page, name):
    follow(page, "Claims")
    follow(page, "Lodge a claim")
    page.get_by_role("combobox").select_option("jgn-2010/business-continuity")
    for label, text in {
        "Occurred": "2011-09-01",
        "Notified": "2011-10-04",
        "Name": name,
        "Description": f"Repairs after the {name}",
        "Year, row 1": "2011-12",
        "Amount, row 1": "$4,000,000",
        "Recovered elsewhere, row 1": "500000",
    }.items():
        page.get_by_label(label).fill(text)
    press(page, "Lodge the claim")
    expect(stat(page, "Status")).to_have_text("Assessed")


def determine(page):
    page.get_by_text("Approve it, in whole or in part").click()
    form = page.locator("details[open]")
    for answer in form.get_by_label("Yes").all():
        answer.check()
    form.get_by_label("Decided on").fill("2011-11-01")
    form.get_by_label("Amount").fill("3,000,000")
    press(page, "Record the determination")


def test_a_claim_is_lodged_by_an_operator_and_decided_by_the_regulator(open_as):
    page = open_as("operator")
    lodge(page, "flood")
    expect(stat(page, "Claimed")).to_have_text("$3,500,000.00")
    expect(page.get_by_text("Record a decision")).to_have_count(0)

    page = open_as("regulator")
    follow(page, "Claims")
    follow(page, "flood")
    determine(page)
    expect(page.get_by_role("alert")).to_contain_text("reason for approving a part")
    expect(page.get_by_label("Amount blank")).to_have_value("3,000,000")
    page.locator("details[open]").get_by_label("Reason").fill("Some was avoidable")
    press(page, "Record the determination")

    expect(stat(page, "Status")).to_have_text("Determined")
    expect(stat(page, "Approved")).to_have_text("$3,000,000.00")
    expect(rows(page, "History").last).to_contain_text(re.compile("a-regulator.*was avoidable"))


def test_a_claim_can_be_extended_and_then_rejected(open_as):
    lodge(open_as("operator"), "storm")
    page = open_as("regulator")
    page.goto("/claims/storm")
    for choice, fields, status in (
        ("Extend the time", {"Given on": "2011-11-01", "Until": "2011-12-01"}, "Extended"),
        ("Reject it", {"Decided on": "2011-11-25"}, "Rejected"),
    ):
        page.get_by_text(choice).click()
        form = page.locator("details[open]")
        for label, text in (fields | {"Reason": "The costs are not yet shown"}).items():
            form.get_by_label(label).fill(text)
        form.get_by_role("button").click()
        expect(stat(page, "Status")).to_have_text(status)


def test_whoever_lodged_a_claim_is_offered_no_decision_on_it(open_as):
    page = open_as("admin")
    lodge(page, "fire")
    expect(stat(page, "Status")).to_have_text("Assessed")
    expect(page.get_by_text("Approve it, in whole or in part")).to_have_count(0)
