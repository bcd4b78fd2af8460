"""What holds on every page."""

from html import escape
from urllib.parse import parse_qs, urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.filling import MARKUP
from tests.browser.reading import READS, stat, upload

WCAG_AA = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
SPILLS_SIDEWAYS = "document.documentElement.scrollWidth > innerWidth"


def test_every_page_meets_wcag_aa_and_fits_a_phone(open_as, pages):
    page, axe, faults = open_as("admin"), Axe(), []
    for address in [*pages, "/claims/marked?as_at=2100-01-01", "/sign-in", "/nowhere"]:
        page.set_viewport_size({"width": 1280, "height": 800})
        page.goto(address)
        for violation in axe.run(page, options=WCAG_AA).response["violations"]:
            faults.append((address, violation["id"], violation["nodes"][0]["html"]))
        page.set_viewport_size({"width": 360, "height": 740})
        if page.evaluate(SPILLS_SIDEWAYS):
            faults.append((address, "is wider than a phone"))
    assert faults == []


def test_the_question_about_an_upload_is_as_legible_and_as_safe(open_as, pages):
    page = open_as("admin", viewport={"width": 360, "height": 740})
    upload(page, "reads", READS, "5282000001,2018-07-01,2018-08-01,12,", name=MARKUP)

    assert page.locator(".result").inner_text().lower().count(MARKUP.lower()) == 2
    assert page.locator("main img, main b").count() == 0
    assert Axe().run(page, options=WCAG_AA).response["violations"] == []
    assert not page.evaluate(SPILLS_SIDEWAYS)


def test_markup_in_any_name_stays_text(open_as, pages):
    page, showing = open_as("admin"), set()
    for address in [*pages, f"/charges/{escape(MARKUP)}"]:
        page.goto(address)
        assert page.locator("main img, main b").count() == 0, address
        if MARKUP.lower() in page.locator("main").inner_text().lower():
            showing.add(urlsplit(address).path.split("/")[1])
    sections = {"points", "accounts", "charges", "schedules", "replay", "outcomes", "invoices"}
    assert showing >= sections | {"claims", "disputes", "imports", "parties", "manual-charges"}

    upload(page, "reads", f"{READS},{MARKUP}", f"{MARKUP},2018-07-01,2018-07-02,1,,", name=MARKUP)
    expect(stat(page, "Rejected")).to_have_text("1")
    assert page.locator(".result").inner_text().count(MARKUP) == 3
    assert page.locator("main img, main b").count() == 0


def test_in_the_past_every_link_keeps_the_time_and_no_form_can_be_posted(open_as, pages):
    page = open_as("admin")
    for address in pages:
        page.goto(f"{address}{'&' if '?' in address else '?'}as_at=2100-01-01T09:30")
        assert "As at 1\xa0Jan\xa02100" in page.locator(".as-at").inner_text(), address
        links = page.eval_on_selector_all("a:not([href^='#'])", "all => all.map(a => a.search)")
        timeless = [each for each in links if "as_at" not in parse_qs(each.removeprefix("?"))]
        assert len(timeless) == 1, address  # Return to now.
        assert page.locator("main form[method=post] button:enabled").count() == 0, address


def test_a_point_can_be_found_with_the_keyboard_alone(open_as, pages):
    page = open_as("viewer")
    focused = page.locator(":focus")

    def tab_to(text):
        for _ in range(30):
            page.keyboard.press("Tab")
            assert focused.evaluate("e => getComputedStyle(e).outlineStyle") != "none"
            if focused.inner_text() == text:
                return
        raise AssertionError(f"the Tab key does not reach {text}")

    tab_to("Delivery points")
    page.keyboard.press("Enter")
    page.wait_for_url("**/points")
    page.keyboard.press("Tab")
    expect(focused).to_have_text("Skip to the content")
    expect(focused).to_be_in_viewport()
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.type("5240000001\n")
    page.wait_for_url("**/points?search=5240000001")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    tab_to("5240000001")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Delivery point 5240000001")
