"""AEMO's consumption and interval data."""

from datetime import date, datetime
from decimal import Decimal

import pytest

from haulage_contracts.submissions import Meter, ReadingSubmitted, ReadSubmitted
from haulage_files import FileError
from haulage_files.imports.rows import open_import
from tests.unit.files.reading import CONSUMPTION, asexml, messages, refusal, zipped

EXPECTED = [
    ReadSubmitted(
        mirn="5500000278",
        first_day=date(2018, 7, 10),
        last_day=date(2018, 10, 8),
        energy_mj=8749,
        meter=Meter(number="M77", pressure_factor="1.0989", heating_value="39.81"),
        previous_index=1000,
        current_index=1200,
        calculated_at=datetime.fromisoformat("2018-10-10T02:30:00+10:00"),
    ),
    ReadingSubmitted(
        mirn="5600000278",
        day=date(2018, 8, 1),
        index=Decimal(45),
        meter=Meter(number="M78", units="imperial"),
    ),
    ReadSubmitted(
        mirn="5500003074",
        first_day=date(2018, 7, 1),
        last_day=date(2018, 7, 31),
        energy_mj=4100,
        type="estimated",
    ),
]
HOURS = ",".join(f"CONSUMPTION_HR{hour:02}" for hour in range(1, 25))
INTERVAL = f"MIRN,MIRN_CHECKSUM,GAS_DAY,{HOURS},TOTAL_DAILY_CONSUMPTION,TYPE_OF_READ\n"
WRAPPINGS = {
    "bare": CONSUMPTION,
    "aseXML": asexml(CONSUMPTION),
    "aseXML with CDATA": asexml(f"<![CDATA[{CONSUMPTION}]]>"),
    "aseXML in UTF-16": asexml(CONSUMPTION).encode("utf-16"),
    "zipped": zipped({"data.csv": CONSUMPTION}),
    "zipped aseXML": zipped({"message.xml": asexml(CONSUMPTION)}),
}


@pytest.mark.parametrize("wrapping", WRAPPINGS)
def test_consumption_data_is_recognised_by_its_content(saved, wrapping):
    assert messages(saved(WRAPPINGS[wrapping], "download.dat")) == EXPECTED


def test_a_bad_row_deep_in_a_zip_is_placed_by_member_transaction_and_line(saved):
    spoilt = CONSUMPTION.replace("4100", "lots")
    path = saved(zipped({"a.csv": CONSUMPTION, "b.xml": asexml(CONSUMPTION, spoilt)}), "july.zip")
    rows = open_import("reads", path)
    assert len(rows) == 9
    assert rows.place(refusal(path).line) == "july.zip, b.xml, transaction 2, line 4"


def test_a_message_with_fewer_rows_than_its_record_count_is_refused(saved):
    with pytest.raises(FileError, match="RecordCount is 4, but it has 3 rows"):
        open_import("reads", saved(asexml(CONSUMPTION, count=4)))


def test_interval_data_gives_a_gas_day_with_its_hours(saved):
    hours = tuple(range(100, 124))
    row = f"5500000278,4,2018-08-01,{','.join(map(str, hours))},2676,S\n"
    (read,) = messages(saved(INTERVAL + row))
    assert (read.first_day, read.last_day) == (date(2018, 8, 1), date(2018, 8, 1))
    assert (read.energy_mj, read.hourly_mj, read.type) == (2676, hours, "substituted")


def test_a_missing_hour_is_not_taken_as_zero(saved):
    row = refusal(saved(INTERVAL + f"5500000278,4,2018-08-01,{'5,' * 23},115,A\n"))
    assert (row.column, row.reason) == ("CONSUMPTION_HR24", "is blank")


def test_in_sa_and_wa_interval_data_the_read_date_is_the_gas_day(saved):
    titles = f"NMI,NMI_Checksum,Current_Read_Date,Type_of_Read,Daily_Heating_Value,{HOURS}"
    row = f"5500000278,4,2018-08-01,A,38.512,{'5,' * 24}120,5\n"
    (read,) = messages(saved(f"{titles},TOTAL_DAILY_CONSUMPTION,PEAK_RATE\n{row}"))
    assert (read.first_day, read.last_day) == (date(2018, 8, 1), date(2018, 8, 1))
    assert (read.energy_mj, read.hourly_mj) == (120, (5,) * 24)


def test_a_read_on_the_date_of_the_last_is_named_and_bills_nothing(saved):
    same_date = "5500000278,4,,SRF,M77,M,1200,2018-10-09,1200,2018-10-09,0,39.81,1.0989,0,A\n"
    path = saved(CONSUMPTION + same_date)
    assert messages(path) == EXPECTED
    assert "line 5: a read on the same date" in open_import("reads", path).passed_over[0]


def test_gas_used_over_no_days_is_not_dropped(saved):
    same_date = "5500000278,4,,SRF,M77,M,1200,2018-10-09,1201,2018-10-09,1,39.81,1.0989,44,A\n"
    assert "no day to bill its gas on" in refusal(saved(CONSUMPTION + same_date)).reason


def test_a_message_with_a_record_count_of_nil_is_valid(saved):
    rows = open_import("reads", saved(asexml("", count="0")))
    assert (list(rows), len(rows)) == ([], 0)
    assert "RecordCount of 0" in rows.passed_over[0]


def test_a_correction_and_a_plugged_meter_are_marked(saved):
    marked = CONSUMPTION.replace("Turned on", "Plugged").replace(",NC,", ",OE,")
    found = [(each.adjustment, each.plugged) for each in messages(saved(marked))]
    assert found == [(True, True), (True, True), (None, None)]


def test_a_plain_file_may_mark_a_correction(saved):
    rows = "".join(f"5500000278,2018-08-01,5,E,{mark}\n" for mark in ("yes", "no", ""))
    found = messages(saved("mirn,gas_day,mj,type,adjustment\n" + rows))
    assert [each.adjustment for each in found] == [True, None, None]


def test_a_reports_current_date_is_its_time_of_calculation(saved):
    text = "mirn,gas_date,energy_gj,current_date\n5500000278,30 Jun 2018,2,03 Jul 2018 13:05:00\n"
    (read,) = messages(saved(text))
    assert (read.first_day, read.last_day) == (date(2018, 6, 30), date(2018, 6, 30))
    assert read.calculated_at == datetime.fromisoformat("2018-07-03T13:05+10:00")
