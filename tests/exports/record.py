"""Makes an export, and records the answers that every later release must give from it.

    python -m tests.exports.record NAME

Run it only to add an export for a new format. An export that has been released never changes.
"""

import json
import sys
import tempfile
from datetime import UTC, datetime
from pathlib import Path

from confluent_kafka import Producer

from haulage_cli.running.stack import start
from haulage_local.stack import stop
from tests.e2e.driving import CASES, Haulage, run_command

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
QUESTIONS = (
    "bills --reversed --format=json",
    "bills --as-at {before} --format=json",
    "invoice list --format=json",
    "invoice export JGN-000003 --format=aemo",
    "schedule list --format=json",
    "replay --schedule jgn-2015-16 --format=json",
    "claim list --format=json",
    "variation list --format=json",
)


def make_history(haulage):
    """Gives a time before the corrections."""
    run, month = haulage.run, EXAMPLES / "month"
    for folder in (CASES, month):
        run("import", "points", folder / "points.csv")
        run("import", "reads", folder / "reads.csv")
    run("invoice", "run", "--up-to", "2019-06-30", "--issued-on", "2019-07-05")
    before = datetime.now(UTC).isoformat()
    run("import", "reads", CASES / "corrections.csv")
    run("import", "reads", month / "august.csv")
    run("import", "orders", month / "orders.csv")
    haulage.approve("jgn", ("VI-Country: 51.189", "VI-Country: 45.000"), name="undertaking")
    run("schedule", "approve", "vts-2013")
    run("import", "flows", CASES / "flows.csv")
    run("invoice", "run", "--up-to", "2019-06-30", "--issued-on", "2019-08-05")

    run("claim", "notify", EXAMPLES / "claim.yaml", "--name", "flood")
    run("import", "indices", EXAMPLES / "indices.csv")
    run("variation", "quantities", "jgn", "2018-19")
    basis = "--quantities-year", "2018-19", "--basis", EXAMPLES / "basis.yaml"
    proposal = haulage.file("", ".yaml")
    run("variation", "propose", "jgn-2015", "2019-20", *basis, "-o", proposal)
    run("variation", "submit", "jgn-2015", proposal, *basis, "--on", "2019-03-14")
    run("token", "create", "gone", "--role", "viewer")
    run("token", "revoke", "gone")

    producer = Producer(haulage.confluent_options)
    producer.produce("metering.inbox", b"\xff not text")
    producer.produce("metering.inbox", None)
    producer.flush()
    haulage.settle()
    return before


if __name__ == "__main__":
    target = Path(__file__).with_name(sys.argv[1])
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch).chmod(0o711)
        home = Path(scratch, "home")
        stack, _ = start(home, detach=False)
        try:
            haulage = Haulage(home, Path(scratch))
            before, answers = make_history(haulage), {}
            for question in (each.format(before=before) for each in QUESTIONS):
                printed = haulage.run(*question.split()).out
                answers[question] = json.loads(printed) if "json" in question else printed
            assert run_command("log", "export", target, "--home", home).status == 0
        finally:
            stop(home)
            stack.wait()
    target.with_name(f"{target.name}-answers.json").write_text(json.dumps(answers) + "\n")
