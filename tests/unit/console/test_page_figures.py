from datetime import UTC, date, datetime
from decimal import Decimal
from types import SimpleNamespace

import pytest

from haulage_console.pages.support.charts import Column, Piece, plot
from haulage_console.pages.support.replay_chart import impact_chart
from haulage_console.pages.support.revenue_chart import revenue_table
from haulage_console.pages.support.visit import parse_as_at
from haulage_console.pages.support.wording import change, moment, money
from haulage_contracts.api.billing import Revenue
from haulage_contracts.api.replay import Band


def test_money_keeps_every_digit_however_large_and_a_rate_keeps_its_places():
    assert money("90071992547409931.01") == "$90,071,992,547,409,931.01"
    assert money(Decimal("21.920")) == "$21.920"
    assert [change(each) for each in ("-0.01", "-0.00", "0.01")] == ["−$0.01", "$0.00", "+$0.01"]


def test_typing_the_time_that_a_page_shows_for_an_entry_includes_that_entry():
    recorded = datetime(2019, 1, 14, 23, 30, 5, 700_000, UTC)
    assert moment(recorded).split() == ["15", "Jan", "2019,", "09:30:05", "AEST"]
    assert parse_as_at("2019-01-15T09:30:04") < recorded <= parse_as_at("2019-01-15T09:30:05")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("2019-01-15", "2019-01-15T23:59:59.999999+10:00"),
        ("2019-01-15T00:00:00.000123Z", "2019-01-15T10:00:00.000123+10:00"),
    ],
)
def test_a_day_means_its_end_and_a_time_with_a_zone_is_exact(typed, meant):
    assert parse_as_at(typed).isoformat() == meant


def earned(month, tariff_class, amount):
    first = date(2018, month, 1)
    return Revenue(month=first, network="jgn", tariff_class=tariff_class, gj="0.000", amount=amount)


def test_small_classes_are_gathered_and_an_empty_month_is_kept_so_no_cent_is_lost():
    july = [earned(7, f"class {n}", f"{n}.01") for n in range(1, 9)]
    table = revenue_table([*july, earned(9, "class 1", "0.50")])
    assert table.classes == [*(f"class {n}" for n in (8, 7, 6, 5, 4)), "Other classes"]
    assert [str(sum(amounts)) for amounts in table.months.values()] == ["36.08", "0.00", "0.50"]
    assert table.months[date(2018, 7, 1)][-1] == Decimal("6.03")


def test_pieces_stack_up_from_nought_and_a_credit_hangs_below_it():
    pieces = [Piece(Decimal(value), "", "") for value in (1000, -1000, 2000)]
    chart = plot([Column(0, 1, pieces)], [], {}, unit="$")
    assert [tick.label for tick in chart.up] == ["−$1k", "$0", "$1k", "$2k", "$3k"]
    assert [(bar.y, bar.height) for bar in chart.bars] == [(50, 25), (75, 25), (0, 50)]


def impact(more, less, *bands):
    found = [Band(from_percent=start, to_percent=end, sites=sites) for start, end, sites in bands]
    counts = {"sites_paying_more": more, "sites_paying_less": less}
    return impact_chart(SimpleNamespace(bands=found, sites=sum(b.sites for b in found), **counts))


def test_sites_whose_bills_do_not_move_are_not_drawn_as_paying_more():
    chart = impact(3, 2, (None, -1, 2), (-1, 0, 0), (0, 1, 90), (1, None, 3))
    assert [(bar.tone, bar.title) for bar in chart.bars] == [
        ("less", "Below −1%: 2 sites"),
        ("same", "0% to under +1%: 90 sites"),
        ("more", "+1% or more: 3 sites"),
    ]


def test_one_site_beside_a_million_can_still_be_seen():
    chart = impact(1_000_001, 0, (1, 2, 1_000_000), (2, 3, 1))
    assert min(bar.height for bar in chart.bars) >= 0.5
