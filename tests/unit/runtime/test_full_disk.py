"""A full disk is named as that, and not as a fault of Haulage's."""

import errno
import sqlite3
from contextlib import closing

import pytest

from haulage_runtime.http.problems import problem_of

SAID = "the disk that Haulage keeps its temporary files on is full: free some space there"


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EDQUOT])
def test_a_file_that_finds_no_room_names_the_disk(number):
    problem = problem_of(OSError(number, "no room"))

    assert (problem.status, problem.detail) == (503, SAID)


def test_a_sort_that_finds_no_room_names_the_disk():
    with closing(sqlite3.connect("")) as spill:
        spill.execute("PRAGMA max_page_count = 1")
        with pytest.raises(sqlite3.OperationalError) as failed:
            spill.execute("CREATE TABLE hours (line)")

    problem = problem_of(failed.value)
    assert (problem.status, problem.detail) == (503, SAID)
