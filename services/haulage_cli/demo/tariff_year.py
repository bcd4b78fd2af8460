"""The demo's tariff year: from the ledger's quantities to next year's prices, and back."""

import io
import json
from contextlib import redirect_stderr
from datetime import date
from decimal import Decimal
from pathlib import Path

from haulage_cli.demo import network
from haulage_cli.demo.scene import Scene
from haulage_cli.terminal.output import CannotRun
from haulage_contracts.api.billing import Bill
from haulage_contracts.periods import Period

ARRANGEMENT, BILLED, NEXT = "jgn-2015", "2018-19", "2019-20"
NOTICE = "jgn-2019-20"

_CLAIM = """\
# A made-up claim, in proportion to the demo's network.
arrangement: jgn-2015
event: regulatory-change
description: A made-up new duty to survey for leaks
occurred: 2018-09-03
notified: 2018-10-15
costs:
  - {year: 2018-19, amount: 24000, smoothed_revenue: 1250000}
"""
_NIL = ("carbon", "carbon-forecast", "tax", "tax-forecast")
_INDICES = (
    ("wacc", NEXT, "0.04"),
    ("x", NEXT, "0.01"),
    ("a-prime", BILLED, "0"),
    ("pt-prime", BILLED, "0"),
    ("uag-receipts-gj", "2017-18", "150000"),
    ("uag-daily-metered-gj", "2017-18", "60000"),
    ("uag-price", "2017-18", "8"),
    ("uag-allowance", "2017-18", "38000"),
    ("licence-fees", "2017-18", "9500"),
    ("licence-fees-forecast", "2017-18", "9000"),
    *((series, "2017-18", "0") for series in _NIL),
)


def tell(scene: Scene) -> None:
    scene.chapter(
        "Set next year's prices",
        "CPI is as published. The claim, X, the WACC and the costs are made up, and the year just "
        "billed stands in for 2017-18, whose quantities the arrangement would use.",
    )
    regulator = _quietly(scene, "token", "create", "regulator", "--role", "regulator")
    _gather(scene, regulator)
    _vary(scene, regulator)
    _bill_at_the_new_prices(scene)


def _gather(scene: Scene, regulator: str) -> None:
    scene.write("claim.yaml", _CLAIM)
    rows = (f"{series},{ARRANGEMENT},{year},{value},made up\n" for series, year, value in _INDICES)
    scene.write("indices.csv", ["series,arrangement,year,value,source\n", *rows])
    _quietly(scene, "claim", "notify", "claim.yaml", "--name", "leak-surveys")
    scene.narrate("The network has claimed $24,000 for a new duty. The regulator allows a part:")
    part = ("--amount", "18000", "--yes", "all", "--reason", "A quarter was routine work")
    scene.run("claim", "determine", "leak-surveys", "--on", "2018-12-10", *part, token=regulator)
    _quietly(scene, "import", "indices", "indices.csv")
    _quietly(scene, "adjustment", "fix", ARRANGEMENT, NEXT)
    stated = json.loads(
        _quietly(scene, "variation", "quantities", "jgn", BILLED, "--format", "json")
    )
    print()
    scene.narrate(
        f"`haulage adjustment fix` takes the claim into {NEXT}. `haulage variation quantities` "
        f"adds the ledger's {stated['charges']:,} charges up into {len(stated['quantities'])} "
        f"quantities, worth ${Decimal(stated['revenue']):,}. `haulage variation propose` finds "
        "prices that use the cap, and an analyst then adds $5 to the coastal fixed charge:"
    )


def _vary(scene: Scene, regulator: str) -> None:
    from haulage_rating import load_version, reprice

    weights = ("--quantities-year", BILLED)
    _quietly(scene, "variation", "propose", ARRANGEMENT, NEXT, *weights, "-o", "proposed.yaml")
    text = Path("proposed.yaml").read_text(encoding="utf-8")
    proposed = load_version(text)
    dearer = {("VI-Coastal", "fixed"): proposed.price("VI-Coastal", "fixed").rate + 5}
    first_day, last_day = proposed.period
    edited = reprice(text, dearer, name=NOTICE, first_day=first_day, last_day=last_day)
    scene.write("edited.yaml", edited)
    submit = ("variation", "submit", ARRANGEMENT)
    scene.run(*submit, "edited.yaml", *weights, "--on", "2019-03-01", status=1)
    print()
    scene.narrate("The prices as proposed replace it, and the regulator approves them:")
    scene.run(*submit, "proposed.yaml", *weights, "--on", "2019-03-14")
    scene.run("variation", "approve", NOTICE, "--on", "2019-04-24", "--yes", token=regulator)


def _bill_at_the_new_prices(scene: Scene) -> None:
    bills = scene.client.items("/billing/bills", Bill, tariff_class="VI-Coastal", limit=1)
    mirn = next(bills).account
    quarter = Period(date(2019, 7, 1), date(2019, 9, 30))
    line = network.read_line(mirn, quarter, 7500, "actual", date(2019, 10, 2))
    scene.write("next-year.csv", [network.READ_HEADER, line])
    _quietly(scene, "import", "reads", "next-year.csv")
    print()
    scene.narrate("The first read of the new year is billed under that version:")
    scene.run("bills", "--mirn", mirn, "--from", quarter.first_day)


def _quietly(scene: Scene, *arguments: object) -> str:
    """Runs a command, and hides its standard error unless it fails."""
    try:
        with redirect_stderr(io.StringIO()) as said:
            return scene.ask(*arguments)
    except CannotRun as error:
        raise CannotRun(f"{said.getvalue()}{error}") from None
