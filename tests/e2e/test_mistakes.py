"""Every case of tests/cases/mistakes.json, by the command line."""

import json
import shlex

import pytest

from tests.e2e.driving import CASES

NETWORK = "mistaken"
MISTAKES = json.loads((CASES / "mistakes.json").read_text())


@pytest.fixture(scope="module", autouse=True)
def points(haulage):
    haulage.approve(NETWORK)
    rows = (f"{c['mirn']},{NETWORK},RETAILM,{c['from']},VI-Coastal,monthly" for c in MISTAKES)
    haulage.load("points", "mirn,network,retailer,from,tariff_class,cycle", *rows)


def command_of(haulage, step):
    if "run" in step:
        return shlex.split(step["run"])
    return ["import", step["import"], haulage.file(step["csv"]), *step.get("flags", "").split()]


@pytest.mark.parametrize("case", MISTAKES, ids=lambda case: case["name"])
def test_a_mistake_leaves_the_right_days_billed(haulage, case):
    for step in case["steps"]:
        last = haulage.run(*command_of(haulage, step), status=step.get("status", 0))

    bills = haulage.rows("bills", "--mirn", case["mirn"])
    assert [[b["from"], b["to"], b["gj"], b["amount"]] for b in bills] == case["billed"]
    assert bool(haulage.rows("held", "--mirn", case["mirn"])) == bool(case["held"])
    assert case.get("says", "") in last.out + last.err
