"""Which token the console shows to each service."""

import pytest
from pydantic import ValidationError

from haulage_console.backends import Backends
from haulage_console.settings import ConsoleSettings
from haulage_contracts.topics import SERVICES

SHARED = "one-token-for-them-all"
OWN = {name: f"the-token-of-{name}" for name in SERVICES}


@pytest.fixture
def settings(monkeypatch):
    def read(**tokens):
        given = {"kafka": "kafka", "database_url": "database", "admin_token": "a" * 16}
        given |= {f"{name}_url": name for name in SERVICES}
        given |= {f"{name}_token": tokens.get(name, "") for name in (*SERVICES, "service")}
        for name, value in given.items():
            monkeypatch.setenv(f"HAULAGE_{name.upper()}", value)
        return ConsoleSettings()

    return read


def test_a_service_with_no_token_of_its_own_is_shown_the_shared_one(settings):
    tokens = settings(service=SHARED, billing=OWN["billing"]).tokens
    assert tokens == dict.fromkeys(SERVICES, SHARED) | {"billing": OWN["billing"]}


def test_a_service_with_no_token_at_all_is_named(settings):
    with pytest.raises(ValidationError, match="billing_token"):
        settings(**OWN | {"billing": ""})


async def test_services_that_share_a_token_are_named_in_the_log(settings, caplog):
    await Backends(settings(**OWN)).close()
    assert caplog.text == ""

    await Backends(settings(**OWN | {"tariffs": "", "billing": ""}, service=SHARED)).close()

    assert {name for name in SERVICES if name in caplog.text} == {"tariffs", "billing"}
    assert SHARED not in caplog.text


def test_a_service_that_holds_the_admin_token_counts_as_sharing(settings):
    assert settings(**OWN | {"metering": "a" * 16}).sharing_a_token == ["metering"]
