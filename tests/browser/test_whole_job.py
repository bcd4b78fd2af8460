"""A new home is taken from its first file to next year's prices, without the command line.

The tests share a stack of their own, which starts empty, and they run in order.
"""

import csv
import os
import re
from decimal import Decimal
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.reading import READS, follow, press, rows, stat, upload
from tests.browser.test_every_page import SPILLS_SIDEWAYS, WCAG_AA
from tests.e2e.conftest import STACKS

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


@pytest.fixture(scope="module")
def haulage(tmp_path_factory):
    home = tmp_path_factory.mktemp("new") / "home"
    with STACKS["local"](home, tmp_path_factory.mktemp("files")) as running:
        yield running


@pytest.fixture(scope="module")
def tokens(haulage):
    roles = ("viewer", "operator", "regulator")
    return {r: haulage.run("token", "create", f"a-{r}", "--role", r).out.strip() for r in roles}


def look(page, name):
    """Holds a page that only a form leads to, to the rules for every page."""
    assert Axe().run(page, options=WCAG_AA).response["violations"] == [], name
    for width in (360, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        assert not page.evaluate(SPILLS_SIDEWAYS), name
        if folder := os.environ.get("HAULAGE_TEST_PICTURES"):
            page.screenshot(path=f"{folder}/{name}-{width}.png", full_page=True)


def attach(page, label, name, text):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    page.get_by_label(label).set_input_files(file)


def downloaded(page, control):
    with page.expect_download() as download:
        control.click()
    return download.value.path().read_text()


def test_a_new_home_says_what_to_do_first_and_its_samples_are_billed(open_as):
    page = open_as("operator")
    expect(page.get_by_text("Nothing is due")).to_be_visible()
    look(page, "new-home")
    for address in ("adjustments", "quantities", "notices"):
        page.goto(f"/{address}")
        look(page, f"empty-{address}")

    for kind, count in (("points", "3"), ("reads", "9")):
        follow(page, "Overview")
        text = downloaded(page, page.get_by_role("link", name=f"Download sample {kind}"))
        follow(page, f"upload {kind}")
        attach(page, "File", "sample.csv", text)
        press(page, "Upload")
        expect(stat(page, "Accepted")).to_have_text(count)
    upload(page, "orders", *page.request.get("/samples/orders.csv").text().splitlines())

    follow(page, "Overview")
    expect(page.get_by_text("10 charges")).to_be_visible()
    assert (stat(page, "Held").inner_text(), stat(page, "Rejected").inner_text()) == ("0", "0")
    assert page.get_by_text("Start here").count() == 0


def test_a_schedule_is_checked_compared_and_then_published(haulage, open_as):
    text = haulage.run("schedule", "export", "jgn-2018-19").out
    text = re.sub("(?m)^name: .*", "name: jgn-mended", text)
    page = open_as("operator")
    follow(page, "Schedules")
    follow(page, "Publish a schedule")
    attach(page, "Schedule file", "broken.yaml", text.replace("\nnetwork:", "\nnetwrk:"))
    press(page, "Check the file")
    expect(page.locator(".mistake")).to_contain_text(re.compile("broken.yaml.*netwrk"))
    look(page, "publish-refused")

    attach(page, "Schedule file", "mended.yaml", text)
    press(page, "Check the file")
    expect(page.get_by_text("it will take days from")).to_contain_text("jgn-2018-19")
    assert "jgn-mended" not in haulage.run("schedule", "list", "--format", "csv").out
    look(page, "publish")
    press(page, "Publish it")

    expect(page.get_by_role("heading", level=1)).to_have_text("jgn-mended")
    assert haulage.json("schedule", "show", "jgn-mended")["standing"] == "draft"
    page.go_back()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Publish")


def test_a_claim_names_the_row_at_fault_and_takes_its_final_notice(haulage, open_as):
    page = open_as("operator")
    page.goto("/lodge-claim")
    page.get_by_role("combobox").select_option("jgn-2010/retailer-of-last-resort")
    typed = {"Occurred": "2011-09-01", "Notified": "2011-10-04", "Name": "failure"}
    typed |= {"Year, row 1": "2011-12", "Amount, row 1": "1,000,000", "Amount, row 3": "5"}
    for label, text in typed.items():
        page.get_by_label(label).fill(text)
    press(page, "Lodge the claim")
    expect(page.get_by_role("alert")).to_have_text("Refused: Year, row 3: Fill this in.")
    expect(rows(page, "Costs").nth(2)).to_contain_text("Fill this in.")
    look(page, "lodge-refused")
    page.get_by_label("Amount, row 3").fill("")
    press(page, "Lodge the claim")

    follow(page, "Give the final notice…")
    expect(page.get_by_label("Amount, row 1")).to_have_value("1000000.00")
    page.get_by_label("Amount, row 1").fill("$1,250,000")
    page.get_by_label("Given on").fill("2011-11-01")
    look(page, "final-form")
    press(page, "Assess it")
    expect(stat(page, "Would be claimed")).to_have_text("$1,250,000.00")
    assert haulage.json("claim", "show", "failure")["claimed"] == "1000000.00"
    look(page, "final")
    press(page, "Give the final notice")

    expect(stat(page, "Claimed")).to_have_text("$1,250,000.00")
    assert haulage.json("claim", "show", "failure")["decide_by"] == "2011-12-13"


def test_an_adjustment_that_moved_since_it_was_shown_is_asked_about_again(haulage, open_as):
    page = open_as("operator")
    follow(page, "Adjustments")
    follow(page, "Fix an adjustment")
    page.get_by_label("Arrangement").select_option("jgn-2010")
    page.get_by_label("Tariff year").fill("2012-13")
    press(page, "Work it out")
    expect(page.get_by_role("alert")).to_contain_text("needs these indices")
    look(page, "adjust-refused")

    haulage.run("import", "indices", EXAMPLES / "indices.csv")
    press(page, "Work it out")
    expect(page.get_by_text("No claim is due in this year")).to_be_visible()

    haulage.run("claim", "determine", "failure", "--on", "2011-12-01", "--yes", "all")
    press(page, "Fix the adjustment")

    expect(page.get_by_role("alert")).to_contain_text("figures have changed")
    expect(rows(page, "Claims recovered")).to_contain_text("$1,250,000.00")
    assert haulage.json("adjustment", "list") == []
    look(page, "adjust")
    press(page, "Fix the adjustment")
    expect(page.get_by_role("heading", level=1)).to_have_text("Adjustment for 2012-13")
    assert haulage.json("claim", "show", "failure")["status"] == "recovered"
    follow(page, "Adjustments")
    look(page, "adjustments")


def test_a_replay_names_a_mistyped_retailer_and_its_export_adds_up_to_its_page(haulage, open_as):
    haulage.load("reads", READS, "5249900001,2019-07-01,2019-07-31,3,")
    page = open_as("viewer")
    page.goto("/replay?run=1&retailer=SAMPELA&tariff_class=VI-Costal")
    expect(page.locator(".result")).to_contain_text("retailer SAMPELA; did you mean SAMPLEA?")
    expect(page.locator(".result")).to_contain_text("class VI-Costal; did you mean VI-Coastal?")

    page.goto("/replay?run=1&schedule=jgn-mended")
    text = downloaded(page, page.get_by_role("link", name="Export every site"))
    sites = list(csv.DictReader(text.splitlines()))
    replayed, held = (sum(Decimal(each[c] or 0) for each in sites) for c in ("replayed", "held"))
    expect(stat(page, "Replayed")).to_have_text(f"${replayed:,}")
    expect(page.locator(".result")).to_contain_text(f"would come to ${held:,}")


def test_default_prices_bill_what_their_page_showed(haulage, open_as):
    page = open_as("regulator")
    follow(page, "Notices")
    year = rows(page, "Years with no approved prices").filter(has_text="jgn-2015")
    year.get_by_role("link", name="Set default prices…").click()
    look(page, "default-form")
    press(page, "Work them out")
    shown = page.locator(".notice", has_text="would be billed").inner_text()
    assert haulage.json("bills", "--mirn", "5249900001", "--from", "2019-07-01") == []
    look(page, "default")
    press(page, "Put them in force and bill")

    expect(page.get_by_role("status")).to_have_text("That has been recorded.")
    [bill] = haulage.json("bills", "--mirn", "5249900001", "--from", "2019-07-01")
    assert f"at ${bill['amount']}." in shown


def test_prices_are_proposed_tested_and_submitted(haulage, open_as):
    page = open_as("operator")
    page.goto("/submit-notice?arrangement=jgn-2015&year=2019-20&quantities_year=2018-19")
    form = page.url
    press(page, "Test the prices")
    expect(page.get_by_role("alert")).to_contain_text("state them on the Quantities page")
    follow(page, "quantities")
    page.get_by_label("Network").select_option("jgn")
    page.get_by_label("Tariff year").fill("2018-19")
    press(page, "State the quantities")
    expect(page.get_by_role("heading", name="jgn, 2018-19")).to_be_visible()
    look(page, "quantities")

    page.goto(form)
    page.get_by_label("Name").fill("next-year")
    attach(page, "Basis", "basis.yaml", "inputs: {x: 0}")
    press(page, "Test the prices")
    expect(page.get_by_label("Keep basis.yaml")).to_be_checked()
    look(page, "notice-form")
    for field in page.locator("[name^=input-]").all():
        field.fill("0")
    page.get_by_label("The change in CPI for this year").fill("3%")
    press(page, "Test the prices")
    expect(stat(page, "Cap")).to_have_text("1.030000")
    expect(stat(page, "Price control")).to_have_text("Complies")
    look(page, "notice")
    prices = downloaded(page, page.get_by_role("button", name="Download these prices"))

    press(page, "Change the form")
    attach(page, "Your own prices", "prices.yaml", prices)
    page.get_by_label("The change in CPI for this year").fill("1%")
    press(page, "Test the prices")
    expect(stat(page, "Price control")).to_have_text("Does not comply")
    assert haulage.json("variation", "list") == []
    press(page, "Change the form")
    page.get_by_label("The change in CPI for this year").fill("0.03")
    press(page, "Test the prices")
    press(page, "Submit the notice")

    expect(page.get_by_role("heading", level=1)).to_have_text("Notice next-year")
    [notice] = haulage.json("variation", "list")
    assert (notice["status"], notice["compliant"], notice["cap"]) == ("submitted", True, "1.030000")


def test_each_job_is_offered_only_to_the_role_that_may_do_it(open_as):
    jobs = {
        "/publish-schedule": ("/schedules", "operator"),
        "/submit-notice": ("/notices", "operator"),
        "/fix-adjustment": ("/adjustments", "operator"),
        "/default-prices": ("/notices", "regulator"),
    }
    for role in ("viewer", "operator", "regulator"):
        page = open_as(role)
        for form, (listing, whose) in jobs.items():
            page.goto(listing)
            assert bool(page.locator(f"main a[href^='{form}']").count()) == (role == whose), form
            assert page.request.get(form).status == (200 if role == whose else 403), form


def test_the_time_survives_signing_in_and_a_future_one_is_called_that(open_as, tokens):
    page = open_as()
    page.goto("/?as_at=2100-01-01T09:30")
    page.get_by_label("Token").fill(tokens["viewer"])
    press(page, "Sign in")
    expect(page.locator(".as-at")).to_contain_text(re.compile("2100.*That is in the future"))


def test_held_forecast_volumes_lead_to_no_missing_page(haulage, open_as):
    haulage.run("schedule", "approve", "vts-2013", "--yes")
    haulage.load("volumes", "year,shipper,zone,gj,first_month", "2013,,Longford,1000,7")
    page = open_as("operator")
    follow(page, "Held")
    expect(rows(page, "Held reads").first).to_contain_text("Forecast volumes")
    assert page.locator("a[href*='FORECAST']").count() == 0
