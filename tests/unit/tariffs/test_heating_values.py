"""Which heating value prevails, and the files that they come in."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import count

import pytest

from haulage_contracts.heating_values import RecordHeatingValue, UndoHeatingValues
from haulage_contracts.imports import source_of
from haulage_files.imports.rows import open_import
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input
from haulage_tariffs.heating_values.decisions import HeatingValuesDecider


@pytest.fixture
def send():
    decider, seconds = HeatingValuesDecider(), count()

    def sent(message, file="0000aaaa"):
        now = datetime(2026, 1, 1, tzinfo=UTC) + timedelta(seconds=next(seconds))
        [event] = decider.decide(Input(message, now, source=source_of(file)))
        return event

    return sent


def value(figure, day="2018-07-01", **more):
    return RecordHeatingValue(zone="402", gas_day=day, heating_value=figure, **more)


def changed(event):
    return [each.heating_value for each in event.values]


def test_an_old_file_does_not_undo_a_revision_unless_it_is_restored(send):
    send(value(38))
    assert send(value("38.00")).outcome == ("duplicate", None)
    assert (changed(revised := send(value(39))), revised.fate) == ([39], "replaced")
    assert "--restore" in send(value(38)).reason
    assert changed(send(value(38, restore=True))) == [38]


def test_a_value_that_was_calculated_earlier_is_kept_out_and_its_sender_told(send):
    send(value(39, calculated_at="2018-07-05T00:00Z"))
    late = send(value(38, calculated_at="2018-07-02T00:00Z"))
    assert (changed(late), late.fate) == ([], "superseded")


def test_undoing_an_import_brings_back_what_it_replaced(send):
    send(value(38))
    send(value(39), "0000bbbb")
    send(value(40, "2018-07-02"), "0000bbbb")
    assert changed(send(UndoHeatingValues(import_id="0000bbbb"))) == [38, None]


def test_a_value_for_a_day_to_come_is_refused(send):
    with pytest.raises(Refusal, match="after today"):
        send(value(38, "2028-07-01"))


@pytest.mark.parametrize(
    "text",
    [
        "zone,gas_day,heating_value\n402,2024-06-30,38.51",
        "GAS_DAY,HV_ZONE,HEATING_VALUE\n2024-06-30,0402,38.510",
        "gas_date,hv_zone,hv_zone_desc,heating_value,current_date\n"
        "30 Jun 2024,402,Town,38.51,01 Jul 2024 13:05:00",
    ],
)
def test_each_layout_gives_the_same_value(text, tmp_path):
    (path := tmp_path / "values.csv").write_text(text)
    [row] = (rows := open_import("heating-values", path))
    said = row.message.zone, row.message.gas_day, row.message.heating_value
    assert (said, rows.ignored) == (("402", date(2024, 6, 30), Decimal("38.51")), [])


def test_a_value_in_kilowatt_hours_is_a_bad_row(tmp_path):
    (path := tmp_path / "values.csv").write_text("zone,gas_day,heating_value\n402,2024-06-30,10.7")
    [row] = open_import("heating-values", path)
    assert (row.line, row.column, "25" in row.reason) == (2, "heating_value", True)
