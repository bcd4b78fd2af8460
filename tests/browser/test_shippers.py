"""A shipper's charges, as that shipper sees them. Expected amounts are model-computed."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.crawling import broken, crawl
from tests.browser.reading import rows, stat
from tests.e2e.visiting import Visitor

WCAG_AA = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}


@pytest.fixture(scope="module")
def shippers(haulage, pages):
    """SHIPB injects on nine of Longford's peak days, and assigns one day's gas to SHIPC."""

    def load(kind, *lines):
        haulage.run("import", kind, haulage.file("\n".join(lines)), "--yes")

    load("volumes", "year,shipper,zone,gj,first_month", "2013,SHIPB,Longford,3650,7")
    load(
        "flows",
        "gas_day,shipper,direction,zone,tariff,gj",
        *(f"2013-08-{n:02d},SHIPB,injection,Longford,,100" for n in range(1, 11)),
        "2013-08-01,SHIPC,withdrawal,LaTrobe,D,40",
        "2013-08-01,SHIPC,withdrawal,Geelong,D,777.123",
        "2013-09-30,SHIPB,injection,Longford,,1",
    )
    columns = "gas_day,shipper,assignee,zone,gj,received_on"
    load("assignments", columns, "2013-08-01,SHIPB,SHIPC,Longford,100,2013-09-02")
    days = "--due-on", "2013-09-11", "--settled-on", "2013-10-11"
    whose = "--bill", "--shipper", "SHIPB", "--reference", "late-1"
    figures = "--amount", "2522.93", "--reference-rate", "9.5"
    haulage.run("transmission", "interest", *figures, *days, *whose)
    create = "token", "create"
    return {
        code: haulage.run(*create, code, "--role", "retailer", "--retailer", code).out.strip()
        for code in ("SHIPB", "SHIPC")
    }


@pytest.fixture
def charge_page(haulage, open_as, shippers):
    def charge_page(shipper, kind):
        bills = haulage.json("bills", "--shipper", shipper)
        charge = next(each["charge"] for each in bills if each["tariff_class"].lower() == kind)
        page = open_as(shippers[shipper], viewport={"width": 360, "height": 740})
        page.goto(f"/charges/{charge}")
        assert Axe().run(page, options=WCAG_AA).response["violations"] == []
        assert not page.evaluate("document.documentElement.scrollWidth > innerWidth")
        return page

    return charge_page


def cells(page, table):
    return [" ".join(row.split()) for row in rows(page, table).all_inner_texts()]


def test_a_withdrawal_shows_its_matches_assigned_gas_and_why_it_crosses_the_system(charge_page):
    page = charge_page("SHIPC", "withdrawal")

    unmatched, assigned, _ = cells(page, "Matches")
    assert unmatched == "Geelong D Not matched – withdrawal.D 717.123"
    assert assigned.startswith("Geelong D Longford Assigned by SHIPB")
    assert assigned.endswith("withdrawal.D + cross-system.D 60.000")
    expect(page.locator("main")).to_contain_text("Geelong is on the pipeline from Port Campbell")


def test_a_true_up_shows_the_ten_peak_days(charge_page):
    *days, total = cells(charge_page("SHIPB", "true-up"), "Peak days at Longford")

    assert len(days) == 10
    assert days[:3] == [
        "1 Jul 2013 Nothing injected 0.000",
        "1 Aug 2013 LaTrobe (40.000 GJ), Geelong (60.000 GJ) 100.000",
        "2 Aug 2013 Not matched 100.000",
    ]
    assert total == "Injected by SHIPB 900.000"


def test_an_instalment_gives_no_energy(charge_page):
    page = charge_page("SHIPB", "instalment")

    expect(stat(page, "Amount")).to_have_text("$756.52")
    expect(stat(page, "Energy")).to_have_count(0)
    page.goto("/accounts/SHIPB")
    assert "0.000" not in " ".join(cells(page, "Latest charges"))


def test_a_rate_of_interest_is_a_percentage(charge_page):
    line, _ = cells(charge_page("SHIPB", "interest"), "Lines of part 1")

    assert "11.5% a year 30/365 $23.85" in line


@pytest.mark.parametrize(
    ("shipper", "secrets"), [("SHIPB", ("SHIPA", "777.123", "777123")), ("SHIPC", ("SHIPA",))]
)
def test_a_shipper_finds_no_broken_link_and_no_others_flows(haulage, shippers, shipper, secrets):
    with Visitor(haulage, shippers[shipper]) as http, haulage.http(shippers[shipper]) as api:
        found = crawl(http, of_a_kind=50)
        bills = api.get("/v1/billing/bills?with_reversed=true").json()["items"]
        told = [api.get(f"/v1/billing/bills/{each['charge']}") for each in bills]

    assert broken(found) == []
    assert {each.status_code for each in told} == {200}
    for answer in (*told, *(answer for answer, _ in found.values())):
        assert [secret for secret in secrets if secret in answer.text] == [], answer.url
