"""Claims, indices and adjustments, under an arrangement that no other test uses."""

import asyncio
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest

from haulage_cli.claims.offline import read_notice
from haulage_contracts.claims import AdvanceClock, NotifyClaim
from haulage_contracts.envelope import enclose
from haulage_contracts.publisher import Publisher
from haulage_regulation.arrangement import bundled_arrangement

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
OWN = "claims-2010"


@pytest.fixture(scope="module", autouse=True)
def arrangement(haulage):
    text = bundled_arrangement("jgn-2010").text.replace('"jgn-2010"', f'"{OWN}"')
    text = text.replace('"network": "jgn"', '"network": "claims"')
    haulage.run("adjustment", "add-arrangement", haulage.file(text, ".yaml"))


def example(haulage, name, *edits):
    text = (EXAMPLES / name).read_text().replace("jgn-2010", OWN)
    for old, new in edits:
        text = text.replace(old, new)
    return haulage.file(text, Path(name).suffix)


def publish(haulage, message):
    """Straight to Kafka, as the network's own system would."""

    async def send():
        envelope = enclose(message, "/network", "1").model_copy(update={"authid": "network"})
        async with Publisher("/network", haulage.cluster) as publisher:
            await publisher.send([envelope])

    asyncio.run(send())
    haulage.settle()


def lodge(haulage, name, *edits):
    notice = read_notice(example(haulage, "claim.yaml", *edits))
    publish(haulage, NotifyClaim(claim=name, notice=notice))


def test_a_claim_goes_from_notice_to_prices_and_a_rebuild_reaches_the_same_state(haulage):
    lodge(haulage, "flood")
    publish(haulage, AdvanceClock(day=date(2012, 1, 1)))
    assert haulage.json("claim", "show", "flood")["status"] == "assessed"
    before = datetime.now(UTC).isoformat()

    extension = ("--on", "2011-11-10", "--until", "2011-12-20", "--reason", "Expert advice")
    haulage.run("claim", "extend", "flood", *extension)
    [due] = [each for each in haulage.json("claim", "deadlines") if each["claim"] == "flood"]
    assert (due["due"], due["who"], due["overdue"]) == ("2011-12-20", "regulator", True)
    decision = ("claim", "determine", "flood", "--on", "2011-12-15", "--amount", "$2,100,000")
    assert "must answer the checklist" in haulage.run(*decision, status=1).err
    haulage.run(*decision, "--yes", "all", "--no", "efficient", "--reason", "Half was avoidable")

    fix = ("adjustment", "fix", OWN, "2012-13", "--revenue", "400000000")
    assert "uag-price for 2011-12" in haulage.run(*fix, status=1).err
    assert haulage.json("import", "indices", example(haulage, "indices.csv"))["accepted"] == 9
    preview = haulage.json(*fix, "--dry-run")
    assert haulage.json("claim", "show", "flood")["outstanding"] == "2100000.00"
    fixed = haulage.json(*fix)
    # Model-computed from clause 3.5, with CPI of 99.8 / 96.9 and 96.9 / 94.3.
    assert (fixed["inputs"]["other_events"], fixed["cap"]) == ("1750000", "0.994731")
    assert preview == fixed
    haulage.run("claim", "true-up", "flood", "--year", "2012-13", "--actual", "900000")

    claim = haulage.json("claim", "show", "flood")
    assert [year["outstanding"] for year in claim["years"]] == ["0.00", "450000.00"]
    steps = ["notified", "extended", "determined", "recovered", "trued-up"]
    assert [each["step"] for each in claim["history"]] == steps
    assert haulage.json("claim", "show", "flood", "--as-at", before)["status"] == "assessed"
    haulage.run("adjustment", "show", OWN, "2012-13", "--as-at", before, status=2)

    lodge(haulage, "fire", ("flood", "fire"))
    haulage.run("claim", "deem", "fire")
    [rebuilt] = haulage.json("rebuild", "passthrough")
    assert rebuilt["match"] is True
    assert haulage.json("claim", "show", "flood") == claim
    assert haulage.json("adjustment", "show", OWN, "2012-13") == fixed
    deemed = haulage.json("claim", "list", "--arrangement", OWN, "--status", "deemed")
    assert [(each["claim"], each["approved"]) for each in deemed] == [("fire", "4200000.00")]
    haulage.run("verify", "passthrough")


def test_whoever_submitted_a_claim_cannot_decide_it(haulage):
    file = example(haulage, "claim.yaml", ("business-continuity", "general"))
    name = haulage.json("claim", "notify", file)["claim"]
    assert "already been recorded" in haulage.run("claim", "notify", file).err
    refused = haulage.run("claim", "reject", name, "--on", "2011-11-01", "--reason", "No", status=1)
    assert "admin submitted general-2011-09-01" in refused.err


def test_a_part_can_be_given_for_each_year(haulage):
    lodge(haulage, "quake", ("flood", "quake"), ("2012-13", "2014-15"), ("2011-12", "2013-14"))
    parts = ("--amount", "2013-14=1,000", "--amount", "2014/15=0", "--reason", "Mostly insured")
    haulage.run("claim", "determine", "quake", "--on", "2011-11-01", "--yes", "all", *parts)
    years = haulage.json("claim", "show", "quake")["years"]
    assert [each["approved"] for each in years] == ["1000.00", "0.00"]


def test_a_barred_claim_is_recorded_with_its_reasons(haulage):
    file = example(haulage, "claim.yaml", ("2011-09-01", "2011-01-05"))
    assert "barred (late)" in haulage.run("claim", "notify", file, "--name", "old", status=1).out
    assert haulage.json("claim", "show", "old")["reasons"] == ["late"]


def test_temperatures_are_revisable_and_a_missing_day_is_reported(haulage):
    days = [date(2001, 7, 1) + timedelta(days=n) for n in range(365)]
    lines = ["station,date,min_c,max_c", *(f"99001,{day},12,21" for day in days[1:])]
    assert haulage.load("indices", *lines)["accepted"] == 364
    haulage.run("indices", "set", "min-temperature", "99001", "2001-07-02", "-1.5")
    assert haulage.load("indices", *lines)["duplicate"] == 364
    found = haulage.json("indices", "hdd", "2001-02", "--station", "99001")
    assert (found["hdd"], found["missing"]) == ("552.75", ["2001-07-01"])

    query = {"series": "min-temperature", "scope": "099001", "period": "2001-07", "limit": 20}
    with haulage.http() as http:
        first = http.get("/v1/passthrough/indices", params=query).json()
        rest = http.get("/v1/passthrough/indices", params=query | {"after": first["next"]}).json()
    assert [each["value"] for each in first["items"] + rest["items"]] == ["-1.5"] + ["12"] * 29


def test_the_published_cpi_is_listed_with_its_base(haulage):
    found = haulage.rows("indices", "list", "cpi", "--period", "2012-Q4")
    assert {each["scope"]: each["value"] for each in found} == {
        "2011-12": "102.0",
        "2025-09": "70.87",
    }
