"""The log moves through files into an empty cluster, and an old export still opens."""

import gzip
import json
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from haulage_cli.running.stack import start
from haulage_local.stack import stop
from tests.e2e.driving import run_command
from tests.upgrade.answers import without_later_schedules

EXPORT = Path(__file__).parents[1] / "exports" / "format-1"
ANSWERS = json.loads((EXPORT.parent / "format-1-answers.json").read_text())
ALONE = dict.fromkeys(("HAULAGE_KAFKA", "HAULAGE_DATABASE_URL", "HAULAGE_URL", "HAULAGE_TOKEN"), "")


class Restored(NamedTuple):
    home: Path
    answers: dict
    export: Path


def run(home, *arguments, status=0):
    result = run_command("--home", home, *arguments, environment=ALONE)
    assert result.status == status, result.err
    return result


def holds(found, recorded):
    """A later release may add fields to an answer, and may change none."""
    if isinstance(recorded, dict):
        return all(name in found and holds(found[name], recorded[name]) for name in recorded)
    if isinstance(recorded, list):
        return len(found) == len(recorded) and all(map(holds, found, recorded))
    return found == recorded


def values(folder, topic):
    for path in sorted(folder.glob(f"{topic}.*.jsonl.gz")):
        with gzip.open(path) as file:
            yield [(line["timestamp"], line["value"]) for line in map(json.loads, file)]


@pytest.fixture(scope="module")
def restored(tmp_path_factory):
    """The home, with its answers and a new export from before any test could add to it."""
    home = tmp_path_factory.mktemp("restored") / "home"
    run(home, "log", "import", EXPORT)
    stack, _ = start(home, ALONE, detach=False)
    try:
        answers = {command: run(home, *command.split()).out for command in ANSWERS}
        again = tmp_path_factory.mktemp("exported") / "again"
        run(home, "log", "export", again)
        yield Restored(home, answers, again)
    finally:
        stop(home)
        stack.wait()


@pytest.mark.parametrize("command", ANSWERS)
def test_an_old_export_gives_the_answers_that_it_gave_when_it_was_made(restored, command):
    printed = restored.answers[command]
    found = json.loads(printed) if "json" in command else printed
    if command.startswith("schedule list"):
        found = without_later_schedules(found)
    assert holds(found, ANSWERS[command])


def test_an_old_export_verifies(restored):
    assert all(
        each["verified"] for each in json.loads(run(restored.home, "verify", "--format=json").out)
    )


def test_nothing_is_decided_again_and_a_new_export_holds_the_same_records(restored):
    for topic in ("metering.inbox", "metering.events", "billing.events", "billing.statements"):
        old, new = list(values(EXPORT, topic)), list(values(restored.export, topic))
        assert [records[: len(before)] for before, records in zip(old, new, strict=True)] == old
        assert not any("ledger.posted" in str(n[len(o) :]) for o, n in zip(old, new, strict=True))
    assert "already there" in run(restored.home, "log", "export", restored.export, status=2).err


def test_billing_carries_on_from_the_restored_log(restored, tmp_path):
    reads = tmp_path / "reads.csv"
    reads.write_text("mirn,from,to,gj\n5240000000,2018-07-01,2018-08-01,12\n")
    run(restored.home, "import", "reads", reads)
    invoiced = run(restored.home, "invoice", "run", "--up-to", "2018-08-01", "--format=json").out
    last = [each for each in ANSWERS["invoice list --format=json"] if each["network"] == "jgn"][-1]
    [invoice] = json.loads(invoiced)
    assert (int(invoice["number"][-6:]), invoice["entries"]) == (int(last["number"][-6:]) + 1, 2)
    assert "already holds another log" in run(restored.home, "log", "import", EXPORT, status=2).err


def test_a_damaged_export_is_refused_before_anything_is_started(tmp_path):
    damaged = shutil.copytree(EXPORT, tmp_path / "export")
    file = damaged / "billing.events.1.jsonl.gz"
    file.write_bytes(file.read_bytes()[:-20])
    said = run(tmp_path / "home", "log", "import", damaged, status=2).err
    assert f"{file} is missing, or is not the file that was exported" in said
    assert not (tmp_path / "home").exists()
