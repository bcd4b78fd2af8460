"""What a release stored opens whole, and an upgrade by itself changes nothing."""

import csv
import json
from decimal import Decimal
from pathlib import Path

import pytest

from tests.upgrade.answers import changes, money_events, points
from tests.upgrade.scenarios import LATER

each_stage = pytest.mark.parametrize("stage", ["opened", "rebuilt"])


def changed(upgrade, stage, *, exports):
    old, new = upgrade.before.answers, getattr(upgrade, stage).answers
    asked = [question for question in old if question.startswith("invoice export") == exports]
    assert asked
    return [change for each in asked for change in changes(old[each], new[each], each)]


def ledger(haulage):
    """Every charge, whether it stands or was reversed, and all that is held."""
    return haulage.json("bills", "--reversed") + haulage.json("held")


def known_points(haulage):
    return [m for m in points(haulage) if haulage.get(f"/v1/metering/points/{m}")["standing"]]


def test_the_home_was_made_by_the_releases_own_code(release, upgrade):
    release.end_command_line()
    processes = release.ended_processes()
    ran = {Path(each["command"][-1]).name for each in processes if each["files"]}
    services = {"metering", "tariffs", "billing", "passthrough", "console"}
    assert ran >= {"command_line.py", "haulage_local.supervisor", *services}
    files = {file for each in processes for file in each["files"]}
    assert [file for file in files if not Path(file).is_relative_to(release.code)] == []


@each_stage
def test_every_answer_about_the_past_is_the_same(upgrade, stage):
    assert changed(upgrade, stage, exports=False) == []


@each_stage
def test_every_invoice_has_the_same_rows_in_every_format(upgrade, stage):
    assert changed(upgrade, stage, exports=True) == []


@each_stage
def test_an_upgrade_posts_nothing(upgrade, stage):
    before, after = upgrade.before.events, getattr(upgrade, stage).events
    assert "haulage.ledger.posted.v1" in {event["type"] for event in before}
    assert [event["type"] for event in after] == [event["type"] for event in before]
    assert list(changes(before, after)) == []


def test_the_old_log_verifies(upgrade):
    assert len(upgrade.verified) >= 4
    assert [each for each in upgrade.verified if not each["verified"]] == []


def test_an_order_on_an_old_point_adds_its_fee_and_rebills_nothing(upgrade):
    today = upgrade.today
    mirns, before = known_points(today), ledger(today)

    today.load(
        "orders", "mirn,order,service,date", *(f"{m},L1,special-read,{LATER}" for m in mirns)
    )

    after = ledger(today)
    assert [each for each in before if each not in after] == []
    added = [(each["mirn"], each["from"]) for each in after if each not in before]
    assert added == [(mirn, LATER) for mirn in mirns]


def test_a_change_of_standing_data_rebills_none_of_the_days_before_it(upgrade):
    today = upgrade.today
    mirns, before = known_points(today), ledger(today)

    sent = today.load("points", "mirn,from,retailer", *(f"{m},2019-06-30,RETAILC" for m in mirns))

    assert sent["accepted"] == len(mirns)
    assert ledger(today) == before


def test_a_file_that_the_release_imported_is_still_a_duplicate(upgrade):
    today, before, refused = upgrade.today, money_events(upgrade.today), []

    for kind, file in upgrade.imported:
        if (sent := today.run("import", kind, file, "--format", "json", status=None)).status:
            refused.append(sent.err)
            continue
        counts = json.loads(sent.out)
        assert counts["duplicate"] > 0, file.read_text()
        assert (counts["accepted"], counts["held"], counts["rejected"]) == (0, 0, 0)

    added = {event["type"] for event in money_events(today) if event not in before}
    assert added <= {"haulage.input.repeated.v1", "haulage.import.described.v1"}
    # The release took one file whose `to` was a read date, and lost a read by it.
    assert ["--to-is-read-date" in each for each in refused] == [True]


def test_reassessing_the_old_home_posts_what_the_dry_run_shows_and_no_more(upgrade):
    today = upgrade.today

    def net():
        return sum(Decimal(bill["amount"]) for bill in today.json("bills"))

    before, events = net(), money_events(today)
    shown = today.json("reassess", "--dry-run")
    assert money_events(today) == events

    today.run("reassess", "--yes")

    assert net() - before == Decimal(shown["total"]["net"]) != 0
    assert "already in line" in today.run("reassess", "--dry-run").err
    today.run("verify")


@pytest.mark.parametrize(
    ("new", "found"),
    [
        ({"rows": [{"gj": "1", "more": 2}], "more": 3}, []),
        ({"rows": [{"gj": "2"}]}, [" / rows / 0 / gj was '1', and is '2'"]),
        ({"rows": [{}]}, [" / rows / 0 / gj has gone"]),
        ({"rows": []}, [" / rows was [{'gj': '1'}], and is []"]),
    ],
)
def test_an_answer_may_gain_a_field_and_change_in_no_other_way(new, found):
    assert list(changes({"rows": [{"gj": "1"}]}, new, "bills")) == [
        f"bills{each}" for each in found
    ]


def test_a_line_of_an_invoice_that_the_release_issued_can_be_disputed(upgrade):
    today = upgrade.today
    number = today.json("invoice", "list")[0]["number"]
    row = next(csv.DictReader(today.run("invoice", "export", number).out.splitlines()))

    found = today.json("dispute", "raise", number, row["transaction_id"], "--reason", "QDFG")
    today.run("dispute", "withdraw", found["dispute"])

    assert (found["charge"], found["amount"]) == (row["charge"], row["amount"])
