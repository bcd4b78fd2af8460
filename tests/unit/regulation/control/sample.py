"""Made-up inputs, and the commands mounted as the product mounts them."""

import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import typer
from typer.testing import CliRunner

from haulage_cli.terminal.output import CannotRun
from haulage_cli.variation.carry_over import carry_over
from haulage_cli.variation.offline import check, propose
from haulage_contracts.notices import ControlInputs, ListedPrice, Sold
from haulage_regulation import control
from haulage_regulation.arrangement import bundled_arrangement

ROOT = Path(__file__).parents[4]
EXAMPLES = ROOT / "docs" / "examples"
CASES = json.loads((ROOT / "tests" / "cases" / "variations.json").read_text())

JGN_2010, JGN_2015, ENVESTRA, VTS = map(
    bundled_arrangement, ["jgn-2010", "jgn-2015", "envestra-2006", "vts-2013"]
)

_UAG = {"uag_receipts_gj": 0, "uag_price": 0, "uag_allowance": 0, "licence_fees": 0}
_RATES = {"cpi": "0.03", "cpi_previous": "0.02", "wacc": "0.1"}
_YEAR = {
    "target_revenue": 1000,
    "target_volume": 100,
    "withdrawals": 100,
    "sensitivity": 2,
    "target_edd": 10,
    "actual_edd": 10,
    "pass_through": 0,
    "revenue": 1000,
    "deflator": 1,
}
_QUIET = {
    "jgn-2010": _UAG
    | _RATES
    | {"hdd_actual": 484, "average_volume_price": 0, "other_events": 0, "v_prime_previous": 0},
    "jgn-2015": _UAG
    | _RATES
    | dict.fromkeys(["x", "uag_daily_metered_gj", "carbon", "tax", "pass_through"], 0)
    | {"a_prime_previous": 0, "pt_prime_previous": 0},
    "envestra-2006": {"cpi": "0.03"},
    "vts-2013": {"cpi": "0.03", "wacc": "0.1", "carried_forward": 0},
}


def vts_years(**changes):
    """Each year on target, but for changes such as `y2013={"revenue": 900}`."""
    return {str(year): _YEAR | changes.get(f"y{year}", {}) for year in range(2013, 2018)}


def quiet(arrangement, **changes):
    """A year in which nothing happened but 3% inflation."""
    years = {"years": vts_years()} if arrangement is VTS else {}
    return ControlInputs(**_QUIET[arrangement.name] | years | changes)


def third_year(arrangement) -> date:
    return arrangement.tariff_year(arrangement.period.first_day, 2).first_day


def listed(*rows):
    """Rows of tariff, component, current, proposed, quantity and perhaps other fields."""
    names = ["tariff", "component", "current", "proposed", "quantity"]
    return control.listed_table(
        ListedPrice(**dict(zip(names, row, strict=False)), **(row[5] if row[5:] else {}))
        for row in rows
    )


def sold(*rows):
    return [Sold(tariff=t, component=c, quantity=Decimal(q)) for t, c, q in rows]


def checked(arrangement, table, **changes):
    inputs = quiet(arrangement, **changes)
    return control.check(arrangement, third_year(arrangement), inputs, table)


def failures(test):
    return [(f.test, f.subject) for f in test.findings if not f.complies]


_APP = typer.Typer()
for _command in (check, propose, carry_over):
    _APP.command()(_command)


def run(*arguments):
    return CliRunner().invoke(_APP, list(map(str, arguments)), catch_exceptions=False)


def refusal(*arguments) -> str:
    try:
        run(*arguments)
    except CannotRun as error:
        return str(error)
    raise AssertionError("the command ran")


def written(folder, content, name="notice.json"):
    path = folder / name
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path
