"""An import tells what it did, and whatever it did can be taken back by the command line.

$89.69 is the worked case of 11.103 GJ over these days of July (tests/cases/bills.csv).
"""

import io
from itertools import count

import pytest

from haulage_cli.client import Client
from haulage_files.imports import sending
from tests.e2e.visiting import Visitor

NETWORK = "mended"
POINTS = "mirn,network,retailer,from,tariff_class,cycle"
READS = "mirn,from,to,gj"
JULY, HALF, AUGUST = "2018-07-01,2018-08-01", "2018-07-01,2018-07-15", "2018-08-02,2018-09-02"
AS_FIRST_BILLED = [("2018-08-01", "89.69")]


class Keyboard(io.StringIO):
    def isatty(self):
        return True


def billed_points(haulage, network, first_mirn):
    """Gives each test a point of its own, whose July is billed from record 2."""
    haulage.approve(network)
    mirns = [str(first_mirn + number) for number in range(14)]
    haulage.load(
        "points", POINTS, *(f"{m},{network},FIRST,2018-07-01,VI-Coastal,monthly" for m in mirns)
    )
    haulage.load("reads", READS, *(f"{mirn},{JULY},11.103" for mirn in mirns))
    return iter(mirns)


@pytest.fixture(scope="module")
def mirns(haulage):
    return billed_points(haulage, NETWORK, 5341000000)


def file_of(haulage, *lines):
    return haulage.file("\n".join(lines) + "\n")


def billed(haulage, mirn):
    return [(bill["to"], bill["amount"]) for bill in haulage.json("bills", "--mirn", mirn)]


def test_an_import_names_the_days_that_it_unbills_and_its_undo_bills_them_again(haulage, mirns):
    mirn = next(mirns)
    file = file_of(haulage, READS, f"{mirn},{HALF},2")

    said = haulage.run("import", "reads", file, "--note", "a re-read").err

    listed = haulage.json("imports", "--limit", 1)[0]
    id = listed["id"]
    assert (listed["file"], listed["by"], listed["note"]) == (file.name, "admin", "a re-read")
    assert f"17 days lost their charge:\n  {mirn}: 2018-07-16 to 2018-08-01" in said
    assert f"Replaced: {file.name}, line 2" in said
    assert f"haulage undo {id}" in said
    report = haulage.json("imports", id)
    assert (report["counts"]["replaced"], report["reversed"]["reversed"]) == (1, "-89.69")

    assert haulage.json("undo", id, "--dry-run")["total"]["rebilled"] == "89.69"
    assert billed(haulage, mirn) != AS_FIRST_BILLED
    undo = haulage.json("undo", id)
    assert billed(haulage, mirn) == AS_FIRST_BILLED
    assert f"already been undone, by {undo['id']}" in haulage.run("undo", id).err

    haulage.run("undo", undo["id"])
    assert [last_day for last_day, _ in billed(haulage, mirn)] == ["2018-07-15"]


def test_a_person_is_asked_before_a_charge_is_reversed_and_only_then(haulage, mirns, monkeypatch):
    mirn = next(mirns)
    correction = file_of(haulage, READS, f"{mirn},{HALF},2")
    monkeypatch.setattr("sys.stdin", Keyboard("n\ny\n"))

    declined = haulage.run("import", "reads", correction, status=1)

    assert "17 days would lose their charge" in declined.err
    assert "reverse 1 charge?" in declined.err
    assert billed(haulage, mirn) == AS_FIRST_BILLED
    assert (
        "?" not in haulage.run("import", "reads", file_of(haulage, READS, f"{mirn},{AUGUST},9")).err
    )
    assert haulage.rows("import", "reads", correction)[0]["lost_days"] == "17"


def test_ctrl_c_says_how_far_an_import_got_and_that_much_can_be_undone(haulage, mirns, monkeypatch):
    first, second = next(mirns), next(mirns)
    file = file_of(haulage, READS, f"{first},{AUGUST},9", f"{second},{AUGUST},9")
    submit, requests = Client.submit, count()

    def interrupted(client, envelopes):
        if next(requests) == 2:  # The description and the first row have gone.
            raise KeyboardInterrupt
        submit(client, envelopes)

    with monkeypatch.context() as patched:
        patched.setattr(sending, "ROWS_A_BATCH", 1)
        patched.setattr(Client, "submit", interrupted)
        said = haulage.run("import", "reads", file, status=130).err

    assert f"Stopped after sending 1 of 2 rows, up to {file.name}, line 2" in said
    haulage.settle()
    [listed] = haulage.json("imports", "--limit", 1)
    assert (listed["state"], listed["accepted"]) == ("interrupted", 1)
    assert (len(billed(haulage, first)), len(billed(haulage, second))) == (2, 1)
    haulage.run("undo", listed["id"])
    assert billed(haulage, first) == AS_FIRST_BILLED


def test_a_wrong_retailer_is_withdrawn_and_can_be_restored(haulage, mirns):
    mirn = next(mirns)
    haulage.load("points", "mirn,from,retailer", f"{mirn},2018-07-01,WRONG")

    def retailers():
        return [bill["retailer"] for bill in haulage.json("bills", "--mirn", mirn)]

    shown = haulage.rows("withdraw", f"{mirn}/3", "--dry-run")
    assert {row["retailer"]: row["net"] for row in shown} == {"FIRST": "89.69", "WRONG": "-89.69"}
    assert retailers() == ["WRONG"]
    haulage.run("withdraw", f"{mirn}/3", "--note", "another site's")
    assert retailers() == ["FIRST"]
    states = {row["reference"]: row["state"] for row in haulage.rows("history", mirn)}
    assert (states["record 2"], states["record 3"]) == ("", "withdrawn")
    haulage.run("restore", f"{mirn}/3")
    assert retailers() == ["WRONG"]
    assert "has no record 99" in haulage.run("withdraw", f"{mirn}/99", status=1).err


def test_an_imports_held_reads_are_released_together_but_for_one_that_cannot_be(haulage, mirns):
    points = next(mirns), next(mirns)
    rows = (f"{mirn},{AUGUST},900" for mirn in (*points, "5341000099"))
    id = haulage.json("import", "reads", file_of(haulage, READS, *rows))["id"]

    said = haulage.run("release", "--import", id, status=1).err

    assert "Refused: 5341000099" in said
    assert "Released 2 of 3 held reads" in said
    assert [len(billed(haulage, mirn)) for mirn in points] == [2, 2]
    haulage.run("refuse", "--import", id, "--cause", "unknown-point")
    assert haulage.rows("held", "--import", id) == []


def test_bad_rows_are_kept_with_their_import_and_can_be_saved_later(haulage, mirns, tmp_path):
    mirn = next(mirns)
    rows = [f"{mirn};2018-08-02;2018-08-01;1,234", f"{mirn};2018-09-03;2018-10-02;=1+1"]
    id = haulage.json("import", "reads", file_of(haulage, "mirn;from;to;gj", *rows), status=1)["id"]

    listed = haulage.rows("imports", id, "--bad-rows", tmp_path / "bad.csv")

    assert [(row["line"], row["fate"]) for row in listed] == [("2", "rejected"), ("3", "rejected")]
    header, first, second = (tmp_path / "bad.csv").read_text("utf-8-sig").splitlines()
    assert header == "mirn,from,to,gj,reason"
    assert first.startswith(f"{mirn},2018-08-02,2018-08-01,1.234,")
    assert ",'=1+1," in second


def test_a_row_that_cannot_be_priced_is_held_in_the_list_of_imports_too(haulage, mirns):
    file = file_of(haulage, READS, f"{next(mirns)},2021-07-01,2021-07-31,9")

    assert f"Held: {file.name}, line 2" in haulage.run("import", "reads", file).err

    [listed] = haulage.json("imports", "--limit", 1)
    assert (listed["accepted"], listed["held"]) == (0, 1)


def test_a_publisher_sees_only_its_own_imports_and_no_money(haulage, mirns):
    token = haulage.run("token", "create", "mender", "--role", "publisher").out.strip()
    others = haulage.json("imports", "--limit", 1)[0]["id"]

    sent = haulage.json(
        "import", "reads", file_of(haulage, READS, f"{next(mirns)},{HALF},2"), token=token
    )

    assert (sent["replaced"], sent["reversed"]) == (1, None)
    assert [each["id"] for each in haulage.json("imports", token=token)] == [sent["id"]]
    haulage.run("imports", others, token=token, status=2)
    haulage.run("undo", sent["id"], token=token, status=2)


def test_explain_shows_the_figures_behind_the_energy(haulage, mirns):
    mirn = next(mirns)
    header = "mirn,from,to,previous_index,current_index,pressure_factor,heating_value"
    haulage.load("reads", header, f"{mirn},{AUGUST},1000,1200,1.0109,38.5")

    said = " ".join(haulage.run("explain", mirn).out.split())

    assert "Indexes 1000 to 1200 Volume 200 m³" in said
    assert "Pressure factor 1.0109 Heating value 38.5 MJ/m³" in said
    assert haulage.json("explain", mirn)["energy"]["energy_mj"] == 7784


def test_a_shippers_flow_is_withdrawn_restored_and_undone(haulage):
    header = "gas_day,shipper,direction,zone,tariff,gj"
    file = file_of(haulage, header, "2031-07-02,MENDER,withdrawal,LaTrobe,D,10")
    id = haulage.json("import", "flows", file)["id"]

    def flow():
        return next(row for row in haulage.rows("history", "MENDER") if row["import"] == id)

    number = flow()["reference"].removeprefix("record ")
    assert "no preview" in haulage.run("withdraw", f"MENDER/{number}").err
    assert flow()["state"] == "withdrawn"
    with Visitor(haulage, haulage.token) as operator:
        asked = operator.open(f"/accounts/MENDER/{number}/restore")
        assert "has been recorded" in operator.press(asked, "Restore it").text
        assert f"Record {number}," in operator.open("/accounts/MENDER?on=2031-07-02").text
    assert flow()["state"] != "withdrawn"
    haulage.run("undo", id)
    assert flow()["state"] == "withdrawn"
