"""Effective degree days come from a plain file or from MIBB's INT091."""

from decimal import Decimal

import pytest

from haulage_contracts.indices import IndexValue
from haulage_files.imports.indices import open_indices
from haulage_regulation.arrangement import RegulationError, bundled_arrangement
from haulage_regulation.indices.series import checked


def opened(tmp_path, text):
    (path := tmp_path / "edd.csv").write_text(text)
    return open_indices(path)


def edd(scope, period, value):
    return IndexValue(series="edd", scope=scope, period=period, value=Decimal(value))


def test_a_plain_file_names_its_network(tmp_path):
    [row] = opened(tmp_path, "network,date,edd\nJGN,2018-07-01,9.5\n")
    assert row.message.values == (edd("jgn", "2018-07-01", "9.5"),)
    [bad] = opened(tmp_path, "date,edd\n2018-07-01,9.5\n")
    assert bad.column == "network"


def test_int091_gives_victorias_billing_figure_and_names_the_other_rows(tmp_path):
    rows = opened(
        tmp_path,
        "edd_update,edd_date,edd_value,edd_type,current_date\n"
        "02 Jul 2018 09:15:00,01 Jul 2018,11.20,1,05 Jul 2018 06:00:00\n"
        "02 Jul 2018 09:15:00,01 Jul 2018,12.00,3,05 Jul 2018 06:00:00\n",
    )
    [row] = rows
    assert row.message.values == (edd("vic", "2018-07-01", "11.2"),)
    assert row.message.calculated_at.isoformat() == "2018-07-01T23:15:00+00:00"
    assert rows.ignored == []
    assert "line 3: its edd_type is not 1" in rows.passed_over[0]


@pytest.mark.parametrize(
    ("period", "value"),
    [("2018-07-01", "-1"), ("2018-07-01", "1300"), ("2018", "5"), ("1018-07-01", "5")],
)
def test_a_figure_that_is_not_a_days_is_refused(period, value):
    with pytest.raises(RegulationError):
        checked(edd("jgn", period, value), bundled_arrangement)
