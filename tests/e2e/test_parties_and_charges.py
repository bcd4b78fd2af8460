"""Parties, manual charges and confirmed runs, from the command line and the console."""

import re
from unittest.mock import patch

import pytest

from tests.e2e.visiting import Visitor

CHARGES = "reference,network,retailer,date,amount,reason"
ABN = "51 824 753 556"


@pytest.fixture(scope="module", autouse=True)
def network(haulage):
    haulage.run("schedule", "approve", haulage.publish("byhand"), "--yes")


def charges(haulage, retailer, *amounts):
    rows = (f"{retailer}-{each},byhand,{retailer},2018-07-15,{each},Repairs" for each in amounts)
    return haulage.file("\n".join([CHARGES, *rows]))


def standing(haulage, retailer):
    return sorted(each["amount"] for each in haulage.json("bills", "--retailer", retailer))


def test_an_import_of_parties_names_what_it_replaced_and_can_be_undone(haulage):
    def send(*rows, status=0):
        file = haulage.file("\n".join(["code,kind,legal_name,abn", *rows]))
        return haulage.json("import", "parties", file, status=status)

    def names():
        return [e["legal_name"] for e in haulage.json("party", "list") if e["code"] == "renamed"]

    send(f"renamed,network,Old Ltd,{ABN}")
    second = send("renamed,network,New Ltd,", "other,network,,11000000001", status=1)
    assert (second["accepted"], second["replaced"], second["rejected"]) == (1, 1, 1)
    rows = haulage.rows("imports", second["id"])
    assert [(e["line"], e["fate"]) for e in rows] == [("3", "rejected"), ("2", "replaced")]
    assert names() == ["New Ltd"]

    assert "withdraws 1 record" in haulage.run("undo", second["id"]).err
    assert names() == ["Old Ltd"]
    assert "already been undone" in haulage.run("undo", second["id"]).err
    again = send("renamed,network,New Ltd,")
    assert (again["duplicate"], again["superseded"]) == (1, 1)
    haulage.run("party", "withdraw", "RENAMED")
    assert names() == []


def test_manual_charges_are_totalled_first_posted_once_and_can_be_taken_back(haulage):
    file = charges(haulage, "HANDA", "100", "-30")
    [total] = haulage.json("import", "charges", file, "--dry-run")
    assert (total["charged"], total["credited"], total["net"]) == ("100.00", "-30.00", "70.00")
    assert standing(haulage, "HANDA") == []

    sent = haulage.json("import", "charges", file)
    assert (sent["accepted"], standing(haulage, "HANDA")) == (2, ["-30.00", "100.00"])
    assert haulage.json("import", "charges", file, "--dry-run") == []
    name = haulage.json("charge", "list", "--retailer", "handa")[0]["charge"]
    assert "Repairs" in haulage.run("explain", name).out

    haulage.run("charge", "withdraw", "handa-100")
    assert standing(haulage, "HANDA") == ["-30.00"]
    haulage.run("undo", sent["id"])
    assert standing(haulage, "HANDA") == []


def test_a_run_issues_only_what_was_confirmed(haulage):
    run = ("invoice", "run", "--up-to", "2018-07-31", "--network", "byhand", "--retailer", "HANDB")
    haulage.run("import", "charges", charges(haulage, "HANDB", "10"))
    preview = re.search(r"preview is (\w+)", haulage.run(*run, "--dry-run").err)[1]

    def charge_meanwhile(*_, **__):
        haulage.run("import", "charges", charges(haulage, "HANDB", "20"), "--yes")
        return True

    with patch("sys.stdin") as terminal, patch("typer.confirm", charge_meanwhile):
        terminal.isatty.return_value = True
        assert "Nothing was issued" in haulage.run(*run, status=1).err
    haulage.run(*run, "--preview", preview, status=1)
    assert [each["total"] for each in haulage.json(*run)] == ["30.00"]


def test_the_console_asks_again_when_its_preview_has_gone_stale(haulage):
    with Visitor(haulage, haulage.token) as visitor:
        asked = visitor.upload("charges", CHARGES, "C-1,byhand,HANDC,2018-07-15,10,Repairs")
        assert "would post 1 manual charge" in asked.text
        visitor.press(asked, "Send it")
        shown = visitor.open("/invoices/preview?up_to=2018-07-31&network=byhand&retailer=handc")
        assert "1 invoice, for $11.00" in shown.text
        typed = {"network": "byhand", "retailer": "HANDC", "day": "2018-07-16", "reason": "Parts"}
        form = visitor.open("/manual-charges")
        visitor.press(form, "Post the charge", reference="C-2", amount="$1,000", **typed)

        again = visitor.press(shown, "Issue 1 invoice")
        assert "Nothing was issued" in again.text
        assert "1 invoice, for $1,111.00" in again.text
        visitor.press(again, "Issue 1 invoice")
        [issued] = haulage.json("invoice", "list", "--retailer", "HANDC")
        invoice = visitor.open(f"/invoices/{issued['number']}")
        latest = haulage.json("charge", "list", "--retailer", "HANDC")[0]["charge"]
        assert "Manual charge from byhand to HANDC" in visitor.follow(invoice, latest).text

        visitor.press(visitor.open(f"/manual-charges/withdraw?charge={latest}"), "Withdraw it")
        assert standing(haulage, "HANDC") == ["10.00"]


def test_the_console_records_and_withdraws_a_party(haulage):
    with Visitor(haulage, haulage.token) as visitor:
        typed = {"kind": "network", "code": "Typed", "legal_name": "Typed Ltd"}
        refused = visitor.press(visitor.open("/parties"), "Record the party", abn="1", **typed)
        assert (refused.status, "ABN has 11 digits" in refused.text) == (422, True)
        assert f"Typed Ltd ABN {ABN}" in visitor.press(refused, "Record the party", abn=ABN).text
        asked = visitor.open("/parties/withdraw?kind=network&code=typed")
        assert "Typed Ltd" not in visitor.press(asked, "Withdraw them").text
