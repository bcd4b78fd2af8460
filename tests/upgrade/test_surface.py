"""Whatever a release offered to other programs is still there."""

import json
import sys

import pytest

from tests.upgrade.releases import PROGRAMS, output_of

# One item of each part, which shows that the part was really listed.
KNOWN = {
    "commands": "haulage invoice export --format aemo-d",
    "topics": "metering.inbox carries haulage.read.submitted.v1",
    "settings": "HAULAGE_BILLING_URL",
    "names": "haulage_contracts.publisher:Publisher.publish",
}


@pytest.fixture(scope="module")
def promised(release):
    return json.loads(release.run_program("surface.py"))


@pytest.fixture(scope="module")
def offered():
    found = json.loads(output_of(sys.executable, "-P", PROGRAMS / "surface.py"))
    # A name may move, so long as it can still be imported from where it was.
    return found | {"names": found["importable"]}


@pytest.mark.parametrize("part", KNOWN)
def test_nothing_that_was_released_has_gone(promised, offered, part):
    assert KNOWN[part] in promised[part]
    assert sorted(set(promised[part]) - set(offered[part])) == []


def test_every_released_route_takes_the_same_parameters_and_roles(upgrade):
    assert "GET /v1/billing/bills takes as_at" in upgrade.before.routes
    assert sorted(upgrade.before.routes - upgrade.opened.routes) == []
