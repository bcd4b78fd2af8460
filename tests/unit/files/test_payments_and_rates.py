"""Files of payments and of reference rates."""

import tracemalloc
from datetime import date
from decimal import Decimal

import pytest

from haulage_files.imports.rows import open_import
from tests.unit.files.reading import asexml, messages, refusal

PLAIN = "reference,invoice,date,amount\n"
ADVICE = (
    "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,GST_Inclusive_Amount_Paid,GST_Amount,"
    "GST_Exclusive_Amount_Paid,Paid_Date\n"
)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="file.csv"):
        (path := tmp_path / name).write_text(text)
        return path

    return save


def test_amounts_are_read_as_a_bank_or_an_accountant_writes_them(saved):
    amounts = {"a": '"$1,100.00"', "b": "(12.30)", "c": "0.30000000000000004"}
    rows = "".join(f"{name},jgn-1,20/08/2018,{amount}\n" for name, amount in amounts.items())
    found = messages(saved(PLAIN + rows), "payments")
    assert [each.amount_cents for each in found] == [110_000, -1230, 30]
    assert (found[0].invoice, found[0].day) == ("JGN-1", date(2018, 8, 20))


@pytest.mark.parametrize(
    ("text", "column"),
    [
        (PLAIN + "a,JGN-1,2018-08-20,0.005", "amount"),
        (PLAIN + "a,JGN-1,2018-08-20,10%", "amount"),
        (PLAIN + "a,JGN-1,2018-08-20,99999999999999", "amount"),
        (PLAIN + "a,JGN-1,,1", "date"),
        (PLAIN + ",JGN-1,2018-08-20,1", "reference"),
        (ADVICE + "5500000278,4,JGN-1,T1,11.00,1.00,11.00,", "GST_Inclusive_Amount_Paid"),
    ],
)
def test_a_bad_payment_names_its_column(saved, text, column):
    assert refusal(saved(text), "payments").column == column


def test_an_advice_pays_line_by_line_and_may_leave_out_the_day(saved):
    rows = "5500000278,4,JGN-1,T1,11.00,1.00,10.00,2018-08-20\n"
    rows += "5500000278,4,JGN-2,T2,-2.20,-0.20,-2.00,\n"
    found = messages(saved(asexml(ADVICE + rows), "advice.xml"), "payments")
    assert [(each.reference, each.amount_cents, each.day) for each in found] == [
        ("JGN-1:T1:2018-08-20", 1100, date(2018, 8, 20)),
        ("JGN-2:T2", -220, None),
    ]


def test_an_advice_is_read_without_being_held_in_memory(saved):
    def peak(count):
        rows = (f"5500000278,4,JGN-1,T{n},11.00,1.00,10.00,2018-08-20\n" for n in range(count))
        path = saved(ADVICE + "".join(rows))
        tracemalloc.start()
        try:
            assert sum(1 for _ in open_import("payments", path)) == count
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    fewer = peak(9000)  # This fills the reader's cache of cells.
    assert peak(18_000) < 1.5 * fewer


def test_a_rate_is_a_percentage_with_or_without_its_sign(saved):
    found = messages(
        saved("network,from,percent\nJGN,2018-01-01,6\njgn,2018-09-01,6.5%\n"), "rates"
    )
    assert [(each.network, each.percent) for each in found] == [("jgn", 6), ("jgn", Decimal("6.5"))]
    assert refusal(saved("network,from,percent\njgn,2018-01-01,650\n"), "rates").column == "percent"
