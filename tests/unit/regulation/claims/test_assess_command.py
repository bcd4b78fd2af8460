import json
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

from haulage_cli.claims.offline import assess, read_notice
from haulage_cli.terminal.output import CannotRun
from haulage_regulation.arrangement import bundled_arrangement

CASES = json.loads((Path(__file__).parents[3] / "cases" / "claims.json").read_text())
TYPED = """
arrangement: VTS-2013
event: Natural disaster
occurred: 9/2/2014
notified: 3 March 2014
announced:
costs:
  - {year: 2014, amount: "$1,000,000.10", smoothed_revenue: 1e8}
"""

app = typer.Typer()
app.command()(assess)


def run(path, *options):
    return CliRunner().invoke(app, [str(path), *options], catch_exceptions=False)


@pytest.mark.parametrize(
    "case", CASES, ids=lambda case: "{arrangement} {event}".format(**case["claim"])
)
def test_the_worked_cases_match(case, tmp_path):
    (path := tmp_path / "claim.json").write_text(json.dumps(case["claim"], indent="\t"))
    result = run(path, "--format", "json")
    answer = json.loads(result.stdout)
    assert {key: answer[key] for key in case["expected"]} == case["expected"]
    assert result.exit_code == (0 if case["expected"]["eligible"] else 1)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_claim_is_read_as_people_type_it(tmp_path, encoding):
    (path := tmp_path / "claim.yaml").write_text(TYPED, encoding=encoding)
    answer = json.loads(run(path, "--format", "json").stdout)
    assert answer["claimable"] == [{"year": "2014", "amount": "1000000.10"}]
    assert str(read_notice(path).occurred) == "2014-02-09"


def test_a_users_own_arrangement_sets_the_threshold(tmp_path):
    (path := tmp_path / "claim.yaml").write_text(TYPED)
    stricter = bundled_arrangement("vts-2013").text.replace('"percent": "1"', '"percent": "2"')
    (rules := tmp_path / "rules.yaml").write_text(stricter)
    assert "barred (immaterial)" in run(path, "--arrangement", str(rules)).stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("9/2/2014", "30/2/2014", "occurred: '30/2/2014' is not a day"),
        ("9/2/2014", "9/4/2014", "notified, 2014-03-03, is before occurred"),
        ("$1,000,000.10", "lots", "amount: 'lots' is not a number"),
        ("$1,000,000.10", "1.005", "costs.0.amount: .* 2 decimal places"),
        ("announced:", "anounced: 2014-01-01", "anounced: unknown field"),
        ("announced:", "event: terrorism", "event is also given on line 3"),
        ("VTS-2013", "vts-2031", "did you mean vts-2013"),
        (", smoothed_revenue: 1e8", "", "smoothed revenue of vts-2013 for 2014 is not known"),
    ],
)
def test_a_mistake_in_a_claim_is_named(tmp_path, old, new, message):
    (path := tmp_path / "claim.yaml").write_text(TYPED.replace(old, new))
    with pytest.raises(CannotRun, match=message):
        run(path)
