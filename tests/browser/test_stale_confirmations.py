"""A page or a prompt that was left open asks again. July's 11.103 GJ come to $89.69."""

import sys

import pytest
import typer
from playwright.sync_api import expect

from tests.browser.reading import POINTS, READS, follow, press, rows, stat, upload
from tests.e2e.test_mending import AUGUST, JULY, Keyboard, billed, billed_points
from tests.integration.billing.messages import DEARER
from tests.integration.billing.test_version_impact import MOVED

CHANGED = "figures have changed since they were shown"


@pytest.fixture(scope="module")
def mirns(haulage):
    return billed_points(haulage, "stale", 5286000000)


def with_a_dearer_draft(haulage, network, mirn):
    haulage.approve(network)
    haulage.load("points", POINTS, f"{mirn},{network},STALE,2018-07-01,VI-Coastal,monthly")
    haulage.load("reads", READS, f"{mirn},{JULY},11.103,")
    return haulage.publish(network, DEARER, name=f"{network}-dearer")


def correct_july(haulage, mirn, gj):
    haulage.load("reads", READS, f"{mirn},{JULY},{gj},")
    return billed(haulage, mirn)


def test_a_moved_postcode_is_shown_as_it_is_then_rebilled(open_as, haulage):
    haulage.approve("moved")
    facts = "2018-07-01,{},daily,2164,50000,yes,yes,200,20,single"
    haulage.load(
        "points",
        f"{POINTS},postcode,annual_gj,business_use,load_shedding,cd_gj,mhq_gj,runs",
        f"5286000101,moved,AUTO,{facts.format('auto')}",
        f"5286000102,moved,STATED,{facts.format('DC-1')}",
    )
    haulage.load("reads", READS, *(f"528600010{n},{JULY},4000," for n in (1, 2)))
    version = haulage.publish("moved", *MOVED, name="moved-again")
    said = haulage.run("schedule", "approve", version, "--dry-run").out
    page = open_as("regulator")
    page.goto(f"/replay?schedule={version}")
    page.get_by_label("Assign classes afresh").check()
    press(page, "Run replay")
    replayed = stat(page, "Replayed").inner_text()

    page.goto(f"/schedules/{version}/decide?standing=approved")
    expect(page.locator(".result")).to_contain_text("1 site would move from DC-1 to DC-2")
    expect(rows(page, "Held, by retailer")).to_contain_text(["STATED"])
    shown = stat(page, "Rebilled").inner_text()
    press(page, "Approve and rebill")
    expect(page.locator(".facts .badge")).to_have_text("Approved")

    [(_, amount)] = billed(haulage, "5286000101")
    assert (shown.replace(",", ""), replayed) == (f"${amount}", shown)
    assert "1 site would move from DC-1 to DC-2" in said
    assert billed(haulage, "5286000102") == []


def test_an_approval_asks_again_after_a_rejection_and_after_more_is_billed(open_as, haulage):
    mirn = "5286000103"
    version, page = with_a_dearer_draft(haulage, "left-open", mirn), open_as("regulator")
    page.goto(f"/schedules/{version}/decide?standing=approved")
    page.get_by_label("Reason").fill("Agreed")
    haulage.run("schedule", "reject", version)

    press(page, "Approve and rebill")
    expect(page.get_by_role("alert")).to_contain_text("is now rejected, and was draft")
    expect(stat(page, "Net change")).to_have_text("+$3.20")
    haulage.load("reads", READS, f"{mirn},{AUGUST},11.103,")

    press(page, "Approve and rebill")
    expect(page.get_by_role("alert")).to_contain_text(CHANGED)
    expect(stat(page, "Net change")).to_have_text("+$6.40")
    assert [amount for _, amount in billed(haulage, mirn)] == ["89.69"] * 2

    press(page, "Approve and rebill")
    expect(page.locator(".facts .badge")).to_have_text("Approved")
    assert [amount for _, amount in billed(haulage, mirn)] == ["92.89"] * 2
    assert haulage.json("schedule", "show", version)["history"][-1]["reason"] == "Agreed"


def test_a_prompt_asks_again_if_more_is_billed_while_it_waits(haulage, monkeypatch):
    mirn, asked = "5286000104", []
    version = with_a_dearer_draft(haulage, "prompted", mirn)

    def agree_once(question, **_):
        asked.append(question)
        if len(asked) == 1:
            haulage.load("reads", READS, f"{mirn},{AUGUST},11.103,")
        return len(asked) == 1

    monkeypatch.setattr(sys, "stdin", Keyboard())
    monkeypatch.setattr(typer, "confirm", agree_once)
    done = haulage.run("schedule", "approve", version, status=1)

    assert (len(asked), "3.20" in done.out, "6.40" in done.out) == (2, True, True)
    assert haulage.json("schedule", "show", version)["standing"] == "draft"


def press_twice(page, haulage, mirn, button, before):
    """The first press changes nothing and asks again. The second goes through."""
    press(page, button)
    expect(page.get_by_role("alert")).to_contain_text(CHANGED)
    assert billed(haulage, mirn) == before
    press(page, button)
    expect(page.get_by_role("button", name=button, exact=True)).to_have_count(0)
    page.wait_for_load_state()
    assert billed(haulage, mirn) != before


def test_an_upload_asks_again_if_it_would_now_reverse_another_amount(open_as, haulage, mirns):
    mirn, page = next(mirns), open_as("operator")
    upload(page, "reads", READS, f"{mirn},{JULY},9,")
    press_twice(page, haulage, mirn, "Send and rebill", correct_july(haulage, mirn, 12))


@pytest.mark.parametrize(
    ("address", "button"),
    [("/held/{mirn}/3", "Release, and bill it"), ("/review/release?import={id}", "Release 1 read")],
)
def test_a_review_asks_again_if_it_would_now_bill_more(open_as, haulage, address, button):
    mirn = "5286000105" if "held" in address else "5286000106"
    version = with_a_dearer_draft(haulage, f"review-{mirn}", mirn)
    id = haulage.json("import", "reads", haulage.file(f"{READS}\n{mirn},{AUGUST},900,\n"))["id"]
    page = open_as("operator")
    page.goto(address.format(mirn=mirn, id=id))
    haulage.run("schedule", "approve", version)
    press_twice(page, haulage, mirn, button, billed(haulage, mirn))


def test_a_withdrawal_asks_again_if_it_would_now_reverse_more(open_as, haulage):
    mirn = "5286000107"
    version, page = with_a_dearer_draft(haulage, "withdrawn", mirn), open_as("operator")
    page.goto(f"/accounts/{mirn}/2/withdraw")
    haulage.run("schedule", "approve", version)
    press_twice(page, haulage, mirn, "Withdraw it", billed(haulage, mirn))


def test_an_undo_asks_again_if_it_would_now_reverse_more(open_as, haulage):
    mirn = "5286000108"
    version, page = with_a_dearer_draft(haulage, "undone", mirn), open_as("operator")
    id = haulage.json("import", "reads", haulage.file(f"{READS}\n{mirn},{AUGUST},11,\n"))["id"]
    page.goto(f"/imports/{id}")
    follow(page, "Undo…")
    expect(stat(page, "Reversed")).to_be_visible()
    haulage.run("schedule", "approve", version)
    press_twice(page, haulage, mirn, "Undo the import", billed(haulage, mirn))
