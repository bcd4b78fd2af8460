import random
from datetime import date, datetime, timedelta

import pytest

from haulage_files.imports.rows import BadRow, Row, open_import
from tests.unit.files.reading import messages

MIRN, DAY, MJ = "5240000001", date(2018, 7, 1), tuple(range(11, 35))
START = datetime.fromisoformat("2018-07-01 06:00")


def at(hour):
    return START + timedelta(hours=hour)


WAYS = {
    "1 to 24": ("gas_day,hour", lambda h: f"{DAY},{h + 1}"),
    "0 to 23": ("gas_day,Hour", lambda h: f"{DAY},{h:02}"),
    "MIBB": ("gas_date,ti", lambda h: f"1 Jul 2018,{h + 1}"),
    "times": ("gas_day,hour", lambda h: f"{DAY},{at(h):%H:%M}"),
    "am and pm": ("gas_day,hour", lambda h: f"{DAY},{at(h):%I %p}"),
    "a time column": ("date,time", lambda h: f"{DAY},{at(h):%H:%M:%S}"),
    "ends of hours": ("gas_day,hour_ending", lambda h: f"{DAY},{at(h + 1):%H:%M}"),
    "instants": ("date", lambda h: f"{at(h)}"),
    "instants that end hours": ("date", lambda h: f"{at(h + 1)}"),
    "serial numbers": ("date", lambda h: f"{43282 + (h + 6) / 24:.8f}"),
    "a gas day with a time": ("gas_day", lambda h: f"{DAY} {at(h):%H:%M}"),
    "from and to": ("from,to", lambda h: f"{at(h)},{at(h + 1)}"),
}


def numbered(hours, mirn=MIRN):
    return [f"{mirn},{DAY},{hour},10\n" for hour in hours]


def read(saved, rows):
    return open_import("reads", saved("mirn,gas_day,hour,mj\n" + "".join(rows)))


@pytest.mark.parametrize("way", WAYS)
def test_the_24_hours_of_a_gas_day_are_one_read_in_any_order(saved, way):
    titles, cells = WAYS[way]
    rows = [f"{MIRN},{cells(hour)},{MJ[hour]}\n" for hour in random.Random(1).sample(range(24), 24)]
    (day,) = messages(saved(f"mirn,{titles},mj\n" + "".join(rows)))
    assert (day.first_day, day.last_day, day.hourly_mj) == (DAY, DAY, MJ)


@pytest.mark.parametrize(
    ("hours", "said"),
    [
        ([h for h in range(1, 25) if h not in (3, 7)], "lacks hours 3, 7"),
        (range(23), "lacks hour 23"),
        ([*range(1, 25), 5], "repeats hour 5"),
        ([*range(1, 24), 5], "lacks hour 24 and repeats hour 5"),
        (range(25), "also has hour 0"),
        (range(1, 49), "has an hour that cannot be read, at file.csv, line 26"),
    ],
)
def test_a_day_without_each_hour_once_is_refused_and_other_days_go_in(saved, hours, said):
    *bad, good = read(saved, numbered(hours) + numbered(range(1, 25), "5240000002"))
    assert [type(row) for row in bad] == [BadRow] * len(hours)
    assert f"gas day 2018-07-01 of {MIRN} {said}" in bad[0].reason
    assert (type(good), sum(good.message.hourly_mj)) == (Row, 240)


def test_a_days_energy_is_rounded_once_and_is_estimated_if_any_hour_is(saved):
    rows = [f"{MIRN},{DAY},{h},0.0104,{'E' if h == 9 else 'A'}\n" for h in range(1, 25)]
    (day,) = messages(saved("mirn,gas_day,hour,gj,type\n" + "".join(rows)))
    assert (sum(day.hourly_mj), day.type) == (250, "estimated")


def test_hourly_volumes_are_added_up(saved):
    rows = [f"{MIRN},{DAY},{hour},1.5,1,40\n" for hour in range(1, 25)]
    (day,) = messages(saved("mirn,gas_day,hour,m3,pcf,hv\n" + "".join(rows)))
    assert (day.volume, day.meter.heating_value) == (36, 40)


def test_saving_a_rejected_day_saves_all_its_hours(saved, tmp_path):
    rows = read(saved, numbered(range(1, 25)) + numbered(range(1, 25), "5240000002"))
    rows.save({2: "no such point"}, tmp_path / "bad.csv")
    assert messages(tmp_path / "bad.csv") == [next(iter(rows)).message]


@pytest.mark.parametrize("titles", ["gas_day,time", "gas_day"])
def test_daily_rows_with_a_time_of_reading_stay_daily(saved, titles):
    joint = "," if "," in titles else " "
    rows = [f"{MIRN},2018-07-0{day}{joint}0{day}:00,10\n" for day in range(1, 6)]
    found = messages(saved(f"mirn,{titles},mj\n" + "".join(rows)))
    assert [(each.first_day.day, each.energy_mj) for each in found] == [
        (d, 10) for d in range(1, 6)
    ]
