"""Signing in, what each role may see, and forms that did not come from our pages."""

import re
from contextlib import contextmanager

import httpx
import pytest
from playwright.sync_api import expect

from haulage_console.pages.upload import MAX_FILE_BYTES
from tests.browser.conftest import ROLES
from tests.browser.filling import NOTICE
from tests.browser.reading import follow, press, rows

FORMS = (
    *("/sign-in", "/sign-out", "/upload", "/held/5282000001/3", "/invoices", "/lodge-claim"),
    *("/claims/marked", f"/notices/{NOTICE}", "/schedules/jgn-2015-16/decide"),
    *("/publish-schedule", "/submit-notice", "/submit-notice/prices", "/quantities"),
    *("/fix-adjustment", "/default-prices", "/claims/marked/final-notice"),
)


def csrf_of(http, address="/"):
    return re.search(r'name="csrf" value="(\w+)"', http.get(address).text)[1]


@pytest.fixture
def session(haulage, tokens):
    @contextmanager
    def session(role=None):
        options = {"follow_redirects": True, "trust_env": False, "timeout": 120}
        with httpx.Client(base_url=haulage.url, **options) as http:
            if role:
                http.post("/sign-in", data={"csrf": csrf_of(http), "token": tokens[role]})
            yield http

    return session


def test_the_link_signs_in_and_leaves_the_token_where_no_script_can_read_it(open_as, haulage):
    page = open_as("viewer")
    assert page.url == f"{haulage.url}/"
    assert page.evaluate("document.cookie") == ""
    [cookie] = [each for each in page.context.cookies() if "session" in each["name"]]
    assert (cookie["httpOnly"], cookie["sameSite"]) == (True, "Lax")
    assert cookie["name"].endswith(haulage.url.rpartition(":")[2])

    press(page, "Sign out")
    page.wait_for_url("**/sign-in")
    page.goto("/points")
    expect(page.get_by_role("heading")).to_have_text("Sign in")


def test_with_no_script_a_pasted_token_leads_to_the_page_that_was_wanted(open_as, haulage, tokens):
    page = open_as(java_script_enabled=False)
    page.goto("/points?search=52")
    page.get_by_label("Token").fill("not a token")
    press(page, "Sign in")
    expect(page.get_by_role("alert")).to_contain_text("unknown or revoked")
    page.get_by_label("Token").fill(tokens["viewer"])
    press(page, "Sign in")
    expect(page).to_have_url(f"{haulage.url}/points?search=52")


@pytest.mark.parametrize("wanted", ["//127.0.0.1", "/\\127.0.0.1", "http://127.0.0.1", "/\t/x"])
def test_signing_in_never_leads_to_another_site(session, tokens, wanted):
    with session() as http:
        form = {"csrf": csrf_of(http), "token": tokens["viewer"], "next": wanted}
        assert http.post("/sign-in", data=form, follow_redirects=False).headers["location"] == "/"


def test_revoking_a_token_ends_its_session_at_once(open_as, haulage):
    page = open_as(haulage.run("token", "create", "leaver", "--role", "viewer").out.strip())
    haulage.run("token", "revoke", "leaver")
    follow(page, "Charges")
    expect(page.get_by_role("heading")).to_have_text("Sign in")


def test_no_page_opens_without_a_session(session, pages):
    with session() as http:
        assert {http.get(address).url.path for address in pages} == {"/sign-in"}


@pytest.mark.parametrize("role", ROLES)
def test_each_page_opens_for_its_roles_and_links_only_to_what_they_may_use(session, pages, role):
    with session(role) as http:
        answers = {address: http.get(address) for address in pages}
        opened = {address for address, answer in answers.items() if answer.status_code == 200}
        assert opened == {address for address, roles in pages.items() if role in roles}
        assert {answer.status_code for answer in answers.values()} <= {200, 403, 404}
        assert all("'none'" in a.headers["content-security-policy"] for a in answers.values())

        links = {link for a in opened for link in re.findall('href="(/[^"?]*)', answers[a].text)}
        one_of_a_kind = {re.sub(r"/[^/]*\d[^/]*", "/*", link): link for link in sorted(links)}
        assert [link for link in one_of_a_kind.values() if http.get(link).status_code == 403] == []


def test_a_retailer_sees_only_its_own_charges_and_invoices(open_as, pages):
    page = open_as("retailer")
    assert set(rows(page, "Charges").locator("td:nth-child(3)").all_inner_texts()) == {"RETAILA"}
    expect(page.get_by_label("Pages", exact=True).get_by_role("link")).to_have_text(
        ["Charges", "Invoices", "Disputes", "Statement"]
    )
    page.goto("/invoices")
    retailers = rows(page, "Issued invoices").locator("td:nth-child(2)").all_inner_texts()
    assert set(retailers) == {"RETAILA"}
    assert page.goto("/accounts/5240000001").status == 404


@pytest.mark.parametrize("address", FORMS)
def test_a_form_without_its_own_csrf_token_is_refused(session, address):
    with session("viewer") as other, session("admin") as http:
        own = csrf_of(http, "/sign-in" if address == "/sign-in" else "/replay")
        refused = [
            http.post(address),
            http.post(address, data={"csrf": "é"}),
            http.post(address, data={"csrf": csrf_of(other, "/replay")}),
            http.post(address, data={"csrf": own}, headers={"sec-fetch-site": "cross-site"}),
        ]
        for answer in refused:
            assert (answer.status_code, "came from another site" in answer.text) == (403, True)


def test_the_cookie_does_not_open_the_api(session):
    with session("admin") as http:
        answer = http.get("/v1/status", headers={"accept": "text/html"})
    assert (answer.status_code, answer.headers["content-type"]) == (401, "application/problem+json")


def test_nothing_can_be_posted_from_the_past(session):
    with session("admin") as http:
        form = {"csrf": csrf_of(http), "up_to": "2019-06-30"}
        assert http.post("/invoices?as_at=2020-01-01", data=form).status_code == 409


def test_an_upload_over_the_stated_limit_is_refused(session):
    with session("publisher") as http:
        form = {"csrf": csrf_of(http), "kind": "reads"}
        file = ("large.csv", b"x" * (MAX_FILE_BYTES + 20_000))
        answer = http.post("/upload", data=form, files={"file": file})
    assert (answer.status_code, "at most 20 MB" in answer.text) == (413, True)


def test_a_mistaken_address_is_a_page_that_says_why_and_never_a_fault(session, pages):
    mistakes = {
        "/?as_at=yesterday": "is not a time",
        "/?as_at=0001-01-01": "is not a time",
        "/points?after=x": "after: not the",
        "/accounts/5240000000?after=x": "after: not the",
        "/accounts/5299999999": "Nothing has been recorded",
        "/charges?first_day=soon": "first_day",
        "/charges/%00": "no charge",
        "/replay?run=1&first_day=2019-01-01&last_day=2018-01-01": "is before",
        "/replay?run=1&schedule=unheard-of": "unheard-of",
        "/schedules/jgn-2015-16/decide": "standing: Fill this in",
        "/held/5240000000/1": "is not held",
        "/held/short/1": "is not a MIRN",
        "/invoices/JGN-000001/export?format=doc": "format",
        "/outcomes?service=nothing": "no such service",
        "/claims?self=1&path=2&after=x": "after: not the",
        "/nowhere": "no such page",
    }
    with session("admin") as http:
        for address, reason in mistakes.items():
            answer = http.get(address, headers={"accept": "text/html"})
            assert answer.status_code < 500, address
            assert answer.headers["content-type"].startswith("text/html"), address
            assert reason in answer.text, address
