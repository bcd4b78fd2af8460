"""Who may do what, on the real stack."""

import hashlib
import re

import asyncpg
import httpx
import pytest

from haulage_contracts.services import SERVICES
from tests.e2e.driving import eventually

ROLES = ("viewer", "publisher", "operator", "regulator", "retailer", "admin")
STAFF = {"viewer", "operator", "regulator"}
SERVICE = "(tariffs|metering|billing|passthrough|console)"

# The first pattern that matches gives a route's roles, besides admin. A route must match one.
EXPECTED = {
    "(GET|POST|DELETE) /v1/console/tokens.*": set(),
    "POST /v1/submissions": {"publisher", "operator", "regulator", "retailer"},
    "POST /v1/settle": STAFF | {"publisher", "retailer"},
    "GET /v1/outcomes": STAFF | {"publisher", "retailer"},
    "GET /v1/(metering/)?imports(/.*)?": STAFF | {"publisher"},
    "GET /v1/status": STAFF,
    "GET /v1/(estimates|accrual|journal)": STAFF,
    "POST /v1/metering/(estimates|unread)": STAFF,
    "POST /v1/(preview|reassessment)": STAFF,
    "POST /v1/(metering|billing)/preview(/names)?": set(),
    f"GET /v1/{SERVICE}/outcomes(/counts)?": STAFF | {"publisher", "retailer"},
    f"GET /v1/{SERVICE}/(status|digest|metrics)": STAFF,
    f"POST /v1/{SERVICE}/verify": {"operator", "regulator"},
    f"GET /v1/{SERVICE}/log/.*": {"operator", "regulator"},
    f"POST /v1/{SERVICE}/rebuild": {"operator"},
    "GET /v1/billing/bills(/{charge})?": STAFF | {"retailer"},
    "GET /v1/billing/accounts/{account}/entries": STAFF | {"retailer"},
    "GET /v1/billing/invoices(/{number}(/export|/entries)?)?": STAFF | {"retailer"},
    "GET /v1/billing/(statement|payments|interest)": STAFF | {"retailer"},
    "GET /v1/metering/imports.*": STAFF | {"publisher"},
    "GET /v1/billing/dispute(s|s/{number}|-resolutions)": STAFF | {"retailer"},
    "GET /v1/metering/.*": STAFF,
    # A POST here asks a question that is too long for a query. Changes go by submissions.
    "(GET|POST) /v1/(tariffs|passthrough|billing)/.*": STAFF,
}


@pytest.fixture(scope="module")
def tokens(haulage):
    return {
        role: create(haulage, f"a-{role}", role, *(["--retailer", "mine"] * (role == "retailer")))
        for role in ROLES
    }


@pytest.fixture(scope="module")
def routes(haulage):
    """The roles that the document states, by method and path."""
    with haulage.http() as http:
        paths = http.get("/openapi.json").raise_for_status().json()["paths"]
    return {
        (method.upper(), path): set(operation["x-roles"])
        for path, item in paths.items()
        for method, operation in item.items()
    }


@pytest.fixture(scope="module")
def ask(haulage):
    with httpx.Client(timeout=120, trust_env=False) as http:

        def ask(token, method, path, url=haulage.url, **options):
            headers = {"authorization": f"Bearer {token}"} if token else {}
            headers |= options.pop("headers", {})
            return http.request(
                method, url + re.sub("{.*?}", "x", path), headers=headers, **options
            )

        yield ask


def create(haulage, name, role, *more):
    return haulage.run("token", "create", name, "--role", role, *more).out.strip()


def expected(method, path):
    found = [r for pattern, r in EXPECTED.items() if re.fullmatch(pattern, f"{method} {path}")]
    assert found, f"say in EXPECTED who may {method} {path}"
    return found[0] | {"admin"}


def test_every_route_serves_the_roles_in_the_table_and_no_one_else(haulage, tokens, routes, ask):
    assert routes == {route: expected(*route) for route in routes}
    assert len(routes) > 60

    for route in sorted(routes, key=lambda route: route[1].endswith("/rebuild")):
        answers = {role: ask(token, *route).status_code for role, token in tokens.items()}
        assert {role for role, status in answers.items() if status != 403} == routes[route], route
        assert not {401, 405, 500} & set(answers.values()), (route, answers)
        assert ask(None, *route).status_code == 401, route
        assert ask("haulage_" + "0" * 64, *route).status_code == 401, route
    haulage.wait_until_ready()


def test_the_document_needs_a_token_of_any_role(haulage, tokens, ask):
    assert ask(None, "GET", "/openapi.json").status_code == 401
    assert ask(tokens["retailer"], "GET", "/openapi.json").status_code == 200


def test_a_services_own_port_is_closed_even_to_the_admin(haulage, routes, ask):
    claim = {"haulage-caller": '{"name": "admin", "role": "admin"}'}
    for service in SERVICES:
        own = [route for route in routes if route[1].startswith(f"/v1/{service}/")]
        for route in [*own, ("GET", "/openapi.json")]:
            for token in (None, haulage.token):
                answer = ask(token, *route, url=haulage.urls[service], headers=claim)
                assert answer.status_code == 401, route


def test_a_services_token_opens_no_other_service_and_not_the_console(haulage, ask):
    claim = {"haulage-caller": '{"name": "admin", "role": "admin"}'}
    for holder, token in haulage.service_tokens.items():
        answers = {
            name: ask(token, "GET", "/openapi.json", url=url, headers=claim).status_code
            for name, url in haulage.urls.items()
        }
        assert answers == dict.fromkeys(haulage.urls, 401) | {holder: 200}


@pytest.mark.parametrize("named", [None, "", "admin", "{}", '{"name": "admin"}'])
def test_a_services_token_with_no_caller_may_do_nothing(haulage, routes, ask, named):
    headers = {} if named is None else {"haulage-caller": named}
    for service, token in haulage.service_tokens.items():
        own = [route for route in routes if route[1].startswith(f"/v1/{service}/")]
        for route in [*own, ("GET", "/openapi.json")]:
            answer = ask(token, *route, url=haulage.urls[service], headers=headers)
            assert answer.status_code == 401, route
            assert "needs a haulage-caller header" in answer.json()["detail"]


def test_a_caller_cannot_name_itself_to_the_services(tokens, ask):
    claim = {"haulage-caller": '{"name": "admin", "role": "admin"}'}

    assert ask(tokens["publisher"], "GET", "/v1/billing/bills", headers=claim).status_code == 403


@pytest.fixture(scope="module")
def billed(haulage, tokens):
    """Two retailers' bills, by the least role at each step, on days that no other test invoices."""
    version = haulage.publish("access", ("2018-07-01", "2001-07-01"), ("2019-06-30", "2002-06-30"))
    haulage.run("schedule", "approve", version, token=tokens["operator"], status=2)
    haulage.run("schedule", "approve", version, token=tokens["regulator"])
    files = {
        "points": "mirn,network,retailer,from,tariff_class,cycle\n"
        "5380000001,access,MINE,2001-07-01,VI-Coastal,monthly\n"
        "5380000002,access,THEIRS,2001-07-01,VI-Coastal,monthly\n",
        "reads": "mirn,from,to,mj\n"
        "5380000001,2001-07-01,2001-07-31,2000\n5380000002,2001-07-01,2001-07-31,3000\n",
    }
    for kind, text in files.items():
        counts = haulage.json("import", kind, haulage.file(text), token=tokens["publisher"])
        assert counts["accepted"] == 2
    haulage.run("invoice", "run", "--up-to", "2001-07-31", token=tokens["operator"])


@pytest.mark.usefixtures("billed")
def test_a_retailer_sees_only_its_own_charges(haulage, tokens, ask):
    def get(path, role="retailer", **query):
        return ask(tokens[role], "GET", f"/v1/billing/{path}", params=query)

    [mine] = haulage.json("bills", token=tokens["retailer"])
    [theirs] = get("bills", "viewer", retailer="THEIRS").json()["items"]

    assert mine["retailer"] == "MINE"
    assert "5380000001" in haulage.run("explain", mine["charge"], token=tokens["retailer"]).out
    assert get(f"bills/{theirs['charge']}").status_code == 404
    assert get("bills", retailer="THEIRS").status_code == 403
    assert [bill["retailer"] for bill in get("bills", retailer="").json()["items"]] == ["MINE"]
    assert get("bills", account="5380000002", with_reversed=True).json()["items"] == []
    assert get("accounts/5380000002/entries").json()["items"] == []
    assert get("accounts/5380000001/entries").json()["items"][0]["charge"] == mine["charge"]


@pytest.mark.usefixtures("billed")
def test_a_retailer_sees_only_its_own_invoices(haulage, tokens, ask):
    def get(path, role="retailer", **query):
        return ask(tokens[role], "GET", f"/v1/billing/invoices{path}", params=query)

    [mine] = haulage.json("invoice", "list", token=tokens["retailer"])
    [theirs] = get("", "viewer", retailer="THEIRS").json()["items"]

    assert mine["retailer"] == "MINE"
    assert "5380000001" in get(f"/{mine['number']}/export").text
    assert get("", retailer="THEIRS").json()["items"] == []
    assert get(f"/{theirs['number']}").status_code == 404
    assert get(f"/{theirs['number']}/export").status_code == 404


@pytest.mark.usefixtures("billed")
def test_a_publisher_learns_only_of_its_own_submissions(haulage, tokens, ask):
    other = create(haulage, "another-publisher", "publisher")
    own = ask(tokens["publisher"], "GET", "/v1/metering/outcomes").json()["items"]
    one = {"source": own[0]["source"], "id": own[0]["id"]}

    assert [each["authid"] for each in own] == [
        "a-publisher"
    ] * 8  # Four rows, and four descriptions.
    assert ask(other, "GET", "/v1/outcomes", params=one).json()["items"] == []
    named = ask(other, "GET", "/v1/metering/outcomes", params={"authid": "a-publisher"})
    assert named.json()["items"] == []
    assert set(ask(other, "GET", "/v1/metering/outcomes/counts").json().values()) == {0}
    assert ask(other, "POST", "/v1/settle").json() == {"services": []}


@pytest.mark.usefixtures("billed")
@pytest.mark.parametrize(
    "command",
    ["status", "held", "history 5380000001", "schedule list", "replay --network access"],
)
def test_a_viewer_can_run_the_commands_that_only_look(haulage, tokens, command):
    assert haulage.run(*command.split(), token=tokens["viewer"]).out


def test_a_revoked_token_stops_at_once_and_its_name_keeps_its_role(haulage, ask):
    first = create(haulage, "Leaver", "viewer")
    assert ask(first, "GET", "/v1/status").status_code == 200
    assert (
        "revoke it first"
        in haulage.run("token", "create", "leaver", "--role", "viewer", status=1).err
    )

    haulage.run("token", "revoke", "leaver")

    assert ask(first, "GET", "/v1/status").status_code == 401
    haulage.run("token", "create", "leaver", "--role", "regulator", status=1)
    second = create(haulage, "leaver", "viewer")
    assert [ask(each, "GET", "/v1/status").status_code for each in (first, second)] == [401, 200]
    listed = [each for each in haulage.json("token", "list") if each["name"] == "leaver"]
    assert [(e["created_by"], bool(e["revoked_at"])) for e in listed] == [
        ("admin", True),
        ("admin", False),
    ]
    haulage.run("token", "revoke", "nobody", status=1)


async def test_restoring_an_old_database_does_not_revive_a_revoked_token(haulage, tokens, ask):
    token = create(haulage, "restored", "operator")
    database = await asyncpg.connect(haulage.database_url)
    # The checkpoints come first, since a worker locks them first.
    tables = await database.fetchval(
        "SELECT array_agg(tablename ORDER BY tablename <> 'checkpoints')"
        " FROM pg_tables WHERE schemaname = 'console'"
    )
    for table in tables:
        await database.execute(f"CREATE TEMP TABLE old_{table} AS TABLE console.{table}")
    haulage.run("token", "revoke", "restored")

    async with database.transaction():
        for table in tables:
            await database.execute(
                f"DELETE FROM console.{table}; INSERT INTO console.{table} TABLE old_{table}"
            )
    await database.close()

    def statuses():
        asking = (token, tokens["viewer"], haulage.token)
        return [ask(each, "GET", "/v1/tariffs/schedules").status_code for each in asking]

    def listed_as_revoked():
        answer = ask(haulage.token, "GET", "/v1/console/tokens")
        if answer.status_code == 503:  # The restored tables are being folded forward.
            return False
        found = answer.raise_for_status().json()["items"]
        return any(each["name"] == "restored" and each["revoked_at"] for each in found)

    assert statuses() == [401, 200, 200]
    eventually(listed_as_revoked)


def test_tokens_work_while_the_consoles_projection_is_rebuilt(haulage, tokens, ask):
    before = ask(haulage.token, "GET", "/v1/console/digest").json()

    dropped = ask(haulage.token, "POST", "/v1/console/rebuild")

    assert dropped.status_code == 202
    for token in (haulage.token, tokens["viewer"]):
        assert ask(token, "GET", "/v1/tariffs/schedules").status_code == 200
    haulage.wait_until_ready()
    assert ask(haulage.token, "GET", "/v1/console/digest").json() == before


@pytest.fixture
def logs(haulage):
    return haulage.logs()


async def test_only_a_tokens_hash_is_kept_and_no_secret_reaches_a_log(haulage, tokens, logs):
    database = await asyncpg.connect(haulage.database_url)
    stored = str(await database.fetch("SELECT t::text FROM console.tokens t"))
    await database.close()
    password = httpx.URL(haulage.database_url).password

    assert hashlib.sha256(tokens["viewer"].encode()).hexdigest() in stored
    assert len(logs) >= 5
    for secret in (*tokens.values(), haulage.token, *haulage.service_tokens.values(), password):
        assert not any(secret in text for text in (stored, *logs))


def test_the_sign_in_link_keeps_the_token_after_the_hash_sign(haulage, tokens):
    printed = haulage.run("token", "link", token=tokens["viewer"]).out

    assert printed == f"{haulage.url}/sign-in#{tokens['viewer']}\n"
