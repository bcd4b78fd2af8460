"""A ledger that other rules wrote is brought into line, by the command and by the page.

The log is the old export, with a dollar added to the first charge of three points.
"""

import gzip
import hashlib
import json
import shutil

import pytest

from haulage_cli.running.stack import start
from haulage_local.stack import stop
from tests.e2e.driving import Haulage, run_command
from tests.e2e.test_backup import ALONE, EXPORT
from tests.e2e.visiting import Visitor

OVERCHARGED = ("5240000000", "5240000008", "5240000009")


def overcharge(line):
    record = json.loads(line)
    event = json.loads(record["value"])
    if event["data"].get("account") in OVERCHARGED:
        for charge in event["data"]["charges"]:
            if charge["usage"]["number"] == 1:
                charge["amount_cents"] += 100
                charge["segments"][0]["lines"][0]["amount_cents"] += 100
        record["value"] = json.dumps(event, separators=(",", ":"))
    return json.dumps(record).encode() + b"\n"


@pytest.fixture(scope="module")
def older(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reassessed")
    export, home = shutil.copytree(EXPORT, folder / "export"), folder / "home"
    manifest = json.loads((export / "manifest.json").read_text())
    for number, listed in enumerate(manifest["topics"]["billing.events"]):
        file = export / f"billing.events.{number}.jsonl.gz"
        lines = gzip.decompress(file.read_bytes()).splitlines()
        file.write_bytes(gzip.compress(b"".join(map(overcharge, lines))))
        listed["sha256"] = hashlib.sha256(file.read_bytes()).hexdigest()
    (export / "manifest.json").write_text(json.dumps(manifest))
    restored = run_command("--home", home, "log", "import", export, environment=ALONE)
    assert restored.status == 0, restored.err
    stack, _ = start(home, ALONE, detach=False)
    try:
        yield Haulage(home, folder)
    finally:
        stop(home)
        stack.wait()


def first_amount(haulage, mirn):
    return haulage.json("bills", "--mirn", mirn)[0]["amount"]


def test_a_dry_run_shows_the_change_and_the_real_run_posts_it_once(older):
    found = older.json("reassess", "--dry-run")
    assert "5240000000" in found["points"]
    assert "5240000003" not in found["points"]
    assert first_amount(older, "5240000000") == "90.69"

    [row] = older.rows("reassess", "--mirn", "5240000000", "--note", "the fixed charge")

    assert list(row.values()) == ["RETAILA", "1", "-90.69", "89.69", "0.00", "-1.00"]
    assert first_amount(older, "5240000000") == "89.69"
    assert first_amount(older, "5240000009") == "420.89"
    assert "the fixed charge" in older.run("history", "5240000000").out
    assert "already in line" in older.run("reassess", "--mirn", "5240000000").err


def test_the_page_shows_the_change_and_posts_only_what_it_showed(older):
    with Visitor(older, older.token) as operator:
        asked = operator.open("/reassess?run=1&account=5240000008")

        assert "would change 1 delivery point" in asked.text
        assert "RETAILB 1 −$83.30 $82.30 $0.00 −$1.00" in asked.text
        assert first_amount(older, "5240000008") == "83.30"
        assert "Reassessed: 1 of 1" in operator.press(asked, "Reassess and rebill").text
        assert first_amount(older, "5240000008") == "82.30"
        assert first_amount(older, "5240000009") == "420.89"
        assert "already in line" in operator.open("/reassess?run=1&account=5240000008").text


def test_the_page_asks_again_if_the_ledger_changed_after_it_was_shown(older):
    with Visitor(older, older.token) as operator:
        asked = operator.open("/reassess?run=1&account=5240000009")
        older.run("reassess", "--mirn", "5240000009")

        again = operator.press(asked, "Reassess and rebill").text

        assert "figures have changed since they were shown" in again
        assert "5240000009 is already in line" in again
