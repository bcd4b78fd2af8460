"""Submissions, errors, limits and the OpenAPI document, on the real stack."""

import json
import re

import httpx
import pytest
from jsonschema import Draft202012Validator

MIRN = "5390000001"
SOURCE = "/tests/api"


def event(id, type, /, **data):
    return {"specversion": "1.0", "source": SOURCE, "id": id, "type": type, "data": data}


def read(id, energy_mj, first_day="2018-07-01", last_day="2018-07-31"):
    days = {"first_day": first_day, "last_day": last_day}
    return event(id, "haulage.read.submitted.v1", mirn=MIRN, energy_mj=energy_mj, **days)


def decision(id, version, standing):
    return event(id, "haulage.schedule.decide.v1", version=version, standing=standing)


@pytest.fixture(scope="module")
def http(haulage):
    haulage.approve("api")
    columns = "mirn,network,retailer,from,tariff_class,cycle"
    haulage.load("points", columns, f"{MIRN},api,APIRETAIL,2018-07-01,VI-Coastal,monthly")
    with haulage.http() as http:
        yield http


@pytest.fixture(scope="module")
def document(http):
    return http.get("/openapi.json").raise_for_status().json()


@pytest.fixture(scope="module")
def publisher(haulage):
    token = haulage.run("token", "create", "meter-data", "--role", "publisher").out.strip()
    with haulage.http(token) as http:
        yield http


def send(http, body):
    answer = http.post("/v1/submissions", json=body)
    assert answer.status_code == 202, answer.text
    return answer.json()


def outcomes(http, id):
    http.post("/v1/settle").raise_for_status()
    return http.get("/v1/outcomes", params={"source": SOURCE, "id": id}).json()["items"]


def detail(answer, status):
    assert answer.status_code == status, answer.text
    assert answer.headers["content-type"] == "application/problem+json"
    assert answer.json()["status"] == status
    return answer.json()["detail"]


def test_a_read_that_is_retried_after_its_correction_does_not_undo_it(http, publisher):
    for body in (read("first", 1000), read("corrected", 2000), read("first", 1000)):
        send(publisher, body)

    assert [each["outcome"] for each in outcomes(publisher, "first")] == ["accepted", "duplicate"]
    bills = http.get("/v1/billing/bills", params={"account": MIRN}).json()["items"]
    assert [bill["gj"] for bill in bills if bill["first_day"] == "2018-07-01"] == ["2.000"]


def test_an_approval_that_is_retried_after_a_setting_aside_does_not_undo_it(haulage, http):
    version = haulage.publish("api-retried")
    approval = decision("approve", version, "approved")

    assert send(http, approval) == {"count": 1, "repeated": 0}
    assert send(http, [decision("aside", version, "set-aside")] * 2) == {"count": 2, "repeated": 1}
    assert send(http, approval) == {"count": 1, "repeated": 1}

    assert [each["outcome"] for each in outcomes(http, "approve")] == ["accepted"]
    assert http.get(f"/v1/tariffs/schedules/{version}").json()["standing"] == "set-aside"


def test_an_event_records_the_tokens_name_whatever_the_sender_claims(http, publisher):
    send(publisher, read("claimed", 500, "2018-08-01", "2018-08-31") | {"authid": "admin"})

    assert [each["authid"] for each in outcomes(http, "claimed")] == ["meter-data"]


def test_one_bad_or_forbidden_message_keeps_the_whole_request_out(http, publisher):
    good = read("kept-out", 500, "2018-09-01", "2018-09-30")

    invalid = publisher.post("/v1/submissions", json=[good, read("negative", -1)])
    forbidden = publisher.post("/v1/submissions", json=[good, decision("own", "api", "approved")])

    assert detail(invalid, 422).startswith("1.data.energy_mj: input should be greater than")
    assert detail(forbidden, 403) == "this needs the role regulator, not publisher"
    assert outcomes(http, "kept-out") == []


def test_not_even_the_admin_can_submit_a_token_command(http):
    grant = {"name": "smuggled", "role": "admin"}
    create = event("create", "haulage.token.create.v1", grant=grant, digest="0" * 64)

    for body in (create, event("revoke", "haulage.token.revoke.v1", name="meter-data")):
        assert "unknown type" in detail(http.post("/v1/submissions", json=body), 422)


def test_a_request_has_stated_limits(haulage, http):
    def too_long():
        yield from [b" " * 2**20] * 8
        yield b" "

    direct = {
        "authorization": f"Bearer {haulage.service_tokens['billing']}",
        "haulage-caller": '{"name": "admin", "role": "admin"}',
    }
    own_port = f"{haulage.urls['billing']}/v1/billing/replay"
    for path in ("/v1/submissions", "/v1/console/tokens", "/v1/billing/replay"):
        assert "at most 8,388,608 bytes" in detail(http.post(path, content=too_long()), 413)
    detail(httpx.post(own_port, content=too_long(), headers=direct, trust_env=False), 413)
    assert "5000" in detail(http.post("/v1/submissions", json=[read("many", 1)] * 5001), 422)
    commands = [decision(str(number), "api", "approved") for number in range(101)]
    assert "at most 100 commands" in detail(http.post("/v1/submissions", json=commands), 422)


@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "/v1/nowhere/at-all", 404),
        ("GET", "/v1/billing/nowhere", 404),
        ("GET", "/v1/billing/%2E%2E/%2E%2E/openapi.json", 404),
        ("DELETE", "/v1/billing/bills", 405),
        ("POST", "/v1/submissions", 422),
        ("GET", "/v1/billing/bills?limit=5001", 422),
        ("GET", "/v1/billing/bills?after=nonsense", 422),
        ("GET", "/v1/metering/outcomes?source=%00", 422),
    ],
)
def test_every_error_is_problem_json(http, method, path, status):
    assert detail(http.request(method, path), status)


def validator(document, schema):
    return Draft202012Validator(schema | {"components": document["components"]})


def test_the_document_defines_every_schema_that_it_names(document):
    named = set(re.findall('"#/components/schemas/([^"]+)"', json.dumps(document)))

    assert named == set(document["components"]["schemas"])


def test_the_document_says_what_a_submission_is_and_who_may_send_it(document):
    content = document["paths"]["/v1/submissions"]["post"]["requestBody"]["content"]
    check = validator(document, content["application/json"]["schema"])

    assert check.is_valid(read("one", 1))
    assert check.is_valid([read("one", 1), decision("two", "api", "approved")])
    assert not check.is_valid(read("negative", -1))
    schemas = document["components"]["schemas"]
    assert schemas["DecideScheduleMessage"]["x-roles"] == ["regulator", "admin"]
    assert "CreateTokenMessage" not in schemas


def test_long_work_reports_in_the_lines_that_the_document_describes(http, document):
    ndjson = "application/x-ndjson"
    content = document["paths"]["/v1/tariffs/verify"]["post"]["responses"]["200"]["content"]

    answer = http.post("/v1/tariffs/verify", headers={"accept": ndjson})

    lines = [json.loads(line) for line in answer.iter_lines()]
    assert all(map(validator(document, content[ndjson]["schema"]).is_valid, lines))
    assert lines[-1]["result"]["difference"] is None
