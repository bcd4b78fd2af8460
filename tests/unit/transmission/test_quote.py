"""`haulage transmission quote`, and the files that it reads."""

import csv
import json
import re
from decimal import Decimal
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

from haulage_cli.terminal.output import CannotRun
from haulage_cli.transmission.commands import app
from tests.unit.rating.examples import edited_text

CASE = Path(__file__).parents[2] / "cases" / "flows.csv"
haulage = typer.Typer()
haulage.add_typer(app, name="transmission")


def quote(*arguments):
    command = ["transmission", "quote", *map(str, arguments)]
    return CliRunner().invoke(haulage, command, catch_exceptions=False)


def answer(*arguments):
    return json.loads(quote(*arguments, "--format", "json").stdout)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="flows.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


def test_the_worked_day_gives_its_amount():
    result = quote(CASE, "--schedule", "vts-2013", "--format", "json")

    assert result.exit_code == 0
    assert '"withdrawal_amount": "2522.93"' in result.stdout
    assert json.loads(result.stdout)["injection_amount"] == "14224.20"


def test_the_table_shows_which_injection_each_withdrawal_was_matched_to():
    result = quote(CASE)

    assert re.search(r"North Hume +matched.Culcairn.D +Culcairn +400.000 +0.3905", result.stdout)
    assert re.search(r"North Hume +withdrawal.D +Longford +300.000 +1.0107", result.stdout)
    assert re.search(r"Total +2,522.93", result.stdout)
    assert "estimates" in result.stderr


def test_csv_has_the_lines_or_the_matches():
    lines = csv.DictReader(quote(CASE, "--format", "csv").stdout.splitlines())
    matches = quote(CASE, "--format", "csv", "--matches").stdout.splitlines()

    amounts = [Decimal(line["amount"]) for line in lines if line["charge"] == "withdrawal"]
    assert sum(amounts) == Decimal("2522.93")
    assert matches[1] == "2013-07-01,SHIPA,Wodonga,V,600.000,Culcairn,SHIPA,76.9,matched.Culcairn.V"


def test_a_file_may_give_meters_finals_and_gas_that_is_not_yet_split(saved):
    path = saved(
        "Gas Date;Shipper;Direction;MIRN;Energy (MJ);Status;Tariff D GJ;DUAFG GJ\n"
        "1/7/2013;a;Withdrawal;30000060pc;100000;Final;29,5;0,5\n"
        "1/7/2013;A;withdrawal;30000060PC;900000;;0;\n"
    )

    assert answer(path)["withdrawal_amount"] == "24.19"  # 30 GJ at 0.2179, and 70 at 0.2522


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("2013-07-01,B,withdrawal,Gelong,D,1,", "did you mean Geelong?"),
        ("2013-07-01,B,withdrawal,Maryvale,V,1,", "Maryvale has no Tariff V"),
        ("2013-07-01,B,withdrawal,,D,1,", "give a mirn or a zone"),
        ("2013-07-01,B,withdrawal,Geelong,D,-1,", "gj: should be greater than or equal to 0"),
        ("2013-07-01,B,sideways,Geelong,D,1,", "direction: 'sideways' is not one of: injection, w"),
        ("2013-07-01,B,injection,Longford,D,1,", "an injection is not allocated"),
        ("2013-07-01,,injection,Longford,,1,", "shipper: is blank"),
        ("2013-07-01,SHIPA,withdrawal,24,D,1,", "the same flow as flows.csv, line 7"),
    ],
)
def test_a_bad_row_is_reported_and_the_rest_are_priced(saved, row, reason):
    result = quote(saved(f"{CASE.read_text()}{row}\n"), "--format", "json")

    priced = json.loads(result.stdout)
    (refused,) = priced["refused"]
    assert (result.exit_code, priced["withdrawal_amount"]) == (1, "2522.93")
    assert refused["place"] == "flows.csv, line 8"
    assert reason in refused["reason"]
    assert reason in result.stderr


def test_notices_assign_gas_and_a_late_one_is_refused(saved):
    flows = saved(f"{CASE.read_text()}2013-07-01,SHIPB,withdrawal,Tyers,D,200,\n")
    notices = saved(
        "gas_day,shipper,assignee,zone,gj,received_on\n"
        "2013-07-01,SHIPA,SHIPB,Longford,100,2013-08-26\n"
        "2013-07-01,SHIPA,SHIPB,Longford,200,2013-08-27\n",
        "notices.csv",
    )

    priced = answer(flows, "--assignments", notices)

    assert priced["injection_amount"] == "14046.45"  # 100 GJ falls from 2.4404 to 0.6629
    assert priced["lines"][6]["matched_to"] == "Longford 100.000; unmatched 100.000"
    assert [each["place"] for each in priced["refused"]] == ["notices.csv, line 3"]


def test_a_user_replaces_the_distances_by_editing_the_file(saved):
    text = edited_text(("76.9", "120"), ("basis: estimate", "basis: published"), name="vts-2013")

    priced = answer(CASE, "--schedule", saved(text, "ours.yaml"))

    assert (priced["withdrawal_amount"], priced["distances_are_estimates"]) == ("2959.16", False)


@pytest.mark.parametrize(
    ("schedule", "reason"), [("jgn-2018-19", "a distribution schedule"), ("vts", "neither a file")]
)
def test_only_a_transmission_schedule_prices_flows(schedule, reason):
    with pytest.raises(CannotRun, match=reason):
        quote(CASE, "--schedule", schedule)
