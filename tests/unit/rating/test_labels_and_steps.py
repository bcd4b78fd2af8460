"""Every label and every kind of plan step is described, and none is passed over in silence."""

from datetime import date
from decimal import Decimal
from typing import get_args

import numpy as np
import pytest

from haulage_rating import Reads, bundled, bundled_names, bundled_version, is_variable, rate_many
from haulage_rating.labels import Label
from haulage_rating.plans import bulk
from haulage_rating.plans.compile import plan, terms_key
from haulage_rating.plans.plan import Length, Step, lines
from tests.unit.rating.examples import DISTRIBUTION, HOUSEHOLD, site

STORED = (
    "fixed throughput capacity metering minimum overrun ancillary "
    "withdrawal export refill matched cross-system injection interest"
)
SCHEDULES_OWN = {"distance", "pressure-reduction", "reading", "communications"}


def test_every_label_that_a_release_has_stored_is_still_known():
    assert set(STORED.split()) <= set(Label)


def test_throughput_alone_is_an_invoices_variable_part():
    assert [label for label in (*Label, *SCHEDULES_OWN) if is_variable(label)] == ["throughput"]


@pytest.mark.parametrize("name", ["", "Throughput", "throughput 1"])
def test_a_name_that_no_schedule_could_give_is_refused(name):
    with pytest.raises(ValueError, match="is not the label of a component"):
        is_variable(name)


def test_the_bundled_prices_have_only_described_labels():
    found = {p.component for name in bundled_names() for p in bundled_version(name).prices()}

    assert found - set(Label) == SCHEDULES_OWN


@pytest.mark.parametrize("name", DISTRIBUTION)
def test_each_bundled_throughput_table_is_labelled_as_variable(name):
    for table in bundled(name).file.charges.values():
        assert is_variable(table.component) == (table.kind == "throughput")


def test_the_bundled_schedules_use_every_kind_of_step():
    # So the comparison of bulk and single rating, which draws on them, meets every kind.
    used = {
        type(step)
        for schedule in map(bundled, DISTRIBUTION)
        for name in schedule.class_names
        if name not in schedule.file.not_rated
        for step in plan(schedule, terms_key(site(name)), Length(31, 365, 31))
    }

    assert used == set(get_args(Step))


def test_a_step_of_an_unknown_kind_stops_a_bill():
    with pytest.raises(AssertionError, match="unreachable"):
        lines((Decimal(1),), 1000, ())


def test_a_step_of_an_unknown_kind_stops_bulk_rating(monkeypatch):
    monkeypatch.setattr(bulk, "plan", lambda *_: (Decimal(1),))
    day = date(2018, 7, 1).toordinal()

    with pytest.raises(AssertionError, match="unreachable"):
        rate_many(bundled("jgn-2018-19"), HOUSEHOLD, Reads(*np.array([[day] * 4 + [1000]]).T))
