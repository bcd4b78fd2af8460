"""A release's command line and `Publisher` work against today's services.

$89.69 is the worked case of 11.103 GJ over these days of July (tests/cases/bills.csv).
"""

from decimal import Decimal

import pytest

from tests.upgrade.answers import NOW, answer, changes, questions
from tests.upgrade.scenarios import FLOWS, READS, households

JULY, AUGUST = "2018-07-01,2018-08-01", "2018-08-02,2018-09-02"


@pytest.fixture
def old(upgrade, released, monkeypatch):
    """The release's command line, given today's address and a token."""
    remote = {"HAULAGE_URL": upgrade.today.url, "HAULAGE_TOKEN": upgrade.today.token}
    monkeypatch.setattr(released, "environment", released.environment | remote)
    return released


def test_the_old_command_line_finds_todays_stack_in_its_home(upgrade, released):
    assert {each["ready"] for each in released.json("status")} == {True}


def test_the_old_command_line_reads_what_todays_does(upgrade, old):
    one_of_each = {tuple(each.split()[:2]): each for each in questions(old) if " show " in each}
    for question in (*NOW, *one_of_each.values(), "history 5240001001", "deadlines"):
        answers = answer(old, question), answer(upgrade.today, question)
        assert list(changes(*answers, question)) == []


def test_the_old_command_line_bills_corrects_and_invoices_a_month(old):
    version = old.approve("oldcli")
    households(old, mirn := "5250000001", network="oldcli")
    reads = old.file(f"{READS}\n{mirn},{JULY},11.103,actual\n{mirn},{AUGUST},900,actual\n")
    assert old.json("import", "reads", reads, "--dry-run")["total"]["new"] == "89.69"
    counts = old.json("import", "reads", reads)
    assert counts == {"accepted": 1, "duplicate": 0, "held": 1, "rejected": 0}
    assert old.json("import", "reads", reads)["duplicate"] == 2
    assert old.json("explain", mirn)["amount"] == "89.69"

    def invoice():
        issued = old.json("invoice", "run", "--up-to", "2018-09-30", "--issued-on", "2018-12-05")
        [ours] = [each for each in issued if each["network"] == "oldcli"]
        return ours

    assert invoice()["total"] == "89.69"
    old.run("release", f"{mirn}/3")
    old.load("reads", READS, f"{mirn},{JULY},12,actual")
    old.load("orders", "mirn,order,service,date", f"{mirn},SO-1,special-read,2018-09-03")
    second = invoice()
    rows = answer(old, f"invoice export {second['number']} --format csv")
    assert [row["indicator"] for row in rows] == ["C", "R", "N", "N"]
    billed = sum(Decimal(bill["amount"]) for bill in old.json("bills", "--mirn", mirn))
    assert billed == Decimal("89.69") + Decimal(second["total"])

    old.run("schedule", "set-aside", version, "--reason", "By the tribunal")
    assert (old.json("bills", "--mirn", mirn), len(old.json("held", "--mirn", mirn))) == ([], 3)


def test_the_old_command_line_bills_a_shipper(old):
    old.load("flows", FLOWS, "2013-08-01,SHIPB,withdrawal,Metro North West,D,1000,final")
    assert [bill["amount"] for bill in old.json("bills", "--shipper", "SHIPB")] == ["418.20"]


def test_the_old_command_line_takes_a_claim_to_its_decision_with_a_token_of_its_making(old):
    token = old.run("token", "create", "old-regulator", "--role", "regulator").out.strip()
    text = (old.examples / "claim.yaml").read_text().replace("business-continuity", "general")
    old.run("claim", "notify", old.file(text, ".yaml"), "--name", "storm")
    old.run("claim", "determine", "storm", "--on", "2011-11-01", "--yes", "all", token=token)
    assert old.json("claim", "show", "storm")["approved"] == "4200000.00"
    old.run("token", "revoke", "old-regulator")
    old.run("claim", "list", token=token, status=2)


def test_the_old_command_line_verifies_and_rebuilds(old):
    assert [each["match"] for each in old.json("rebuild", "billing")] == [True]
    assert [each["verified"] for each in old.json("verify")] == [True] * 4


def test_what_the_old_publisher_sends_is_billed(release, upgrade):
    today, mirn = upgrade.today, "5250000002"
    today.approve("oldpublisher")

    ids = release.run_program("upstream.py", today.kafka, "oldpublisher", mirn).split()

    today.settle()
    outcomes = [today.json("outcomes", "--source", "/upstream", "--id", id) for id in ids]
    assert [each["outcome"] for [each] in outcomes] == ["accepted"] * 3
    read, fee = today.json("bills", "--mirn", mirn)
    assert (read["amount"], fee["from"]) == ("89.69", "2018-08-02")
