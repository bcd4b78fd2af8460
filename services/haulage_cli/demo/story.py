"""`haulage demo`."""

import json
import os
import shlex
import sys
from contextlib import chdir
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

from haulage_cli.client import Client
from haulage_cli.demo import network, tariff_year
from haulage_cli.demo.scene import Scene, environment
from haulage_cli.running.stack import start
from haulage_cli.terminal.options import home
from haulage_cli.terminal.output import CannotRun
from haulage_contracts.api.billing import Bill, LedgerSummary
from haulage_contracts.periods import Period
from haulage_local.stack import erase, running, stop

SITES = 2000
VARIED = "jgn-2018-19-varied"
_ABOUT_DOWNLOADS = ("HAULAGE_KAFKA_JARS", "HAULAGE_MAVEN_MIRROR")


def demo() -> None:
    """Bill a made-up network for a year, then correct, backdate, replay and rebuild it."""
    base = home().resolve()
    folder = base.with_name(f"{base.name}-demo")
    if running(folder):
        raise CannotRun(f"The last demo is still up. Stop it with `haulage down --home {folder}`.")
    erase(folder)
    # The demo never touches a user's own Kafka, database or Haulage.
    theirs = [n for n in os.environ if n.startswith("HAULAGE_") and n not in _ABOUT_DOWNLOADS]
    with environment(dict.fromkeys(theirs, "") | {"HAULAGE_HOME": str(folder)}):
        stack, started = start(folder, detach=False)
        try:
            (folder / "files").mkdir()
            with chdir(folder / "files"):
                tell(Scene(Client(started.url, started.token)))
        finally:
            stop(folder)
            stack.wait()
    shown = os.path.relpath(folder) if folder.is_relative_to(Path.cwd()) else str(folder)
    print("\nThe stack has stopped, and has kept all of this. To browse it in the console:\n")
    print(f"    {shlex.quote(_command())} up --home {shlex.quote(shown)}")


def tell(scene: Scene) -> None:
    _bill_a_year(scene)
    _correct_an_estimate(scene)
    _take_a_mistake_back(scene)
    scene.chapter(
        "Replay the year under another schedule",
        "What if the regulator's draft prices for 2015-16 had applied? The ledger is not touched.",
    )
    first_day, last_day = network.YEAR
    scene.run(
        "replay", "--schedule", "jgn-2015-16", "--from", first_day, "--to", last_day, "--brief"
    )
    _backdate_a_version(scene)
    tariff_year.tell(scene)
    scene.chapter(
        "Prove it",
        "Every projection is dropped and folded again from Kafka. Then every charge is rated again "
        "from its recorded inputs.",
    )
    scene.run("rebuild")
    scene.run("verify", "billing")


def _bill_a_year(scene: Scene) -> None:
    scene.chapter(
        "Bill a year",
        f"{SITES:,} made-up sites on Jemena's NSW network, at its real 2018-19 prices.",
    )
    sites = list(network.sites(SITES))
    scene.write("points.csv", network.point_lines(sites))
    scene.write("reads.csv", network.read_lines(sites))
    scene.run("import", "points", "points.csv")
    scene.run("import", "reads", "reads.csv")
    _say_total(scene)
    scene.run("invoice", "run", "--up-to", network.YEAR.last_day, "--issued-on", "2019-07-05")


def _correct_an_estimate(scene: Scene) -> None:
    bills = scene.client.items("/billing/bills", Bill, limit=200)
    estimate = next(bill for bill in bills if bill.read_type == "estimated")
    scene.chapter("Explain one bill")
    scene.run("explain", estimate.charge)

    scene.chapter(
        "Replace that estimate with an actual read",
        "Nothing is edited: the charge is reversed, and a new one is posted.",
    )
    period = Period(estimate.first_day, estimate.last_day)
    actual_mj = int(Decimal(estimate.gj) * 780)
    line = network.read_line(estimate.account, period, actual_mj, "actual", date(2019, 7, 20))
    scene.write("actual.csv", [network.READ_HEADER, line])
    scene.run("import", "reads", "actual.csv", "--yes")
    days = "--from", period.first_day, "--to", period.last_day
    scene.run("bills", "--mirn", estimate.account, *days, "--reversed")


def _take_a_mistake_back(scene: Scene) -> None:
    scene.chapter(
        "Take a mistake back",
        "A ten-day read is sent for the wrong site. It replaces that site's read, and the import "
        "names the days that lost their charge. Undoing the import brings the right read back.",
    )
    bills = scene.client.items("/billing/bills", Bill, limit=200)
    right = next(bill for bill in bills if bill.kind == "volume" and bill.read_type == "actual")
    period = Period(right.first_day, right.first_day + timedelta(days=9))
    line = network.read_line(right.account, period, 400, "actual", date(2019, 7, 21))
    scene.write("wrong-site.csv", [network.READ_HEADER, line])
    scene.run("import", "reads", "wrong-site.csv", "--yes")
    [mistake] = json.loads(scene.ask("imports", "--limit", 1, "--format", "json"))
    scene.run("undo", mistake["id"], "--note", "Sent for the wrong site", "--yes")
    days = "--from", right.first_day, "--to", right.last_day
    scene.run("bills", "--mirn", right.account, *days, "--reversed")


def _backdate_a_version(scene: Scene) -> None:
    from haulage_rating import bundled, bundled_text, reprice

    scene.chapter(
        "Backdate a version, and look back",
        "A made-up variation cuts the country fixed charge by a fifth, for the whole year just "
        "billed. Only the charges that it changes are rebilled.",
    )
    fixed = bundled("jgn-2018-19").price("VI-Country", "fixed").rate
    text = reprice(
        bundled_text("jgn-2018-19"),
        {("VI-Country", "fixed"): (fixed * Decimal("0.8")).quantize(fixed)},
        name=VARIED,
        first_day=network.YEAR.first_day,
        last_day=network.YEAR.last_day,
        source="A made-up variation of Jemena's 2018-19 schedule, whose clauses these are",
    )
    scene.write("varied.yaml", text)
    scene.run("schedule", "publish", "varied.yaml")
    before = datetime.now(UTC).isoformat()
    scene.run("schedule", "approve", VARIED, "--yes")
    bills = scene.client.items("/billing/bills", Bill, tariff_class="VI-Country", limit=1)
    mirn = next(bills).account
    scene.narrate("\nOne country site as it stands now, and as it stood before the approval:")
    scene.run("bills", "--mirn", mirn)
    scene.run("bills", "--mirn", mirn, "--as-at", before)
    scene.narrate("\nIssued invoices never change. The next run carries the adjustments.")
    scene.run("invoice", "run", "--up-to", network.YEAR.last_day, "--issued-on", "2019-08-05")


def _say_total(scene: Scene) -> None:
    ledger = scene.client.get("/billing/summary", LedgerSummary)
    scene.narrate(f"The ledger holds {ledger.charges:,} charges, for ${Decimal(ledger.amount):,}.")


def _command() -> str:
    """Returns the command that started this program, since `haulage` may not be on the path."""
    return sys.argv[0] if Path(sys.argv[0]).name == "haulage" else "haulage"
