"""The files that Haulage writes for a user to carry on from."""

from datetime import date

import pytest

from haulage_rating import bundled_text, load_version, reprice
from haulage_regulation.arrangement import (
    arrangement_names,
    bundled_arrangement,
    exported,
    load_arrangement,
)
from haulage_regulation.control.prices.title import title_for
from tests.e2e.driving import run_command


@pytest.mark.parametrize("name", arrangement_names())
def test_an_exported_arrangement_is_the_same_arrangement(name):
    bundled = bundled_arrangement(name)
    assert (
        load_arrangement(run_command("arrangement", "export", name).out).version == bundled.version
    )
    own = load_arrangement(bundled.text.replace(f'"{name}"', '"mine"'))
    assert load_arrangement(exported(own)).version == own.version


def test_an_unknown_arrangement_is_answered_with_the_bundled_ones(tmp_path):
    result = run_command("--home", tmp_path, "arrangement", "export", "jemena")
    assert result.status == 2
    assert "jemena is not one of envestra-2006, jgn-2010" in result.err


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Tariffs, 2010-11", "Tariffs, 2011-12"),
        ("Tariffs 2010/2011 (arrangement 2010-15)", "Tariffs 2011/2012 (arrangement 2010-15)"),
        ("1 July 2010 to 30 June 2011", "1 July 2011 to 30 June 2012"),
        ("1 July 2011 to 30 June 2012", "1 July 2011 to 30 June 2012"),
        ("Tariffs under the Act of 2008", "Tariffs under the Act of 2008"),
    ],
)
def test_only_the_tariff_year_in_a_title_moves_on(title, expected):
    days = {"first_day": date(2010, 7, 1), "last_day": date(2011, 6, 30)}
    source = load_version(reprice(bundled_text("jgn-2010-11"), {}, name="a", title=title, **days))
    assert title_for(bundled_arrangement("jgn-2010"), date(2011, 7, 1), source) == expected
