from datetime import UTC, datetime
from itertools import count

import pytest

from haulage_cli.terminal import progress
from haulage_cli.terminal.options import parse_time
from haulage_cli.terminal.output import Column, Format, show_rows
from haulage_cli.terminal.wording import why_nothing

MOMENT = datetime(2019, 8, 1, 9, 30, 0, 361062, tzinfo=UTC)


def test_no_line_of_a_table_ends_in_a_space(capsys):
    show_rows([{"why": "a long reason"}, {"why": "short"}], [Column("why")], Format.table)
    assert capsys.readouterr().out == f"Why\n{'─' * 13}\na long reason\nshort\n\n"


def test_a_time_in_a_table_is_that_very_moment_as_an_as_at(capsys):
    show_rows([{"at": MOMENT}], [Column("at")], Format.table)
    shown = capsys.readouterr().out.split()[-1]
    assert shown == "2019-08-01T09:30:00.361062Z"
    assert parse_time(shown) == MOMENT


def test_a_log_gives_a_percentage_only_part_of_the_way_through(capsys, monkeypatch):
    monkeypatch.setattr(progress, "monotonic", count(step=5).__next__)
    with progress.progress("Billing") as tell:
        for done, total in [(0, 0), (0, 8), (2, 8), (8, 8)]:
            tell(done, total)
    said = [line.removeprefix("Billing: ") for line in capsys.readouterr().err.splitlines()]
    assert said == ["still going", "still going", "25%", "still going"]


@pytest.mark.parametrize(
    ("as_at", "mirn", "advice"),
    [(MOMENT, "1", "not a gas day"), (None, "1", "Check what"), (None, None, "haulage import")],
)
def test_an_empty_answer_says_where_to_look_next(as_at, mirn, advice):
    assert advice in why_nothing(as_at, mirn)
