"""Disputes on the real stack: what each role can do, and what a retailer cannot see."""

import csv
import io
import zipfile
from uuid import uuid4

import pytest

from tests.e2e.visiting import Visitor

POINTS = (
    "mirn,network,retailer,from,tariff_class,cycle",
    *(f"524910000{n},quarrel,OURS,2018-07-01,VI-Coastal,monthly" for n in range(1, 5)),
    "5249100009,quarrel,RIVAL,2018-07-01,VI-Coastal,monthly",
)


@pytest.fixture(scope="module")
def lines(haulage):
    """Each line's invoice and transaction id, by the last digit of its MIRN."""
    haulage.approve("quarrel")
    haulage.load("points", *POINTS)
    reads = (f"{point[:10]},2018-07-01,2018-08-01,11.103" for point in POINTS[1:])
    haulage.load("reads", "mirn,from,to,gj", *reads)
    issued = haulage.json("invoice", "run", "--up-to", "2018-08-01", "--network", "quarrel")
    rows = [row for each in issued for row in haulage.rows("invoice", "export", each["number"])]
    return {int(row["account"][-1]): (row["invoice"], row["transaction_id"]) for row in rows}


@pytest.fixture(scope="module")
def ours(haulage):
    options = ("--role", "retailer", "--retailer", "ours")
    return haulage.run("token", "create", "of-ours", *options).out.strip()


@pytest.fixture(scope="module")
def rivals_dispute(haulage, lines):
    return haulage.json("dispute", "raise", *lines[9], "--reason", "RDFG")["dispute"]


def submit(haulage, token, verb, source="/retailer", **data):
    about = {"source": source, "id": uuid4().hex, "type": f"haulage.{verb}.v1"}
    with haulage.http(token) as http:
        return http.post("/v1/submissions", json={"specversion": "1.0", **about, "data": data})


def test_a_retailer_learns_nothing_of_anothers_line(haulage, lines, ours, rivals_dispute):
    def disputed(invoice, line):
        found = haulage.json("dispute", "raise", invoice, line, "--reason", "RDFG", token=ours)
        told = {name: found[name] for name in found.keys() - {"dispute", "history"}}
        return str(sorted(told.items())).replace(invoice, "INVOICE").replace(line, "LINE")

    assert disputed(*lines[9]) == disputed("QUARREL-999999", "5249100008000101N")
    assert {each["retailer"] for each in haulage.json("dispute", "list", token=ours)} == {"OURS"}
    for command in ("show", "withdraw"):
        refused = haulage.run("dispute", command, rivals_dispute, token=ours, status=2)
        assert "there is no dispute" in refused.err
    for command in ("list", "export"):
        haulage.run("dispute", command, "--retailer", "RIVAL", token=ours, status=2)
    with haulage.http(ours) as http:
        outcomes = http.get("/v1/billing/outcomes").json()["items"]
    assert {each["authid"] for each in outcomes} == {"of-ours"}


def test_a_retailers_token_acts_only_for_its_retailer(haulage, lines, ours, rivals_dispute):
    line = dict(zip(("invoice", "transaction_id"), lines[9], strict=True), reason="QDFG")
    refused = [
        submit(haulage, ours, "dispute.raise", **line, retailer="RIVAL"),
        submit(haulage, ours, "dispute.raise", **line, disputed_on="2018-09-01"),
        submit(haulage, ours, "dispute.raise", "/haulage/import/abcdef12", **line),
        submit(haulage, ours, "dispute.withdraw", dispute=rivals_dispute, retailer="RIVAL"),
        submit(haulage, ours, "dispute.resolve", dispute=rivals_dispute, winner="retailer"),
        submit(haulage, ours, "invoices.run", up_to="2018-08-01"),
    ]
    assert [each.status_code for each in refused] == [403] * 6

    assert submit(haulage, ours, "dispute.withdraw", dispute=rivals_dispute).status_code == 202
    with Visitor(haulage, ours) as visitor:
        form = visitor.open("/disputes/new").buttons["Dispute the line"].values
        named = visitor.post("/disputes", data=form | line | {"retailer": "RIVAL"})
        withdrawn = visitor.post(
            f"/disputes/{rivals_dispute}", data=form | {"decision": "withdraw"}
        )
    assert (named.status_code, withdrawn.status_code) == (403, 404)
    assert haulage.json("dispute", "show", rivals_dispute)["state"] == "open"


def test_a_line_is_disputed_and_resolved_in_the_console(haulage, lines, ours):
    with Visitor(haulage, ours) as retailer:
        invoice = retailer.open(f"/invoices/{lines[4][0]}")
        form = retailer.follow(invoice, "Dispute")  # The last line's link.
        raised = retailer.press(form, "Dispute the line", reason="QDFG", comment="We read 5 GJ")
    assert lines[4][1] in raised.text
    assert "Withdraw" in raised.buttons
    assert "Uphold" not in raised.buttons

    with Visitor(haulage, haulage.token) as operator:
        page = operator.open(raised.path)
        assert "We read 5 GJ" in page.text
        assert "11.103 GJ over" in page.text
        upheld = operator.press(page, "Uphold", agreed="$40.10")
        assert "Upheld" in upheld.text
        assert "$44.11" in upheld.text
        assert "Uphold" in operator.press(upheld, "Reopen").buttons


def test_an_import_is_resolved_exported_and_undone(haulage, lines):
    invoice, line = lines[2]
    file = haulage.file(f"invoice,transaction_id,reason\n{invoice},{line},NDFG\n{invoice},X,DUPL\n")
    imported = haulage.json("import", "disputes", file, status=None)
    unknown, known = haulage.json("dispute", "list", "--invoice", invoice)[:2]
    assert (imported["accepted"], unknown["charge"], known["amount"]) == (2, None, "89.69")

    haulage.run("dispute", "resolve", known["dispute"], "--winner", "network", "--note", "It’s so")
    [row] = haulage.rows("dispute", "export", "--retailer", "ours")
    assert list(row.values())[2:6] == [invoice, line, "NDFG", "Declined. It's so"]
    assert list(row.values())[7:] == ["89.69", "98.66", "8.97"]

    as_messages = ("dispute", "export", "--retailer", "ours", "--format", "asexml")
    assert "participant_id" in haulage.run(*as_messages, status=2).err
    parties = "code,kind,participant_id,state", "quarrel,network,QUAR,SA", "OURS,retailer,OURID,"
    registered = haulage.json("import", "parties", haulage.file("\n".join(parties)), status=None)
    try:
        with zipfile.ZipFile(io.BytesIO(haulage.run(*as_messages).content)) as archive:
            [message] = (archive.read(name).decode() for name in archive.namelist())
    finally:  # A registered retailer would leave every other test's out of its runs.
        haulage.run("undo", registered["id"], "--yes")
    assert ">OURID</To>" in message
    assert "<Market>SAGAS</Market>" in message
    assert list(row.values()) in csv.reader(message.splitlines())

    haulage.run("undo", imported["id"], "--yes")
    assert haulage.json("dispute", "show", known["dispute"])["state"] == "withdrawn"
    assert haulage.rows("dispute", "export", "--retailer", "ours") == []
