import pytest
from pydantic_core import to_json

from haulage_files.imports import sending
from haulage_files.imports.pipeline import Pipeline, WrongKind
from tests.unit.files.reading import zipped

READS = "mirn,from,to,gj\n"
JULY = "5240000000,2018-07-01,2018-07-31"


def closing_of(opened):
    list(opened.batches())
    *reports, [described] = opened.closing("finished")
    return [request[0].data for request in reports], described.data


def test_rows_are_sent_in_the_files_order_and_each_is_named_by_its_line(saved, monkeypatch):
    monkeypatch.setattr(sending, "ROWS_A_BATCH", 2)
    opened = Pipeline("reads", saved(f"{READS}{JULY},1\n{JULY},lots\n{JULY},2\n{JULY},3\n"))

    assert [[each.id for each in batch] for batch in opened.batches()] == [["2", "4"], ["5"]]
    assert list(opened.rejected) == [3]
    assert opened.rejected[3].startswith("gj: ")


def test_a_row_that_is_previewed_and_then_sent_is_rejected_once(saved):
    opened = Pipeline("reads", saved(f"{READS}{JULY},lots\n"))
    list(opened.envelopes())

    [report], described = closing_of(opened)

    assert [row.cells for row in report.rows] == [(*JULY.split(","), "lots")]
    assert (described.state, described.rows, described.unreadable) == ("finished", 1, 1)


def test_a_file_of_another_kind_is_recognised(saved):
    with pytest.raises(WrongKind, match="has no column for") as refused:
        Pipeline("orders", saved(f"{READS}{JULY},1\n"))

    assert refused.value.likely == "reads"


def test_bad_rows_of_any_size_fit_in_the_log_and_a_cut_one_says_so(saved):
    wide = ",".join(["\x01" * 3000] * 30)
    opened = Pipeline("reads", saved(READS + f"{JULY},lots\n" * 900 + f"{JULY},{wide}\n" * 5))

    reports, _ = closing_of(opened)

    rows = [row for report in reports for row in report.rows]
    assert [row.line for row in rows] == list(range(2, 907))
    assert max(len(to_json(report)) for report in reports) < 1_000_000
    assert ["cut short" in row.reason for row in (rows[0], rows[-1])] == [False, True]


def test_an_import_records_where_each_part_of_its_file_begins(saved):
    part = f"{READS}{JULY},1\n"
    opened = Pipeline("reads", saved(zipped({"a.csv": part, "b.csv": part}), "both.zip"))

    assert closing_of(opened)[1].notices == ("both.zip, b.csv begins at line 3.",)
