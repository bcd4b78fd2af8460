"""Backdating, looking back, replaying and proving."""

import asyncio
from datetime import UTC, datetime
from decimal import Decimal

import asyncpg
import pytest

from haulage_rating import bundled_text

POINTS = "mirn,network,retailer,from,tariff_class,cycle,cd_gj,mhq_gj,runs,meter_m3h"
FROM_NOVEMBER = ("first_day: 2018-07-01", "first_day: 2018-11-01")
DEARER = ("VI-Coastal: 51.189", "VI-Coastal: 87.689")  # Ten cents more a day.


def bill_a_network(haulage, network, prefix):
    """Two households read quarterly, and a demand site read daily in October and November."""
    haulage.load(
        "points",
        POINTS,
        f"{prefix}1,{network},RETAILA,2018-07-01,VI-Coastal,quarterly,,,,6",
        f"{prefix}2,{network},RETAILB,2018-07-01,VI-Country,quarterly,,,,",
        f"{prefix}3,{network},RETAILB,2018-10-01,DC-3,daily,400,30,single,",
    )
    quarters = ("2018-07-01,2018-09-29,9.5", "2018-09-30,2018-12-29,5.25")
    days = [f"2018-{month}-{day:02d}" for month in (10, 11) for day in range(1, 42 - month)]
    haulage.load(
        "reads",
        "mirn,from,to,gj",
        *(f"{prefix}{site},{quarter}" for site in (1, 2) for quarter in quarters),
        *(f"{prefix}3,{day},{day},250" for day in days),
    )


def total(haulage, network, *options):
    return sum(Decimal(b["amount"]) for b in haulage.rows("bills", "--network", network, *options))


def now():
    return datetime.now(UTC).isoformat()


@pytest.fixture(scope="module")
def story(haulage):
    """A year is billed, and then a version is backdated to the middle of its second quarter."""
    empty_at = now()
    first = haulage.approve("varied")
    bill_a_network(haulage, "varied", "524700000")
    second = haulage.publish("varied", FROM_NOVEMBER, DEARER, name="varied-november")
    before, before_at = haulage.rows("bills", "--network", "varied"), now()
    preview = haulage.run("schedule", "approve", second, "--dry-run").out
    assert haulage.rows("bills", "--network", "varied") == before
    haulage.run("schedule", "approve", second, "--reason", "An undertaking")
    times = {"empty_at": empty_at, "before_at": before_at}
    return {"first": first, "second": second, "before": before, "preview": preview, **times}


def test_a_backdated_version_rebills_only_charges_whose_lines_it_changes(haulage, story):
    after = haulage.rows("bills", "--network", "varied")
    rebilled = [(b["mirn"][-1], b["from"]) for b in after if b not in story["before"]]
    # The country site's prices are the same, but its second read is now cut on 1 November.
    assert rebilled == [("1", "2018-09-30"), ("2", "2018-09-30")]
    change = total(haulage, "varied") - total(haulage, "varied", "--as-at", story["before_at"])
    assert abs(change - Decimal("5.90")) <= Decimal("0.03")  # 59 days at ten cents.
    [previewed] = [line.split() for line in story["preview"].splitlines() if line[:5] == "Total"]
    assert Decimal(previewed[-1]) == change


def test_every_query_answers_as_things_were_known(haulage, story):
    as_at = "--as-at", story["before_at"]
    assert haulage.rows("bills", "--network", "varied", *as_at) == story["before"]
    assert haulage.rows("bills", "--network", "varied", "--as-at", story["empty_at"]) == []
    then = haulage.json("explain", "5247000001", *as_at)
    assert (then["reversed_at"], len(then["segments"])) == (None, 1)
    assert haulage.json("explain", then["charge"])["reversed_why"] == f"{story['second']} approved"
    assert haulage.json("schedule", "show", "varied-november", *as_at)["standing"] == "draft"
    in_force = haulage.json("schedule", "show", "varied")["in_force"]
    assert in_force == [["2018-07-01", "2018-10-31"]]
    replayed = haulage.json("replay", "--network", "varied", *as_at)
    assert (replayed["versions"], replayed["difference"]) == ([story["first"]], "0.00")
    with haulage.http() as http:
        past, present = (
            http.get("/v1/billing/summary", params=query).json() for query in ({"as_at": now()}, {})
        )
    assert past == present


def test_a_points_history_says_what_changed_and_why(haulage, story):
    history = haulage.rows("history", "5247000001")
    whats = [row["what"] for row in history if row["what"] not in ("invoiced", "credited")]
    assert whats[:2] + whats[-2:] == ["point", "read", "reversed", "charged"]
    assert sorted(whats[2:-2]) == ["charged", "charged", "read"]
    reversed_ = next(row for row in history if row["what"] == "reversed")
    assert reversed_["detail"].endswith(f"{story['second']} approved")


@pytest.mark.parametrize(
    "days", [("2018-07-01", "2019-06-30"), ("2018-08-15", "2018-11-20"), ("2018-10-09",) * 2]
)
def test_a_replay_under_the_versions_in_force_equals_the_ledger(haulage, story, days):
    found = haulage.json("replay", "--network", "varied", "--from", days[0], "--to", days[1])
    assert found["billed"] == found["replayed"] != "0.00"
    assert (found["sites"], found["sites_paying_more"], found["sites_paying_less"]) == (3, 0, 0)


def test_a_replay_under_the_old_version_gives_the_old_ledger(haulage, story):
    found = haulage.json("replay", "--schedule", story["first"])
    assert Decimal(found["replayed"]) == sum(Decimal(bill["amount"]) for bill in story["before"])
    assert Decimal(found["billed"]) == total(haulage, "varied")


def test_the_replays_of_neighbouring_periods_add_up_to_the_ledger(haulage, story):
    halves = (("--to", "2018-10-17"), ("--from", "2018-10-18"))
    billed = (haulage.json("replay", "--network", "varied", *days)["billed"] for days in halves)
    assert sum(map(Decimal, billed)) == total(haulage, "varied")


def test_a_replay_crosses_the_change_of_classes_and_names_what_it_cannot_rate(haulage, story):
    file = haulage.file(bundled_text("jgn-2010-11"), ".yaml")
    found = haulage.json("replay", "--schedule", file, "--network", "varied")
    [left_out] = found["not_rated"]
    assert (left_out["examples"], "meter_m3h" in left_out["reason"]) == (["5247000002"], True)
    assert [row["name"] for row in found["by_class"]] == ["DC-3", "VI-Coastal"]
    assert Decimal(found["billed"]) + Decimal(left_out["billed"]) == total(haulage, "varied")
    quoted = haulage.file(
        "tariff_class,cycle,meter_m3h,from,to,gj\n"
        "V-Coastal,quarterly,6,2018-07-01,2018-09-29,9.5\n"
        "V-Coastal,quarterly,6,2018-09-30,2018-12-29,5.25\n"
    )
    due = sum(Decimal(row["amount"]) for row in haulage.rows("quote", quoted, "--schedule", file))
    for only in (("--mirn", "5247000001"), ("--retailer", "retaila"), ("--class", "vi coastal")):
        one = haulage.json("replay", "--schedule", file, "--network", "varied", *only)
        assert (one["sites"], Decimal(one["replayed"])) == (1, due)


def test_a_set_aside_reverses_and_holds_until_there_is_a_replacement(haulage):
    version = haulage.approve("quashed")
    bill_a_network(haulage, "quashed", "524700001")
    billed = total(haulage, "quashed")
    said = haulage.run("schedule", "set-aside", version, "--reason", "By the tribunal").out
    assert f"${billed:,} at 3 sites would be reversed and held" in said
    assert total(haulage, "quashed") == 0
    assert len(haulage.rows("held", "--mirn", "5247000011")) == 2
    found = haulage.json("replay", "--schedule", version)
    assert found["held"] == {"sites": 3, "replayed": str(billed)}
    haulage.approve("quashed", DEARER, name="quashed-again")
    assert total(haulage, "quashed") == billed + Decimal("18.20")  # 182 days at ten cents.


def test_verify_finds_a_row_edited_by_hand_and_a_rebuild_mends_it(haulage, story):
    assert [each["verified"] for each in haulage.json("verify")] == [True] * 4
    ledger = haulage.rows("bills")
    events = haulage.json("status")

    async def edit():
        connection = await asyncpg.connect(haulage.database_url)
        await connection.execute(
            "UPDATE billing.charges SET amount_cents = 1 WHERE account = '5247000002' AND usage = 1"
        )
        await connection.close()

    asyncio.run(edit())
    [found] = haulage.json("verify", "billing", status=1)
    assert "account 5247000002 usage 1 edition 1 has amount_cents 1, but" in found["difference"]

    rebuilt = {each["service"]: each["match"] for each in haulage.json("rebuild")}
    assert rebuilt == {"passthrough": True, "tariffs": True, "metering": True, "billing": False}
    assert haulage.rows("bills") == ledger
    assert [each["events"] for each in haulage.json("status")] == [e["events"] for e in events]
