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
