"""Dispute files: what check-bill writes, and what the network reads."""

import csv
from datetime import date
from decimal import Decimal

import pytest

from haulage_files.imports.rows import BadRow, open_import
from tests.e2e.driving import run_command

BILL = (
    "NMI,Invoice_Number,Transaction_ID,Transaction_Date,Network_Tariff_Code,Distributor_ID,"
    "Previous_Read_Date,Current_Read_Date,Consumption_MJ,Total,GST_Amount\n"
    "5240000001,JGN-1,RIGHT,2018-08-10,VI-Coastal,JGN,2018-07-01,2018-08-02,11103,89.69,8.97\n"
    "5240000001,JGN-1,TWICE,2018-08-10,VI-Coastal,JGN,2018-07-01,2018-08-02,11103,89.69,8.97\n"
    "5240000002,JGN-1,DEAR,2018-08-10,VI-Coastal,JGN,2018-07-01,2018-08-02,11103,999.99,100.00\n"
    "5240000003,JGN-1,,2018-08-10,VI-Coastal,JGN,2018-07-01,2018-08-02,11103,999.99,100.00\n"
    "5240000004,JGN-1,UNREAD,2018-08-10,VI-Coastal,JGN,2018-07-01,2018-08-02,11103,dear,1.00\n"
)


@pytest.fixture
def bill(tmp_path):
    (path := tmp_path / "bill.csv").write_text(BILL)
    return path


def read(path):
    return [r if isinstance(r, BadRow) else r.message for r in open_import("disputes", path)]


def test_check_bill_disputes_each_wrong_line_for_its_whole_amount(bill, tmp_path):
    result = run_command("check-bill", bill, "--disputes", tmp_path / "out.csv")

    header, twice, dear = csv.reader((tmp_path / "out.csv").read_text().splitlines())
    assert ",".join(header) == (
        "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,Transaction_Date,Disputed_Amount_GST_Excl,"
        "Disputed_Amount_GST_Incl,Disputed_GST_Amount,Dispute_Reason_Code,Dispute_Comment"
    )
    assert twice[2:9] == ["JGN-1", "TWICE", "2018-08-10", "89.69", "98.66", "8.97", "DUPL"]
    assert dear[3:9] == ["DEAR", "2018-08-10", "999.99", "1099.99", "100.00", "QDFG"]
    assert dear[9].startswith("expected $89.69 before GST")
    assert result.status == 1
    assert "1 wrong line, from bill.csv, line 5" in result.err


@pytest.mark.parametrize(("name", "more"), [("a.csv", ()), ("a.zip", ("--envelope", "SAGAS,A,J"))])
def test_the_network_reads_what_check_bill_writes(bill, tmp_path, name, more):
    run_command("check-bill", bill, "--disputes", tmp_path / name, *more)

    assert [(d.mirn, d.transaction_id, d.reason, d.amount) for d in read(tmp_path / name)] == [
        ("5240000001", "TWICE", "DUPL", Decimal("89.69")),
        ("5240000002", "DEAR", "QDFG", Decimal("999.99")),
    ]


@pytest.mark.parametrize(
    ("name", "more", "said"),
    [
        ("bill.csv", (), "would write over"),
        ("a.zip", (), "go together"),
        ("a.zip", ("--envelope", "SAGAS"), "three parts"),
    ],
)
def test_check_bill_refuses_a_dispute_file_that_it_should_not_write(bill, name, more, said):
    result = run_command("check-bill", bill, "--disputes", bill.with_name(name), *more)

    assert (result.status, said in result.err, bill.read_text()) == (2, True, BILL)


def test_a_plain_file_needs_only_the_line_and_a_reason(tmp_path):
    (path := tmp_path / "plain.csv").write_text(
        "Invoice,Transaction ID,Reason,Date\njgn-1,a1,qdfg,15/08/2018\nJ,B,wrong,\nJ,C,OTHR,\n"
    )

    good, unknown, unexplained = read(path)

    assert (good.invoice, good.transaction_id, good.reason) == ("JGN-1", "A1", "QDFG")
    assert good.disputed_on == date(2018, 8, 15)
    assert (unknown.column, "is not one of: QDFG" in unknown.reason) == ("Reason", True)
    assert unexplained.reason == "the reason OTHR needs a comment"


def test_a_resolution_file_is_not_taken_for_disputes(tmp_path):
    (path := tmp_path / "resolved.csv").write_text(
        "Invoice_Number,Transaction_ID,Dispute_Reason_Code,Resolution_Date\nJ,A,QDFG,2018-09-01\n"
    )

    assert read(path)[0].reason == "this row is a resolution, and not a dispute"
