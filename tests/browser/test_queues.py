"""The work queues: held reads, invoices, and decisions that rebill."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.filling import NOTICE
from tests.browser.reading import POINTS, READS, follow, press, rows, stat, upload


def bill_july(haulage, network, mirn):
    version = haulage.approve(network)
    haulage.load("points", POINTS, f"{mirn},{network},RETAILQ,2018-07-01,VI-Coastal,monthly")
    haulage.load("reads", READS, f"{mirn},2018-07-01,2018-08-01,11.103,actual")
    return version


def test_a_released_read_is_billed_and_a_refused_one_is_not(open_as, haulage):
    bill_july(haulage, "review", "5281000001")
    huge = ("5281000001,2018-08-02,2018-09-02,900,", "5281000001,2018-09-03,2018-10-04,90000,")
    assert haulage.load("reads", READS, *huge)["held"] == 2
    page = open_as("operator")

    for decision in ("Release, and bill it", "Refuse it"):
        follow(page, "Held")
        rows(page, "Held reads").filter(has_text="5281000001").first.get_by_text("Review").click()
        press(page, decision)
        expect(page.get_by_role("status")).to_have_text("That has been recorded.")

    expect(rows(page, "Latest charges")).to_contain_text(["900.000", "11.103"])
    expect(rows(page, "Latest charges")).to_have_count(2)
    assert haulage.rows("held", "--mirn", "5281000001") == []


def test_invoices_are_previewed_then_issued_then_downloaded(open_as, haulage):
    bill_july(haulage, "run", "5281000002")
    page = open_as("operator")
    follow(page, "Invoices")
    page.get_by_label("Gas days up to").fill("2018-08-01")
    press(page, "Preview")
    # $89.69, and a tenth of it in GST.
    ours = re.compile(r"RUN-000001.*\$89\.69\s*\$8\.97\s*\$98\.66", re.DOTALL)
    expect(rows(page, "Invoices that would be issued").filter(has_text=ours)).to_have_count(1)
    assert "RUN-000001" not in haulage.run("invoice", "list").out

    page.get_by_role("button", name="Issue").click()
    expect(rows(page, "Issued invoices").filter(has_text=ours)).to_have_count(1)
    with page.expect_download() as download:
        follow(page, "RUN-000001 as PDF")
    assert download.value.suggested_filename == "RUN-000001.pdf"
    assert Path(download.value.path()).read_bytes().startswith(b"%PDF")


def test_setting_a_version_aside_shows_its_impact_and_asks_first(open_as, haulage):
    version = bill_july(haulage, "aside", "5281000003")
    page = open_as("regulator")
    page.goto(f"/schedules/{version}")
    follow(page, "Set aside…")
    expect(page.locator(".result")).to_contain_text("$89.69 at 1 site would be reversed and held")
    assert len(haulage.rows("bills", "--mirn", "5281000003")) == 1

    press(page, "Set aside and rebill")
    expect(page.locator(".facts .badge")).to_have_text("Set aside")
    assert haulage.rows("bills", "--mirn", "5281000003") == []


def test_approving_a_cheaper_version_rebills_what_its_impact_said(open_as, haulage):
    bill_july(haulage, "cheaper", "5281000004")
    version = haulage.publish("cheaper", ("51.189", "14.689"), name="cheaper-again")
    page = open_as("regulator")
    page.goto(f"/schedules/{version}")
    follow(page, "Approve…")
    # $36.50 a year less, for 32 days.
    expect(stat(page, "Net change")).to_have_text("−$3.20")
    expect(stat(page, "Rebilled")).to_have_text("$86.49")

    press(page, "Approve and rebill")
    expect(page.locator(".facts .badge")).to_have_text("Approved")
    assert [each["amount"] for each in haulage.rows("bills", "--mirn", "5281000004")] == ["86.49"]


def test_a_notice_is_approved_only_after_its_impact_is_shown(open_as, pages):
    page = open_as("regulator")
    follow(page, "Notices")
    follow(page, NOTICE)
    expect(stat(page, "Price control")).to_have_text("Complies")
    with page.expect_download() as download:
        follow(page, "Workings (Excel)")
    assert Path(download.value.path()).read_bytes().startswith(b"PK")

    follow(page, "Approve…")
    expect(page.locator(".result")).to_contain_text("Held usage at 1 site would be billed")
    page.get_by_label("Decided on").fill("2019-04-01")
    press(page, "Approve and rebill")
    expect(stat(page, "Status")).to_have_text("Approved")


def test_flows_for_days_that_shippers_have_been_charged_for_are_asked_about(open_as, pages):
    page, header = open_as("operator"), "gas_day,shipper,direction,zone,tariff,gj"
    upload(page, "flows", header, "2013-07-02,SHIPQ,withdrawal,LaTrobe,D,10")
    expect(page.locator(".result")).to_contain_text("already been charged for 2\xa0Jul\xa02013")
    press(page, "Send it")
    expect(stat(page, "Accepted")).to_have_text("1")

    upload(page, "flows", header, "2013-09-02,SHIPQ,withdrawal,LaTrobe,D,10")
    expect(stat(page, "Accepted")).to_have_text("1")


def test_a_publisher_can_page_through_every_row_of_a_long_file(open_as):
    points = (f"{5283000000 + n},long,RETAILQ,2018-07-01,VI-Coastal,monthly" for n in range(260))
    page = open_as("publisher")
    upload(page, "points", POINTS, *points)
    expect(stat(page, "Accepted")).to_have_text("260")
    expect(rows(page, "Each row")).to_have_count(200)

    follow(page, "Page through every row that was sent")
    expect(rows(page, "Messages")).to_have_count(50)
    first = set(rows(page, "Messages").locator(".reference").all_inner_texts())
    follow(page, "Next page")
    expect(page.get_by_role("link", name="First page")).to_be_visible()
    expect(rows(page, "Messages")).to_have_count(50)
    assert first.isdisjoint(rows(page, "Messages").locator(".reference").all_inner_texts())


def test_a_file_that_cannot_be_read_says_why(open_as):
    page = open_as("publisher")
    upload(page, "reads", "name,colour", "a,b")
    expect(page.get_by_role("alert")).to_contain_text("july.csv has no column for")
