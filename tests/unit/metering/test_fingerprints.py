"""A later release must recognise what an earlier one recorded."""

import pytest
from pydantic import create_model

from haulage_contracts.submissions import Meter
from haulage_metering.points.fingerprints import of_cover, of_submission
from tests.unit.metering.office import Office, order, point, read, reading

JULY = ("2018-07-01", "2018-07-31")
SENT = [
    point(cd_gj="10.0"),
    read(*JULY, 5000),
    read(*JULY, volume=100, meter=Meter(pressure_factor=1, heating_value=40)),
    reading("2018-07-01", 1000),
    order("A1", "special-read", "2018-08-01"),
]


def widened(value, **given):
    """The same value in a later release, whose model has more optional fields."""
    model = create_model("Later", __base__=type(value), zone=(str | None, None), peak=(bool, False))
    return model(**dict(value), **given)


def test_submissions_keep_the_fingerprints_that_broke_ties_in_the_first_release():
    assert [of_submission(each) for each in SENT] == [
        1825277136159476413,
        5066769763540299628,
        -5421224587692248414,
        -251264857172350151,
        1892094162648510603,
    ]


@pytest.mark.parametrize("sent", [SENT[0], *SENT[2:]])
def test_a_new_optional_field_changes_no_submissions_fingerprint_until_it_is_set(sent):
    assert of_submission(widened(sent)) == of_submission(sent)
    assert of_submission(widened(sent, peak=True)) != of_submission(sent)


def test_a_new_optional_field_of_standing_data_changes_no_usages_fingerprint_until_it_is_set():
    [usage] = Office(*SENT[:2]).usages

    def later(**given):
        return of_cover(usage.model_copy(update={"standing": widened(usage.standing, **given)}))

    assert later() == of_cover(usage)
    assert of_cover(usage) not in (later(zone="A"), later(peak=True))
