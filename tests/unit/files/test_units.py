from decimal import Decimal

import pytest

from haulage_files import FileError
from haulage_files.imports.rows import open_import
from tests.unit.files.reading import messages, refusal


@pytest.fixture
def row(saved):
    return lambda titles, cells: saved(f"mirn,date,{titles}\n5240000001,2018-07-01,{cells}\n")


@pytest.mark.parametrize(
    ("title", "units"),
    [
        ("Index (m3)", "metric"),
        ("Meter reading [m³]", "metric"),
        ("Index (hundreds of cubic feet)", "imperial"),
        ("index_ccf", "imperial"),
        ("Reading (L)", "hot-water"),
    ],
)
def test_a_header_gives_the_unit_of_an_index(row, title, units):
    (reading,) = messages(row(f"{title},Heating value (MJ/m3),multiplier", "1000,38.5,10"))
    meter = reading.meter
    assert (reading.index, meter.units, meter.multiplier) == (1000, units, 10)
    assert meter.heating_value == Decimal("38.5")


@pytest.mark.parametrize(
    ("title", "m3"),
    [("Volume_Flow", "10"), ("Volume (m3)", "10"), ("Usage (m3)", "10"), ("Volume (ccf)", "28.32")],
)
def test_an_imperial_meters_volume_is_sent_in_cubic_metres(row, title, m3):
    (read,) = messages(row(f"{title},units,pcf,hv", "10,I,1,40"))
    assert read.volume == Decimal(m3)


def test_a_volume_in_gigajoules_is_energy(row):
    assert messages(row("Volume (GJ)", "2.1"))[0].energy_mj == 2100


@pytest.mark.parametrize(
    ("titles", "cells", "said"),
    [
        ("volume,units,pcf,hv", "10,imperial,1,40", "volume_m3 or volume_ccf"),
        ("Index (m3),units", "10,imperial", "is in m3, but the row's meter counts hundreds"),
        ("Previous index (ccf),Index (m3)", "1,2", "is in m3, but"),
        ("Volume (m3),common_factor", "10,0.4", "is in m3, but the row's meter counts litres"),
        ("litres,units,pcf,hv", "10,metric,1,40", "is in litres, but the row's meter counts m3"),
        ("index,Heating value (kWh/m3)", "10,11.1", "give MJ/m3"),
        ("Previous index (ft3),Index (m3)", "1,2", "give m3, ccf or litres"),
    ],
)
def test_a_unit_in_doubt_refuses_the_row(row, titles, cells, said):
    assert said in refusal(row(titles, cells)).reason


@pytest.mark.parametrize("title", ["Index (ft3)", "Index (MJ)", "Energy (kWh)", "Volume (kL)"])
def test_a_file_whose_only_quantity_is_in_another_unit_is_refused(row, title):
    with pytest.raises(FileError, match="m3, ccf or litres"):
        open_import("reads", row(title, "10"))


def test_a_row_that_states_its_energy_is_the_same_read_with_or_without_such_columns(row):
    plain = messages(row("gj", "2"))
    path = row("gj,Index (m3),Heating value (kWh/m3)", "2,1000,11")
    assert messages(path) == plain
    assert "Index (m3)" in open_import("reads", path).passed_over[0]
