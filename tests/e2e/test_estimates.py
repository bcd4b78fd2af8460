"""A missed read is estimated, accrued, undone and replaced, on the real stack."""

from datetime import UTC, date, datetime, timedelta

import pytest

MIRN, NETWORK = "5291600001", ("--network", "missed")
READS = "mirn,from,to,gj"
TO = ("--to", "2018-09-30")


@pytest.fixture(scope="module")
def missed(haulage):
    """The point uses 20 MJ a day and 10 MJ an EDD, and each day has 5 EDD."""
    haulage.approve("missed")
    points = "mirn,network,retailer,from,tariff_class,cycle"
    haulage.load("points", points, f"{MIRN},missed,MISSING,2017-07-01,VI-Coastal,quarterly")
    quarters = ("2017-07-01,2017-09-30,6.44", "2017-10-01,2017-12-31,2.76")
    quarters += ("2018-01-01,2018-03-31,1.8", "2018-04-01,2018-06-30,4.55")
    haulage.load("reads", READS, *(f"{MIRN},{each}" for each in quarters))
    before = datetime.now(UTC).isoformat()
    days = (date(2017, 7, 1) + timedelta(n) for n in range(460))
    haulage.load("indices", "network,date,edd", *(f"missed,{day},5" for day in days))
    return before


def accrued(haulage):
    [row] = haulage.json("accrual", "--at", "2018-09-30", *NETWORK)
    return row


def test_as_at_a_time_with_no_degree_days_it_uses_last_year_and_says_so(haulage, missed):
    asked = "estimate", *TO, *NETWORK, "--dry-run", "--as-at", missed
    assert [(each["method"], each["gj"]) for each in haulage.json(*asked)] == [
        ("last-year", "6.440")
    ]
    assert "There are no degree days" in haulage.run(*asked).err


def test_an_estimate_bills_what_was_accrued_and_gives_way_to_the_read(haulage, missed):
    before = accrued(haulage)
    assert (before["uninvoiced"], before["estimated_gj"]) == ("0.00", "6.440")
    totals = haulage.json("journal", *TO, *NETWORK, "--totals", "--unread")
    assert [e["net"] for e in totals if e["account"] == "accrued-revenue"] == [before["total"]]

    [shown] = haulage.json("estimate", *TO, *NETWORK, "--dry-run")
    assert shown["working"].startswith("20.0 MJ × 92 days + 10.00 MJ × 460 EDD")
    sent = haulage.json("estimate", *TO, *NETWORK, "--note", "Locked gate")
    assert (accrued(haulage)["uninvoiced"], sent["accepted"]) == (before["estimated"], 1)
    haulage.run("undo", sent["id"])
    assert accrued(haulage) == before

    haulage.run("estimate", *TO, *NETWORK)
    assert accrued(haulage)["estimated"] == "0.00"
    assert haulage.load("reads", READS, f"{MIRN},2018-07-10,2018-10-05,7")["accepted"] == 1
    [left] = haulage.json("estimate", *TO, *NETWORK, "--dry-run")
    assert (left["from"], left["to"]) == ("2018-07-01", "2018-07-09")
