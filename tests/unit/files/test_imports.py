"""Points, reads and orders; and the rows that cannot be read."""

from datetime import date
from decimal import Decimal

import pytest

from haulage_contracts.standing import Standing
from haulage_contracts.submissions import CancelOrder, OrderSubmitted
from haulage_files import FileError
from haulage_files.exports.safe_csv import guard, unguard
from haulage_files.imports.rows import BadRow, Row, open_import
from tests.unit.files.reading import messages, parsed, refusal


def test_a_point_states_only_the_facts_that_its_row_fills(saved):
    path = saved(
        "MIRN,Effective from,Network,Retailer,Class,Read cycle,CD (MJ),Runs,Staged,Postcode\n"
        "5240000001,1/7/2018,JGN,retaila,DC-3,M,950500,Double,no,\n"
    )
    (point,) = messages(path, "points")
    assert point.first_day == date(2018, 7, 1)
    assert point.standing == Standing(
        network="jgn",
        retailer="RETAILA",
        tariff_class="DC-3",
        cycle="monthly",
        cd_gj="950.5",
        runs="double",
        staged=False,
    )


def test_an_order_is_done_or_cancelled(saved):
    path = saved(
        "mirn,order,service,date,hours,cancelled\n"
        "5240000001,A1,Request-For-Service,3/9/2018,2.5,\n5240000001,A2,,,,yes\n"
    )
    done = {"service": "request-for-service", "day": date(2018, 9, 3), "quantity": Decimal("2.5")}
    assert messages(path, "orders") == [
        OrderSubmitted(mirn="5240000001", order="A1", **done),
        CancelOrder(mirn="5240000001", order="A2"),
    ]


def test_a_series_of_single_readings_keeps_its_meter(saved):
    path = saved("mirn,read_date,index,meter,pcf,hv\n5240000001,2018-07-01,812,M1,1.01,38.5\n")
    (reading,) = messages(path)
    assert (reading.day, reading.index, reading.meter.number) == (date(2018, 7, 1), 812, "M1")
    assert reading.meter.heating_value == Decimal("38.5")


def test_a_common_factor_makes_a_hot_water_meter(saved):
    header = "mirn,from,to,previous_index,current_index,multiplier,common_factor\n"
    (read,) = messages(saved(header + "5240000001,2018-07-01,2018-07-31,10,60,10,0.45\n"))
    assert (read.meter.units, read.meter.multiplier, read.energy_mj) == ("hot-water", 10, None)


@pytest.mark.parametrize(
    ("row", "column", "reason"),
    [
        (",2018-07-01,2018-07-31,5,", "mirn", "is blank"),
        ("5240000001,2018-02-30,2018-07-31,5,", "from", "not a day in the calendar"),
        ("5240000001,2018-08-01,2018-07-31,5,", "to", "is before the first day"),
        ("5240000001,2000-08-01,2018-07-31,5,", "to", "at most 3660 days"),
        ("5240000001,1950-07-01,1950-07-31,5,", "from", "greater than or equal to 1990"),
        ("5240000001,2018-07-01,2018-07-31,,", "gj", "is blank"),
        ("5240000001,2018-07-01,2018-07-31,-5,", "gj", "greater than or equal to 0"),
        ("5240000001,2018-07-01,2018-07-31,NaN,", "gj", "is not a number"),
        ("5240000001,2018-07-01,2018-07-31,1e400,", "gj", "is too large"),
        ("5240000001,2018-07-01,2018-07-31,5,guess", "type", "is not one of: actual, estimated"),
        ("5240000001,2018-07-01,2018-07-31,3,520.2,A", None, "has 6 cells and the header 5"),
    ],
)
def test_a_bad_row_has_its_line_column_and_reason_and_the_good_go_in(saved, row, column, reason):
    good = "5240000002,2018-07-01,2018-07-31,5,A"
    before, bad, after = open_import(
        "reads", saved(f"mirn,from,to,gj,type\n{good}\n\n{row}\n{good}")
    )
    assert (type(before), type(after)) == (Row, Row)
    assert (bad.line, bad.column) == (4, column)
    assert reason in bad.reason


def test_two_columns_for_one_fact_must_agree(saved):
    path = saved("mirn,day,gj,mj\n5240000001,2018-07-01,5,5000\n5240000001,2018-07-02,5,5\n")
    assert refusal(path) == BadRow(3, "mj", "disagrees with the column gj")


def test_a_column_that_is_not_understood_is_named(saved):
    path = saved("mirn,from,retailer,cylce\n5240000001,2018-07-01,A,monthly\n")
    assert open_import("points", path).ignored == ["cylce"]


def test_bad_rows_are_saved_with_their_reasons_and_go_in_once_mended(saved, tmp_path):
    path = saved(
        "mirn;day;gj;note\n5240000001;1/7/2018;1,5;\n5240000002;31/6/2018;2,125;=1+1\n"
        "524000003;1/7/2018;3,125;Café\n"
    )
    rows, target = open_import("reads", path), tmp_path / "mend.csv"
    rows.save({row.line: row.reason for row in rows if isinstance(row, BadRow)}, target)
    text = target.read_text(encoding="utf-8-sig")
    assert text.splitlines()[:2] == [
        "mirn;day;gj;note;reason",
        "5240000002;31/6/2018;2,125;'=1+1;'31/6/2018' is not a day in the calendar",
    ]
    mended = saved(text.replace("31/6", "30/6").replace("524000003", "5240000003"), "mended.csv")
    assert [(read.mirn, read.energy_mj) for read in messages(mended)] == [
        ("5240000002", 2125),
        ("5240000003", 3125),
    ]


def test_saving_bad_rows_never_overwrites_their_file(saved):
    path = saved("mirn,day,gj\nx,2018-07-01,5\n")
    with pytest.raises(FileError, match="would overwrite"):
        open_import("reads", path).save({2: "bad"}, path)
    assert parsed(path.read_text()) == [{"mirn": "x", "day": "2018-07-01", "gj": "5"}]


@pytest.mark.parametrize("text", ["=1+1", "+61 2", "-A1", "@SUM(A1)", "\t=1", " =1", "'=1"])
def test_text_that_begins_like_a_formula_stays_text_and_reads_back(text):
    assert guard(text) == "'" + text
    assert unguard(guard(text)) == text


def test_a_negative_amount_stays_a_number():
    assert guard("-12.50") == "-12.50"
