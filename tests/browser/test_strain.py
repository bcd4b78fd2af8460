"""The console with a service frozen or killed, under many downloads, and behind a proxy."""

import re
import ssl
import subprocess
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import httpx
import pytest
from playwright.sync_api import expect

from tests.browser.reading import POINTS, READS, rows, stat
from tests.e2e.visiting import Visitor

WITHOUT_BILLING = "This page is shown without the part that comes from billing."


def test_with_billing_frozen_pages_answer_without_its_part_and_say_so(haulage, open_as, pages):
    page = open_as("operator")
    an_import = next(address for address in pages if address.startswith("/imports/"))
    gaps = next(address for address in pages if address.startswith("/gaps?"))

    with haulage.frozen("billing"):
        for address in ("/", "/held", "/outcomes", "/imports", an_import, gaps):
            assert page.goto(address).status == 200, address
            expect(page.locator("main")).to_contain_text(WITHOUT_BILLING)
        page.goto("/accounts/5240000000")
        expect(page.locator("main")).to_contain_text(WITHOUT_BILLING)
        expect(stat(page, "Billed")).to_have_text("–")
        assert rows(page, "Timeline").count() > 0

        answer = page.goto("/charges")
        assert (answer.status, answer.headers["retry-after"]) == (503, "5")
        expect(page.get_by_role("alert")).to_have_text("The billing service is not answering.")
        [billing] = [s for s in haulage.json("status", status=1) if s["service"] == "billing"]
        assert billing["problems"] == ["the billing service is not answering"]

    haulage.wait_until_ready()
    assert page.goto("/charges").status == 200


def test_ninety_downloads_at_once_take_turns_and_the_services_stay_healthy(haulage, pages):
    haulage.wait_until_ready()
    number = haulage.json("invoice", "list")[0]["number"]
    with haulage.http() as http, ThreadPoolExecutor(90) as threads:
        address = f"/v1/billing/invoices/{number}/export"
        downloads = [threads.submit(http.get, address) for _ in range(90)]
        status = http.get("/v1/status").json()
        answers = [each.result() for each in downloads]
        alone = http.get(address).raise_for_status()

    assert {(each.status_code, each.content) for each in answers} == {(200, alone.content)}
    assert [problem for each in status["services"] for problem in each["problems"]] == []


def post_while_dying(haulage, http, service, step, address, parts):
    """Freezes a service so that the page waits at a step, kills it there, and gives the rest."""
    with haulage.frozen(service), http.stream("POST", address, files=parts) as answer:
        shown = answer.iter_text()
        assert any(f"<label>{step}" in part for part in shown)
        haulage.kill(service)
        result = "".join(shown)
    haulage.wait_until_ready()
    return result


def test_an_upload_whose_rows_are_in_the_log_outlasts_a_service_that_dies(haulage, tokens):
    with Visitor(haulage, tokens["operator"]) as http:
        values = http.open("/upload").buttons["Upload"].values | {"kind": "parties"}
        parts = {name: (None, value) for name, value in values.items()}
        parts["file"] = "parties.csv", b"code,kind,legal_name\nstrained,network,Z Gas\n"
        result = post_while_dying(haulage, http, "metering", "Billing", "/upload", parts)

    [id] = re.findall('data-address="/imports/(\\w+)"', result)
    with haulage.http() as api:
        report = api.get(f"/v1/imports/{id}").json()
    assert (report["state"], report["counts"]["accepted"]) == ("finished", 1)


def test_a_correction_is_billed_once_though_billing_dies_during_its_upload(haulage, tokens):
    mirn = "5284900001"
    haulage.approve("strained")
    haulage.load("points", POINTS, f"{mirn},strained,RETAILZ,2018-07-01,VI-Coastal,monthly")
    haulage.load("reads", READS, f"{mirn},2018-07-01,2018-08-01,10,")

    with Visitor(haulage, tokens["operator"]) as http:
        question = http.upload("reads", READS, f"{mirn},2018-07-01,2018-08-01,11.103,")
        [form] = [each for each in question.forms if each.action == "/upload/confirm"]
        parts = {name: (None, value) for name, value in form.values.items()}
        result = post_while_dying(haulage, http, "billing", "Working out", form.action, parts)

    assert "It is import" in result
    bills = haulage.json("bills", "--mirn", mirn, "--reversed")
    assert [(each["gj"], bool(each["reversed_at"])) for each in bills] == [
        ("10.000", True),
        ("11.103", False),
    ]


@pytest.fixture
def https_url(haulage, tmp_path):
    """A proxy on loopback that ends TLS in front of the console."""

    class Proxy(BaseHTTPRequestHandler):
        def forward(self):
            body = self.rfile.read(int(self.headers.get("content-length", 0)))
            headers = [*self.headers.items(), ("x-forwarded-proto", "https")]
            sent = {"headers": headers, "content": body, "trust_env": False, "timeout": 60}
            answer = httpx.request(self.command, haulage.url + self.path, **sent)
            self.send_response(answer.status_code)
            for name, value in answer.headers.multi_items():
                if name != "transfer-encoding":
                    self.send_header(name, value)
            self.end_headers()
            self.wfile.write(answer.content)

        do_GET = do_POST = forward

    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost"
    files = "-keyout", key, "-out", certificate
    subprocess.run([*request.split(), *files], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as server:
        server.socket = tls.wrap_socket(server.socket, True, do_handshake_on_connect=False)
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"https://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_behind_an_https_proxy_the_session_cookie_is_secure(chromium, open_as, tokens, https_url):
    def session(context):
        [cookie] = [each for each in context.cookies() if "session" in each["name"]]
        return cookie["secure"], cookie["httpOnly"]

    with chromium.new_context(ignore_https_errors=True) as context:
        page = context.new_page()
        page.goto(f"{https_url}/sign-in#{tokens['viewer']}")
        page.get_by_role("button", name="Sign out").wait_for()

        assert page.url == f"{https_url}/"
        assert session(context) == (True, True)
    assert session(open_as("viewer").context) == (False, True)
