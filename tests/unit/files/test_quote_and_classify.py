import json
import subprocess
import sys
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest

from haulage_cli.terminal.output import CannotRun
from haulage_rating import bundled_text
from tests.unit.files.reading import parsed

CASES = Path(__file__).parents[2] / "cases" / "quotes.csv"
HEADER = "tariff_class,cycle,from,to,gj\n"
HOME = "VI-Coastal,monthly,2018-07-01,2018-08-01,11.103\n"
JGN = ("--schedule", "jgn-2018-19")


def test_every_worked_quote_comes_out_to_the_cent(run):
    result = run("quote", CASES, "--format", "csv")
    expected = [case["expected_amount"] for case in parsed(CASES.read_text())]
    assert (result.exit_code, len(expected)) == (0, 137)
    assert [row["amount"] for row in parsed(result.stdout)] == expected


def test_each_quotes_lines_add_up_to_it(run):
    totals = Counter()
    for line in parsed(run("quote", CASES, "--lines", "--format", "csv").stdout):
        totals[line["id"]] += Decimal(line["amount"])
    assert dict(totals) == {
        c["id"]: Decimal(c["expected_amount"]) for c in parsed(CASES.read_text())
    }


def test_the_table_shows_the_working(run, saved):
    shown = run("quote", saved(HEADER + HOME), *JGN, "--lines").stdout
    assert "file.csv, line 2: $89.69" in shown
    assert "32/365" in shown


def test_a_row_that_cannot_be_rated_keeps_its_place_and_fails_the_command(run, saved):
    path = saved(HEADER + HOME.replace("Coastal", "Costal") + HOME)
    result = run("quote", path, *JGN, "--format", "json")
    bad, good = json.loads(result.stdout)
    assert (result.exit_code, bad["amount"], good["amount"]) == (1, None, "89.69")
    assert "did you mean VI-Coastal?" in bad["reason"]
    assert "file.csv, line 2" in result.stderr


def test_a_users_own_columns_pass_through_as_text(run, saved):
    path = saved(f"note,amount,{HEADER}=cmd(),7,{HOME}")
    (row,) = parsed(run("quote", path, *JGN, "--format", "csv").stdout)
    assert (row["note"], row["given_amount"], row["amount"]) == ("'=cmd()", "7", "89.69")


def test_a_users_text_cannot_drive_the_terminal(run, saved):
    shown = run("quote", saved(f"note,{HEADER}\x1b[2J[red],{HOME}"), *JGN).stdout
    assert r"\x1b[2J[red]" in shown


def test_a_schedule_may_be_a_file_saved_on_windows(run, saved):
    schedule = saved(bundled_text("jgn-2015-16").encode("utf-16"), "mine.yaml")
    result = run("quote", saved(HEADER + HOME), "--schedule", schedule, "--format", "csv")
    assert parsed(result.stdout)[0]["amount"] == "109.27"


@pytest.mark.parametrize(
    ("options", "reason"), [((), "give --schedule"), (("--schedule", "jgn"), "neither a file nor")]
)
def test_a_quote_needs_a_schedule(run, saved, options, reason):
    with pytest.raises(CannotRun, match=reason):
        run("quote", saved(HEADER + HOME), *options)


def test_classify_names_the_class_and_its_criterion_or_says_why_not(run, saved):
    path = saved("domestic_percent,annual_gj,tariff_class\n80,25,\n10,500,\n10,500,R\n")
    result = run("classify", path, "--schedule", "envestra-2006-07", "--format", "csv")
    rows = parsed(result.stdout)
    assert (result.exit_code, [row["tariff_class"] for row in rows]) == (1, ["R", "C", ""])
    assert rows[0]["criterion"].startswith("R is assigned because")
    assert "domestic" in rows[2]["reason"]


def test_naming_the_commands_loads_no_heavy_library():
    code = "from haulage_cli.billing import check_bill, classify; import sys; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not {"openpyxl", "reportlab", "numpy", "haulage_rating"} & set(loaded.stdout.split())
