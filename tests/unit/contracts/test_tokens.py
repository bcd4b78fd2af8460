"""A name is one identity, and a revoked token never comes back."""

from datetime import UTC, datetime

import pytest

from haulage_console.access.decisions import TokenDecider
from haulage_console.api.senders import INBOXES, senders
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.tokens import CreateToken, Grant, RevokeToken
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input


def create(digit, role="viewer", retailer=None):
    return CreateToken(grant=Grant(name="decider", role=role, retailer=retailer), digest=digit * 64)


def last_event(*commands):
    decider = TokenDecider([], [])
    return [decider.decide(Input(each, datetime(2018, 7, 1, tzinfo=UTC))) for each in commands][-1][
        0
    ]


@pytest.mark.parametrize(
    ("grant", "why"),
    [
        ({"name": "Admin", "role": "viewer"}, "choose another"),
        ({"name": "\u0430dmin", "role": "viewer"}, "should match pattern"),
        ({"name": "shop", "role": "retailer"}, "must name its retailer"),
        ({"name": "shop", "role": "retailer", "retailer": " "}, "at least 1 character"),
        ({"name": "shop", "role": "viewer", "retailer": "A"}, "only a token with the role"),
    ],
)
def test_a_grant_that_could_mislead_is_not_valid(grant, why):
    with pytest.raises(ValueError, match=why):
        Grant(**grant)


def test_creating_a_revoked_token_again_changes_nothing():
    assert last_event(create("a"), RevokeToken(name="decider"), create("a")) == InputRepeated()


def test_a_name_never_moves_to_another_retailer():
    with pytest.raises(Refusal, match="has had the role retailer for A"):
        last_event(
            create("a", "retailer", "A"), RevokeToken(name="decider"), create("b", "retailer", "B")
        )


def test_each_role_may_send_only_its_own_messages():
    by_roles = {}
    for message in (message for topic in INBOXES for message in topic.messages):
        name = message.TYPE.removeprefix("haulage.").removesuffix(".v1")
        by_roles.setdefault(senders(message), set()).add(name)

    assert by_roles.pop(("publisher", "operator")) == {
        *(f"{kind}.submitted" for kind in ("point", "read", "reading", "order")),
        *(f"{kind}.submitted" for kind in ("flow", "assignment", "injection-volume", "interest")),
        "order.cancel",
        "indices.record",
        "heating-value.record",
        *("import.describe", "import.report-rows"),
    }
    assert by_roles.pop(("regulator",)) == {
        *(f"claim.{verb}" for verb in ("extend", "determine", "reject", "deem", "true-up")),
        *(f"notice.{verb}" for verb in ("approve", "reject", "extend")),
        *("prices.default", "prices.undertake", "schedule.decide", "arrangement.add"),
    }
    assert by_roles.pop(("operator", "retailer")) == {"dispute.raise", "dispute.withdraw"}
    assert list(by_roles) == [("operator",)]
