import random

import pytest

from haulage_files import FileError
from haulage_files.imports.pipeline import Pipeline, WrongKind
from haulage_files.imports.rows import open_import
from tests.unit.files.reading import messages

HEADER = "mirn,from,to,gj\n"


def chained(mirn, months=3):
    return [f"{mirn},2018-{m:02}-01,2018-{m + 1:02}-01,2\n" for m in range(1, months + 1)]


def inclusive(mirn, months=3):
    return [f"{mirn},2018-{m:02}-02,2018-{m + 1:02}-01,2\n" for m in range(1, months + 1)]


def shuffled(rows):
    return random.Random(13).sample(rows, len(rows))


@pytest.mark.parametrize(
    "rows",
    [
        chained(5240000001),
        chained(5240000001, 2),
        chained(5240000001)[::-1],
        chained(5240000001) * 2,
        shuffled([row for n in range(40) for row in chained(5240000001 + n, 1 + n % 3)]),
        [*chained(5240000001, 6), "5240000001,2018-07-02,2018-08-01,2\n", "x,y,z,1\n"],
        chained(5240000001) + inclusive(5240000002, 9),
    ],
)
def test_rows_that_end_where_the_next_begins_are_refused_with_the_flag_offered(saved, rows):
    with pytest.raises(FileError, match=r"line \d+ ends on 2018-02-01.*--to-is-read-date"):
        open_import("reads", saved(HEADER + "".join(rows)))


@pytest.mark.parametrize(
    "rows",
    [
        [*inclusive(5240000001), "5240000001,2018-04-01,2018-05-01,2\n"],
        chained(5240000001, 2) + inclusive(5240000002),
        [chained(5240000001)[0], chained(5240000002)[1]],
        ["5240000001,2018-07-01,2018-07-01,2\n", "5240000001,2018-07-01,2018-07-31,2\n"],
    ],
)
def test_a_stray_overlap_does_not_refuse_the_file(saved, rows):
    assert len(messages(saved(HEADER + "".join(rows)))) == len(rows)


def test_a_declared_read_date_ends_each_row_on_the_day_before(saved):
    pipeline = Pipeline("reads", saved(HEADER + "".join(chained(5240000001))), to_is_read_date=True)
    last_days = [str(row.message.last_day) for row in pipeline.rows]
    assert (last_days, pipeline.notices) == (["2018-01-31", "2018-02-28", "2018-03-31"], [])


def test_declaring_read_dates_that_would_leave_gaps_draws_a_notice(saved):
    path = saved(HEADER + "".join(inclusive(5240000001)))
    assert "will be gaps" in Pipeline("reads", path, to_is_read_date=True).notices[0]


def test_such_reads_are_not_taken_for_points(saved):
    rows = "".join(row.replace("\n", ",RETAILA\n") for row in chained(5240000001))
    with pytest.raises(FileError) as raised:
        Pipeline("reads", saved("mirn,from,to,gj,retailer\n" + rows))
    assert not isinstance(raised.value, WrongKind)
