"""The regulator's forms, over plain HTTP, under an arrangement that no other test uses."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from haulage_rating import load_version, reprice
from haulage_regulation.arrangement import bundled_arrangement
from tests.e2e.visiting import Visitor

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
OWN, NETWORK, MIRN = "forms-2010", "forms", "5341000001"
RECORDED = "That has been recorded."
BASIS = """
inputs: {cpi: 0.03, cpi_previous: 0, wacc: 0, uag_receipts_gj: 0, uag_price: 0, uag_allowance: 0,
  hdd_actual: 484, average_volume_price: 0, licence_fees: 0, other_events: 0, v_prime_previous: 0}
"""


@pytest.fixture(scope="module")
def regulator(haulage):
    text = bundled_arrangement("jgn-2010").text.replace('"jgn-2010"', f'"{OWN}"')
    text = text.replace('"network": "jgn"', f'"network": "{NETWORK}"')
    haulage.run("adjustment", "add-arrangement", haulage.file(text, ".yaml"))
    token = haulage.run("token", "create", "forms-regulator", "--role", "regulator").out.strip()
    with Visitor(haulage, token) as visitor:
        yield visitor


@pytest.fixture(scope="module")
def submit(haulage, regulator):
    """Submits, or revises, a notice of prices for 2011-12 that comply."""
    haulage.approve(NETWORK, like="jgn-2010-11", name="forms-2010-11")
    point = f"{MIRN},{NETWORK},FORMS,2010-07-01,V-Coastal,quarterly,6"
    haulage.load("points", "mirn,network,retailer,from,tariff_class,cycle,meter_m3h", point)
    reads = f"{MIRN},2010-07-01,2011-06-30,24", f"{MIRN},2011-07-01,2011-09-30,6"
    haulage.load("reads", "mirn,from,to,gj", *reads)
    haulage.run("variation", "quantities", NETWORK, "2010-11")
    current = haulage.run("schedule", "export", "forms-2010-11").out
    year = {"first_day": date(2011, 7, 1), "last_day": date(2012, 6, 30)}
    options = ("--basis", haulage.file(BASIS, ".yaml"), "--name", "forms-prices")
    options += ("--quantities-year", "2010-11")

    def submit(name, day):
        file = haulage.file(reprice(current, {}, name=name, **year), ".yaml")
        haulage.run("variation", "submit", OWN, file, *options, "--on", day)
        return regulator.open("/notices/forms-prices")

    return submit


def notice(haulage):
    return haulage.json("variation", "show", "forms-prices")


def lodge(haulage, regulator, name, *edits):
    text = (EXAMPLES / "claim.yaml").read_text().replace("jgn-2010", OWN).replace("flood", name)
    for old, new in edits:
        text = text.replace(old, new)
    haulage.run("claim", "notify", haulage.file(text, ".yaml"), "--name", name)
    return regulator.open(f"/claims/{name}")


def test_a_notice_is_extended_and_then_rejected(haulage, regulator, submit):
    page = submit("forms-first", "2011-02-01")
    assert notice(haulage)["decide_by"] == "2011-03-15"  # 30 business days.
    extension = {"business_days": "10", "reason": "Awaiting <the audit>"}

    late = regulator.press(page, "Record the extension", day="2011-03-16", **extension)
    assert (late.status, notice(haulage)["status"]) == (422, "submitted")
    assert "Refused:" in late.text
    assert late.buttons["Record the rejection"].values["reason"] == ""

    page = regulator.press(late, "Record the extension", day="2011-03-01")
    found = notice(haulage)
    assert RECORDED in page.text
    assert (found["status"], found["decide_by"]) == ("extended", "2011-03-29")
    assert "Awaiting <the audit>" in found["history"][-1]["detail"]

    unexplained = regulator.press(page, "Record the rejection", day="2011-03-29")
    assert "Reason Fill this in." in unexplained.text
    page = regulator.press(page, "Record the rejection", day="2011-03-29", reason="Not audited")
    found = notice(haulage)
    assert (found["status"], found["decided_on"]) == ("rejected", "2011-03-29")
    assert found["history"][-1]["by"] == "forms-regulator"
    assert haulage.json("schedule", "show", found["version"])["standing"] == "rejected"
    assert "Record the rejection" not in page.buttons


def test_rejecting_a_deemed_notice_shows_what_it_would_reverse_and_asks(haulage, regulator, submit):
    stale = submit("forms-second", "2011-04-01")
    approval = regulator.follow(stale, "Approve…").buttons["Approve and rebill"]
    regulator.post(approval.action, data=approval.values | {"deemed": "true"})
    [bill] = haulage.json("bills", "--mirn", MIRN, "--from", "2011-07-01")
    page = regulator.open("/notices/forms-prices")
    assert not {"Record the rejection", "Record the extension"} & page.buttons.keys()

    # A form that was opened before it was deemed leads to the same question.
    asked = regulator.press(stale, "Record the rejection", day="2011-04-20", reason="In time")
    assert asked.path == page.links["Reject…"]
    assert f"${bill['amount']} at 1 site would be reversed and held" in asked.text
    assert notice(haulage)["status"] == "deemed"

    late = regulator.press(asked, "Reject and rebill", day="2011-12-01", reason="In time")
    assert (late.status, notice(haulage)["status"]) == (422, "deemed")
    assert RECORDED in regulator.press(late, "Reject and rebill", day="2011-04-20").text
    assert haulage.json("schedule", "show", "forms-second")["standing"] == "set-aside"
    assert haulage.json("bills", "--mirn", MIRN, "--from", "2011-07-01") == []


def test_a_notice_is_offered_to_others_and_says_when_its_prices_are_set_aside(
    haulage, regulator, submit
):
    page = submit("forms-third", "2011-05-02")
    with Visitor(haulage, haulage.token) as submitter:
        own = submitter.open("/notices/forms-prices")
    assert "someone else must decide" in own.text
    assert not {"Approve…", "Record the rejection"} & {*own.links, *own.buttons}
    version = notice(haulage)["version"]
    assert not {"Approve…", "Reject…"} & regulator.open(f"/schedules/{version}").links.keys()

    regulator.press(regulator.follow(page, "Approve…"), "Approve and rebill", day="2011-05-03")
    haulage.run("schedule", "set-aside", version)

    assert "Status Set aside after its approval" in regulator.open("/notices/forms-prices").text
    assert "Set aside" in regulator.open("/notices").text
    assert "since been set aside" in haulage.run("variation", "show", "forms-prices").out


def test_a_notice_that_fails_on_the_latest_quantities_says_so_and_has_the_box(
    haulage, regulator, submit
):
    """Its dearer fixed charge complies only while throughput, which is cheaper, is large."""
    current = haulage.run("schedule", "export", "forms-2010-11").out
    rates = {
        each.key: each.rate
        for each in load_version(current).prices()
        if each.tariff_class == "V-Coastal"
    }
    prices = {("V-Coastal", k): r * Decimal("0.9") for k, r in rates.items() if "throughput" in k}
    prices["V-Coastal", "fixed"] = rates["fixed"] * Decimal("1.3")
    year = {"first_day": date(2011, 7, 1), "last_day": date(2012, 6, 30)}
    file = haulage.file(reprice(current, prices, name="forms-tilted", **year), ".yaml")
    options = ("--basis", haulage.file(BASIS, ".yaml"), "--quantities-year", "2010-11")
    haulage.run(
        "variation", "submit", OWN, file, *options, "--name", "tilted", "--on", "2011-05-04"
    )
    stale = regulator.follow(regulator.open("/notices/tilted"), "Approve…")
    haulage.load("reads", "mirn,from,to,gj", f"{MIRN},2010-07-01,2011-06-30,2")
    haulage.run("variation", "quantities", NETWORK, "2010-11")

    page = regulator.open("/notices/tilted")
    asked = regulator.press(stale, "Approve and rebill", day="2011-05-05", reason="A mild year")

    assert "Price control Does not comply on the latest figures" in page.text
    assert (asked.status, "Approve it although it does not comply" in asked.text) == (422, True)
    form = asked.buttons["Approve and rebill"]
    regulator.post(form.action, data=form.values | {"despite_test": "true"})
    assert haulage.json("variation", "show", "tilted")["status"] == "approved"


def test_a_claim_amended_since_its_page_was_opened_is_shown_again(haulage, regulator):
    stale = lodge(haulage, regulator, "forms-fire")
    lodge(haulage, regulator, "forms-fire", ("costs:", "final_notice: 2011-10-20\ncosts:"))

    again = regulator.press(stale, "Record a deemed approval")

    assert (again.status, "has been amended since you looked" in again.text) == (422, True)
    assert "Status Deemed" in regulator.press(again, "Record a deemed approval").text


def test_two_claims_on_one_day_with_no_names_are_both_kept(haulage, regulator):
    text = (EXAMPLES / "claim.yaml").read_text().replace("jgn-2010", OWN)
    files = [haulage.file(text.replace("flood", each), ".yaml") for each in ("quake", "slip")]

    first, second, again = (haulage.json("claim", "notify", f)["claim"] for f in (*files, files[0]))

    assert (second, again) == (f"{first}-2", first)
    assert "quake" in regulator.open(f"/claims/{first}").text


def test_a_schedule_is_rejected_with_its_reason(haulage, regulator):
    version = haulage.publish("unwanted")
    asked = regulator.follow(regulator.open(f"/schedules/{version}"), "Reject…")

    page = regulator.press(asked, "Reject", reason="The wrong year")

    last = haulage.json("schedule", "show", version)["history"][-1]
    assert (last["standing"], last["reason"]) == ("rejected", "The wrong year")
    assert RECORDED in page.text
    assert "Reject…" not in page.links


def test_a_schedule_approved_meanwhile_is_not_rejected_and_the_reason_is_kept(haulage, regulator):
    version = haulage.publish("overtaken")
    asked = regulator.follow(regulator.open(f"/schedules/{version}"), "Reject…")
    haulage.run("schedule", "approve", version)

    page = regulator.press(asked, "Reject", reason="A long reason")

    assert "it can only be set aside" in page.text
    assert "Your reason was not recorded: A long reason" in page.text
    assert (page.status, "Reject" in page.buttons) == (422, False)
    assert haulage.json("schedule", "show", version)["standing"] == "approved"


def test_a_claim_is_deemed_approved_and_its_forecast_is_trued_up(haulage, regulator):
    second_forecast = ("yes}", "yes}\n  - {year: 2013-14, amount: 100000, forecast: yes}")
    page = lodge(haulage, regulator, "forms-storm", second_forecast)
    assert "Record the true-up" not in page.buttons

    page = regulator.press(page, "Record a deemed approval")
    assert "Status Deemed" in page.text
    assert "Approved $4,300,000.00" in page.text  # 4,000,000 - 500,000 + 700,000 + 100,000.
    assert "Record a deemed approval" not in page.buttons

    mistyped = regulator.press(page, "Record the true-up", year="2013-14", actual="lots")
    assert mistyped.status == 422
    page = regulator.press(mistyped, "Record the true-up", actual="$150,000.50")
    years = haulage.json("claim", "show", "forms-storm")["years"]
    assert [each["approved"] for each in years] == ["3500000.00", "700000.00", "150000.50"]
    # The approval has now been relied on, so no other decision can replace it.
    assert [each for each in page.buttons if each.startswith("Record")] == ["Record the true-up"]


def test_a_claim_is_extended_and_then_rejected(haulage, regulator):
    page = lodge(haulage, regulator, "forms-hail")
    given = {"day": "2011-11-10", "until": "2011-12-20", "reason": "Expert advice"}

    page = regulator.press(page, "Record the extension", **given)
    assert haulage.json("claim", "show", "forms-hail")["decide_by"] == "2011-12-20"
    page = regulator.press(page, "Record the rejection", day="2011-12-20", reason="Insured")

    assert "Status Rejected" in page.text
    assert not [each for each in page.buttons if each.startswith("Record")]
