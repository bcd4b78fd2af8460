"""AEMO's standing data and transmission reports, and the ABS's workbook."""

from datetime import date, datetime
from decimal import Decimal

import pytest

from haulage_contracts.standing import Standing
from haulage_files import FileError
from haulage_files.imports.indices import open_indices
from haulage_files.imports.rows import open_import
from tests.unit.files.reading import asexml, messages, refusal, workbook

T289 = (
    "NMI,NMI_Checksum,Transmission_Zone,Heating_Value_Zone,Distribution_Tariff,"
    "Standing_Data_Effective_Date\n5500000278,4,4,401,Volume,2018-07-01\n"
    "5600000278,2,,402,,2018-07-01\n"
)
T337 = "NMI,NMI_Checksum,Rel_From_Date,Fro_Id,Fro_Name\n5500000278,4,2018-08-01,12,RetailB\n"
INT267 = (
    "statement_version_id,company_id,gas_date,transmission_tariffed_zone,extract_type,"
    "inject_gj,wdrawn_d_gj,wdrawn_v_gj,current_date\n"
)


def report(*rows):
    return INT267 + "".join(f"7,12,01 Jul 2013,{row},20 Aug 2013 09:30:00\n" for row in rows)


def test_a_standing_data_change_gives_a_class_and_names_a_row_that_has_none(saved):
    path = saved(asexml(T289))
    (point,) = messages(path, "points")
    assert (point.first_day, point.standing) == (date(2018, 7, 1), Standing(tariff_class="Volume"))
    assert "line 3: it has no Distribution_Tariff" in open_import("points", path).passed_over[0]


def test_retailer_churn_gives_the_new_retailer_from_its_date(saved):
    (point,) = messages(saved(T337), "points")
    assert (point.first_day, point.standing) == (date(2018, 8, 1), Standing(retailer="RETAILB"))


def test_a_row_of_int267_is_up_to_three_flows_each_with_a_line_of_its_own(saved):
    rows = open_import("flows", saved(report("Culcairn,P,5,0,0", "4,P,0,1.0004,2.5")))
    sent = [row for row in rows if row.message.energy_mj]
    flows = [row.message for row in sent]
    assert [(f.direction, f.zone, f.tariff, f.energy_mj) for f in flows] == [
        ("injection", "Culcairn", None, 5000),
        ("withdrawal", "4", "D", 1000),
        ("withdrawal", "4", "V", 2500),
    ]
    made = datetime.fromisoformat("2013-08-20T09:30+10:00")
    assert {(f.shipper, f.settlement, f.calculated_at) for f in flows} == {("12", "estimate", made)}
    assert len({row.line for row in sent}) == 3
    assert [rows.place(row.line)[-6:] for row in sent] == ["line 2", "line 3", "line 3"]
    assert [line for _, line in rows.part_starts] == [1, 4, 7]


def test_a_revision_is_a_later_final_and_its_nil_is_sent_where_gas_can_flow(saved):
    final, revised, _ = messages(saved(report("4,F,0,9,", "4,R,0,0,0")), "flows")
    assert (revised.settlement, revised.tariff, revised.energy_mj) == ("final", "D", 0)
    assert revised.calculated_at > final.calculated_at


def test_a_bad_row_of_int267_is_named_once_and_can_be_saved(saved, tmp_path):
    assert refusal(saved(report("4,X,1,2,3")), "flows").column == "extract_type"
    path = saved(report("4,F,0,2,-3"))
    bad = refusal(path, "flows")
    open_import("flows", path).save({bad.line: bad.reason}, tmp_path / "bad.csv")
    assert refusal(tmp_path / "bad.csv", "flows").column == "wdrawn_v_gj"


def test_a_number_saved_with_a_decimal_point_is_the_same_shipper_and_zone(saved):
    text = report("4.0,F,0,2,").replace(",12,", ",12.0,")
    assert [(flow.shipper, flow.zone) for flow in messages(saved(text), "flows")] == [("12", "4")]


def cpi_workbook(first_year, figures):
    data = [
        [None, "Index Numbers ;  All groups CPI ;  Sydney ;", "Index Numbers ;  Australia ;"],
        ["Unit", "Index Numbers", "Index Numbers"],
        ["Series Start", date(1948, 9, 1), date(1948, 9, 1)],
        ["Series ID", "A2325806K", "A2325846C"],
        *([date(first_year + n // 4, n % 4 * 3 + 3, 1), 1, f] for n, f in enumerate(figures)),
    ]
    index = [
        ["Data Item Description", "Series ID", "Data Type", "Freq."],
        ["Sydney", "A2325806K", "INDEX", "Quarter"],
        ["Australia", "A2325846C", "INDEX", "Quarter"],
    ]
    return workbook(index, data, [["E N Q U I R I E S"]])


@pytest.mark.parametrize(
    ("year", "figures", "base"),
    [
        (2022, [123.9, 126.1, 128.4, 130.8], "2011-12"),
        (2022, [123.9], "2011-12"),
        (2005, [57.01, 57.35], "2025-09"),
        (1989, [92.9, 95.2, 97.4, 99.2, 100.9, 102.5], "1989-90"),
    ],
)
def test_the_abs_workbook_gives_all_groups_on_the_base_that_it_shows(saved, year, figures, base):
    values = [row.message.values[0] for row in open_indices(saved(cpi_workbook(year, figures)))]
    assert [each.value for each in values] == [Decimal(str(figure)) for figure in figures]
    assert (values[0].series, values[0].scope, values[0].period) == ("cpi", base, f"{year}-Q1")


def test_a_workbook_that_shows_no_base_is_refused(saved):
    with pytest.raises(FileError, match="does not state its base"):
        open_indices(saved(cpi_workbook(2022, [300, 301])))
