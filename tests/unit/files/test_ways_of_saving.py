"""However a file was saved, it says the same."""

import codecs
from datetime import date, datetime

import pytest

from haulage_files import FileError
from haulage_files.imports.rows import open_import
from tests.unit.files.reading import messages, refusal, workbook, zipped

PLAIN = (
    "mirn,from,to,gj,type,note\n"
    "5240000001,2018-07-01,2018-09-28,11.103,actual,Café\n"
    "5240000002,2018-08-02,2018-11-03,3520.25,estimated,\n"
)
READS = [
    ("5240000001", date(2018, 7, 1), date(2018, 9, 28), 11_103, "actual"),
    ("5240000002", date(2018, 8, 2), date(2018, 11, 3), 3_520_250, "estimated"),
]
CELLS = [line.split(",") for line in PLAIN.splitlines()]
TYPED = [
    CELLS[0],
    [5240000001, date(2018, 7, 1), date(2018, 9, 28), 11.103, "actual"],
    [5240000002.0, 43314, datetime.fromisoformat("2018-11-03"), 3520.2500000000005, "E"],
]
SEMICOLONS = PLAIN.replace(",", ";").replace(".", ",")


def with_energy(title, first, second):
    return PLAIN.replace("gj", title).replace("11.103", first).replace("3520.25", second)


WAYS = {
    "plain": PLAIN,
    "tabs": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", "|"),
    "byte-order mark": codecs.BOM_UTF8 + PLAIN.encode(),
    "utf-16": PLAIN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": PLAIN.encode("utf-16-be"),
    "windows code page": PLAIN.encode("cp1252"),
    "windows line ends": PLAIN.replace("\n", "\r\n"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "no last line end": PLAIN.rstrip(),
    "every cell quoted": "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in CELLS),
    "decimal commas": SEMICOLONS,
    "decimal commas and thousands": SEMICOLONS.replace("3520", "3.520"),
    "spaces for thousands": SEMICOLONS.replace("3520", "3\xa0520"),
    "excel's sep line": "sep=;\n" + SEMICOLONS,
    "thousands": PLAIN.replace("3520.25", '"3,520.25"'),
    "upper case": PLAIN.upper(),
    "spacing": PLAIN.replace(",", " ,  "),
    "other headers": PLAIN.replace("mirn,from,to,gj,type", "NMI,Start Date,End-Date,GJ,Read type"),
    "title above": "Reads for July, as at Monday\n\n" + PLAIN,
    "blank rows": PLAIN.replace("\n", "\n\n,,,,,\n"),
    "header repeated": PLAIN.replace("Café\n", "Café\nmirn,from,to,gj,type,note\n"),
    "megajoules": with_energy("Energy (MJ)", "11103", "3520250"),
    "megajoules with thousands": with_energy("mj", '"11,103"', '"3,520,250"'),
    "terajoules": with_energy("Consumption TJ", "0.011103", "3.52025"),
    "xlsx of text": workbook(CELLS),
    "xlsx of numbers and dates": workbook(TYPED),
    "xlsx with notes and a title": workbook([["Notes"]], [["Reads"], [], *TYPED]),
    "zip from a mac": zipped({"reads.csv": PLAIN, "__MACOSX/._reads.csv": b"\0\5"}),
}


@pytest.mark.parametrize("way", WAYS)
def test_every_way_of_saving_gives_the_same_reads(saved, way):
    reads = messages(saved(WAYS[way], "no-extension"))
    assert [(r.mirn, r.first_day, r.last_day, r.energy_mj, r.type) for r in reads] == READS


@pytest.mark.parametrize(
    "spelling",
    [
        *("2018-08-02", "2018/8/2", "20180802", "02/08/2018", "2/8/18", "02.08.2018", "2-Aug-18"),
        *("2 August 2018", "Thursday, 2nd Aug 2018", "Aug 2, 2018", "43314", "02AUG2018"),
        *("2/08/2018 12:00:00 AM", "2018-08-02T00:00:00Z", "2018-08-01T14:00:00Z"),
    ],
)
def test_the_usual_spellings_of_a_date_are_one_day(saved, spelling):
    (read,) = messages(saved(f'mirn,gas_day,mj\n5240000001,"{spelling}",5\n'))
    assert read.first_day == read.last_day == date(2018, 8, 2)


def test_a_file_whose_dates_cannot_be_day_first_is_refused_whole_and_by_name(saved):
    path = saved("mirn,gas_day,mj\n5240000001,7/1/2018,5\n5240000001,7/31/2018,5\n", "us.csv")
    with pytest.raises(FileError, match=r"us\.csv, line 3: gas_day is '7/31/2018'.*month first"):
        open_import("reads", path)


def test_one_mistyped_comma_does_not_turn_the_other_figures_into_thousands(saved):
    rows = "".join(f'5240000001,2018-07-01,"{gj}"\n' for gj in ("11.103", "9.250", "12,5"))
    first, second, third = open_import("reads", saved("mirn,gas_day,gj\n" + rows))
    assert (first.message.energy_mj, second.message.energy_mj) == (11_103, 9_250)
    assert "is not a number" in third.reason


@pytest.mark.parametrize(
    ("figures", "energy_mj"),
    [
        (["1.500"], None),
        (["1.500", "12,5"], None),
        (["1.500", "9.250", "12,5"], None),
        (["1.500", "12.5"], 1500),
        (["1.500", "3.520,25"], 1_500_000),
        (["1,500"], 1500),
    ],
)
def test_between_semicolons_a_doubtful_figure_is_settled_by_its_column(saved, figures, energy_mj):
    rows = "".join(f"5240000001;2018-07-01;{gj}\n" for gj in figures)
    first, *_ = open_import("reads", saved("mirn;gas_day;gj\n" + rows))
    if energy_mj:
        assert first.message.energy_mj == energy_mj
    else:
        assert "could be 1.500 or 1500" in first.reason


def test_another_columns_decimal_comma_does_not_make_a_figure_thousands(saved):
    text = "mirn;gas_day;volume;pressure_factor;heating_value\n5240000001;1/7/18;1.500;1,01;38,5\n"
    row = refusal(saved(text))
    assert (row.column, row.reason[:30]) == ("volume", "'1.500' could be 1.500 or 1500")


def test_a_code_typed_full_width_is_the_same_party(saved):
    wide = "".join(chr(ord(letter) + 0xFEE0) for letter in "shipa")
    [point] = messages(saved(f"mirn,from,retailer\n5240000001,2018-07-01,{wide}\n"), "points")
    text = f"gas_day,shipper,direction,zone,gj\n2013-07-01,{wide},injection,Longford,1\n"
    [flow] = messages(saved(text, "flows.csv"), "flows")
    assert point.standing.retailer == flow.shipper == "SHIPA"


def test_a_zips_notes_are_passed_over_but_a_table_with_a_misspelt_column_is_not(saved):
    rows = open_import("reads", saved(zipped({"_Note.txt": "Notes\n", "a.csv": PLAIN}), "a.zip"))
    assert [row.message.energy_mj for row in rows] == [11_103, 3_520_250]
    assert [reason[:34] for reason in rows.passed_over] == ["a.zip, _Note.txt has no column for"]
    with pytest.raises(FileError, match=r"b\.csv has no column for mirn"):
        open_import(
            "reads", saved(zipped({"a.csv": PLAIN, "b.csv": PLAIN.replace("mirn", "mrin")}))
        )


def test_a_figure_that_could_be_either_is_not_guessed(saved):
    row = refusal(saved("mirn\tgas_day\tgj\n5240000001\t2018-07-01\t1,234\n"))
    assert "could be 1.234 or 1234" in row.reason


def test_energy_with_no_unit_is_not_guessed(saved):
    with pytest.raises(FileError, match=r"no column for the energy with its unit"):
        open_import("reads", saved(PLAIN.replace("gj", "energy")))


def test_another_code_page_is_read_only_when_it_is_named(saved):
    path = saved("mirn,from,customer\n5240000001,2018-07-01,Пекарня\n".encode("cp1251"))
    with pytest.raises(FileError, match="name its encoding"):
        open_import("points", path)
    assert messages(path, "points", encoding="cp1251")[0].standing.customer == "Пекарня"


def test_text_is_kept_as_it_was_written(saved):
    path = saved("mirn,from,customer\n5240000001,2018-07-01,Kiln № 2 (60 m³)\n")
    assert messages(path, "points")[0].standing.customer == "Kiln № 2 (60 m³)"


def test_full_width_figures_are_figures(saved):
    wide = {code: code + 0xFEE0 for code in range(ord("0"), ord("9") + 1)}
    assert messages(saved(PLAIN.translate(wide))) == messages(saved(PLAIN))
