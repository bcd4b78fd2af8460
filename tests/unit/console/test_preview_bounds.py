"""A preview of any size is made of bounded requests, and says what it leaves out."""

import json
import random
from datetime import UTC, datetime, timedelta
from unittest.mock import AsyncMock

import pytest
from fastapi import HTTPException
from pydantic import TypeAdapter, ValidationError

from haulage_console.api import preview as previewing
from haulage_console.pages.support.carried_file import pack, packed_size, unpack
from haulage_contracts.api import by_point
from haulage_contracts.api.by_point import ByPoint
from haulage_contracts.api.preview import Change, Proposed, impact_of
from haulage_contracts.api.revision import NetRevision
from haulage_contracts.envelope import enclose
from haulage_metering.views import preview as metering
from haulage_runtime.faults import NotReady, Refusal
from haulage_runtime.stream import Input
from tests.unit.metering.office import Office, daily, order, point, read

A, B, C = "5240000001", "5240000002", "5240000003"
JULY = "2018-07-01", "2018-07-31"


def of(mirn, submission):
    return submission.model_copy(update={"mirn": mirn})


def reads_of(*mirns):
    return ByPoint(enclose(of(m, read(*JULY, 7 + n)), "/", str(n)) for n, m in enumerate(mirns))


def ids(points):
    return [[each["id"] for each in json.loads(points.body(part))] for part in points.parts()]


def test_a_points_rows_stay_together_and_in_order(monkeypatch):
    monkeypatch.setattr(by_point, "_ROWS_A_REQUEST", 3)

    assert ids(reads_of(A, B, C, A, B, A, A)) == [["0", "3", "5", "6"], ["1", "4", "2"]]


def test_rows_past_a_limit_are_counted_and_not_previewed(monkeypatch):
    monkeypatch.setattr(by_point, "MAX_PREVIEWED", 4)
    monkeypatch.setattr(by_point, "MAX_SUBMISSIONS", 2)

    points = reads_of(A, A, B, A, C, C)

    assert (ids(points), points.left_out) == ([["2"]], 5)


class Services:
    """Metering's own decisions, and a billing that charges each point a dollar."""

    def __init__(self, behind=0):
        self.office = Office(*(of(m, e) for m in (A, B, C) for e in (point(), read(*JULY, 5))))
        self.behind, self.priced = behind, []

    async def post(self, caller, service, path, model, body):
        if service == "metering":
            return self._decide(TypeAdapter(Proposed).validate_json(body))
        if self.behind:
            self.behind -= 1
            raise HTTPException(409)
        self.priced.append(accounts := [each["account"] for each in json.loads(body)])
        amounts = {"reversed": "-2.00", "rebilled": "3.00", "new": "0.00", "net": "1.00"}
        changes = [Change(name="RETAILA", charges_reversed=1, **amounts) for _ in accounts]
        return impact_of(changes, [], 0)

    def _decide(self, sent):
        points, now = {}, datetime.now(UTC) + timedelta(days=3650)
        for each in sent:
            points.setdefault(each.data.mirn, []).append((each.id, Input(each.data, now)))
        return metering.revise(self.office.open_decider(points), points)


@pytest.fixture
def preview(monkeypatch):
    monkeypatch.setattr(previewing, "catch_up", AsyncMock())
    return lambda services, points: previewing.preview(services, points, lambda *_: None)


async def test_points_that_do_not_fit_one_answer_are_asked_about_again(monkeypatch, preview):
    monkeypatch.setattr(metering, "MAX_ANSWER_BYTES", 800)  # Two revisions.
    services = Services()

    found = await preview(services, reads_of(A, B, C))

    assert services.priced == [[A, B], [C]]
    assert (found.total.charges_reversed, found.total.net, found.outcomes.accepted) == (
        3,
        "3.00",
        3,
    )


async def test_a_point_that_fits_no_answer_is_left_out(monkeypatch, preview):
    monkeypatch.setattr(metering, "MAX_ANSWER_BYTES", 100)

    found = await preview(Services(), reads_of(A, B))

    assert (found.left_out, found.total.net, found.outcomes.accepted) == (2, "0.00", 0)


async def test_a_preview_waits_for_billing_to_catch_up_but_not_for_ever(preview):
    assert (await preview(Services(behind=2), reads_of(A))).total.net == "1.00"
    with pytest.raises(NotReady):
        await preview(Services(behind=3), reads_of(A))


@pytest.mark.parametrize(
    "edit",
    [
        {"read": None},
        {"last_day": "2018-08-01"},
        {"first_day": "2018-08-01"},
        {"read": {"first_day": "0001-01-01"}},
        {"read": {"energy_mj": -1}},
        {"read": {"daily_mj": [31_000]}},
    ],
)
def test_billing_previews_only_usage_that_metering_could_have_made(edit):
    done = order("A1", "special-read", "2018-07-09")
    made = Office(point(cycle="daily"), *daily("2018-07-01", 31), done).usages
    month, _ = NetRevision(account=A, added=made).model_dump(mode="json")["added"]
    edited = month | edit | ({"read": month["read"] | edit["read"]} if edit.get("read") else {})

    with pytest.raises(ValidationError):
        NetRevision(account=A, added=[edited])


def test_a_carried_file_comes_back_as_it_was_and_within_the_limit():
    content = random.Random(1).randbytes(2**20)  # It cannot be compressed.

    assert unpack(pack(content), 2**20) == content
    assert len(pack(content)) + 2000 < packed_size(2**20)
    for text in (pack(content + b"!"), pack(content)[:-4], "", "é"):
        with pytest.raises(Refusal, match="choose it again"):
            unpack(text, 2**20)
