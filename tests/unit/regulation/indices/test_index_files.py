import pytest

from haulage_files import FileError
from haulage_files.imports.indices import open_indices
from haulage_files.imports.rows import BadRow

BUREAU = (
    "Product code,Bureau of Meteorology station number,Year,Month,Day,"
    "Maximum temperature (Degree C),Days of accumulation of maximum temperature,Quality\r\n"
    "IDCJAC0010,066062,1859,01,01,24.4,,Y\r\n"
    "IDCJAC0010,066062,2010,07,02,,,\r\n"
    "IDCJAC0010,066062,2010,02,30,20,1,Y\r\n"
)


@pytest.fixture
def read(tmp_path):
    def rows(text):
        (path := tmp_path / "indices.csv").write_text(text, encoding="utf-8")
        opened = open_indices(path)
        assert opened.ignored == []
        return [
            row.reason
            if isinstance(row, BadRow)
            else [f"{v.series} {v.scope} {v.period} {v.value}" for v in row.message.values]
            for row in opened
        ]

    return rows


def test_the_bureaus_own_layout_is_read_and_a_blank_day_is_reported(read):
    assert read(BUREAU) == [
        ["max-temperature 066062 1859-01-01 24.4"],
        "blank, so 2010-07-02 stays missing",
        "2010-2-30 is not a day in the calendar",
    ]


def test_a_day_with_one_temperature_keeps_it(read):
    assert read("date;min_c;max_c\n1/7/2010;-0,5;0\n2/7/2010;;17,2\n") == [
        ["min-temperature 066062 2010-07-01 -0.5", "max-temperature 066062 2010-07-01 0"],
        ["max-temperature 066062 2010-07-02 17.2"],
    ]


def test_each_index_number_keeps_its_base(read):
    assert read("quarter,index_2011_12_base,index_rereferenced\n2025-Q3,143.6,99.73\n") == [
        ["cpi 2011-12 2025-Q3 143.6", "cpi 2025-09 2025-Q3 99.73"]
    ]
    assert read("quarter,cpi\n2025-Q3,143.6\n") == [
        "is missing: an index number needs its base, such as 2011-12"
    ]


def test_a_percentage_is_a_fraction_and_a_blank_is_not_zero(read):
    rows = ["x,jgn-2015,2016-17,-0.2%", 'tax,jgn-2015,2016-17,"($1,500)"', "tax,jgn-2015,2017-18,"]
    assert read("\n".join(["Series,Arrangement,Year,Value", *rows])) == [
        ["x jgn-2015 2016-17 -0.002"],
        ["tax jgn-2015 2016-17 -1500"],
        "blank, so 2017-18 stays missing",
    ]


def test_a_figure_that_could_be_read_two_ways_is_not_guessed(read):
    [reason] = read("series;arrangement;year;value\ntax;jgn-2015;2016-17;129,000\n")
    assert reason.startswith("'129,000' could be 129.000 or 129000")


def test_a_file_of_something_else_is_refused_whole(read):
    with pytest.raises(FileError, match="no column for series and value"):
        read("mirn,date,gj\n5240000001,2018-07-01,3\n")
