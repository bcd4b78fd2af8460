"""Finding what an upload did, and taking it back. July's 11.103 GJ come to $89.69."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.reading import follow, press, rows, stat, upload
from tests.e2e.test_mending import AS_FIRST_BILLED, AUGUST, HALF, JULY, READS, billed, billed_points


@pytest.fixture(scope="module")
def mirns(haulage):
    return billed_points(haulage, "mending", 5284000000)


def test_an_upload_says_which_days_lose_their_charge_and_can_be_undone(open_as, haulage, mirns):
    mirn, page = next(mirns), open_as("operator")
    lost = re.compile(rf"{mirn}16\sJul\s2018 – 1\sAug\s2018")
    upload(page, "reads", READS, f"{mirn},{HALF},2")
    expect(rows(page, "Days with no charge")).to_have_text([lost])
    press(page, "Send and rebill")
    page.wait_for_url(re.compile("/imports/[0-9a-f]{12}$"))

    follow(page, "Gaps")
    page.get_by_label("From", exact=True).fill("2018-07-01")
    page.get_by_label("To", exact=True).fill("2018-08-01")
    press(page, "Find gaps")
    expect(rows(page, "Gaps").filter(has_text=lost)).to_have_count(1)
    page.go_back()
    page.go_back()

    expect(stat(page, "Reversed")).to_have_text("−$89.69")
    expect(rows(page, "Days with no charge")).to_have_text([lost])
    follow(page, "Undo…")
    expect(stat(page, "Rebilled")).to_have_text("$89.69")
    press(page, "Undo the import")
    expect(page.get_by_role("heading", name="Undo of")).to_be_visible()
    assert billed(haulage, mirn) == AS_FIRST_BILLED
    follow(page, "Imports")
    expect(rows(page, "Imports").nth(1)).to_contain_text("Undone")


def test_every_bad_row_is_listed_and_offered_as_a_file(open_as, mirns):
    mirn, page = next(mirns), open_as("publisher")
    upload(page, "reads", READS, *[f"{mirn},{AUGUST},lots"] * 230)
    expect(rows(page, "Each row")).to_have_count(200)
    follow(page, "Next page")
    expect(rows(page, "Each row")).to_have_count(30)
    expect(rows(page, "Each row").last).to_contain_text("line 231")

    with page.expect_download() as download:
        follow(page, "Download the rejected rows")
    header, *saved = Path(download.value.path()).read_text("utf-8-sig").splitlines()
    assert (header, len(saved)) == (f"{READS},reason", 230)


def test_a_record_is_withdrawn_and_restored_from_the_timeline(open_as, haulage, mirns):
    mirn, page = next(mirns), open_as("operator")
    page.goto(f"/accounts/{mirn}")
    follow(page, "Withdraw record 2")
    expect(page.get_by_role("heading", name="32 days would lose their charge")).to_be_visible()
    press(page, "Withdraw it")
    expect(stat(page, "Billed")).to_have_text("$0.00")

    follow(page, "Restore record 2")
    press(page, "Restore it")
    expect(stat(page, "Billed")).to_have_text("$89.69")


def test_the_boxes_of_an_upload_outlast_its_question(open_as, haulage, mirns):
    mirn, page = next(mirns), open_as("operator")
    haulage.load("reads", READS, f"{mirn},{JULY},5")
    upload(page, "reads", READS, f"{mirn},{JULY},11.103")
    expect(stat(page, "Superseded")).to_have_text("1")

    ticked = ("Restore rows", "To is a read date")
    upload(page, "reads", READS, f"{mirn},2018-07-01,2018-08-02,11.103", ticked=ticked)
    press(page, "Send and rebill")
    expect(stat(page, "Replaced")).to_have_text("1")
    assert billed(haulage, mirn) == AS_FIRST_BILLED


def test_an_uploads_held_reads_are_counted_and_released_together(open_as, haulage, mirns):
    points, page = (next(mirns), next(mirns)), open_as("operator")
    upload(page, "reads", READS, *(f"{mirn},{AUGUST},900" for mirn in points))
    follow(page, "See what is held")
    waiting = [each for each in haulage.rows("held") if each["cause"] != "not-priced"]
    expect(page.get_by_role("link", name=f"Reads ({len(waiting)})")).to_be_visible()

    follow(page, "Release all…")
    press(page, "Release 2 reads")
    expect(page.locator(".result")).to_contain_text("Released: 2 of 2")
    assert [len(billed(haulage, mirn)) for mirn in points] == [2, 2]


def test_a_points_summary_is_not_misled_by_a_fee_or_a_future_retailer(open_as, haulage, mirns):
    mirn, page = next(mirns), open_as("viewer")
    haulage.load("orders", "mirn,order,service,date", f"{mirn},A1,special-read,2018-12-01")
    haulage.load("points", "mirn,from,retailer", f"{mirn},2099-01-01,LATER")
    assert len(billed(haulage, mirn)) == 2

    page.goto(f"/accounts/{mirn}")

    expect(stat(page, "Billed up to")).to_have_text("1\xa0Aug\xa02018")
    expect(stat(page, "Retailer")).to_have_text("FIRST")
