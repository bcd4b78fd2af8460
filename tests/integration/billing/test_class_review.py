"""Which points their own reads put in another class. Expected amounts are model-computed."""

from datetime import date

import pytest

from haulage_billing.views.class_review import review_classes
from haulage_billing.views.queries import Selection
from haulage_contracts.periods import Period
from tests.integration.billing.messages import mirns, point, read, version

ONE, TWO = mirns(2)
MONTHS = [Period.month_of(date(2018 + n // 12, n % 12 + 1, 1)) for n in range(6, 18)]
BUSINESS = {"business_use": True, "load_shedding": True, "postcode": "2000"}
DEMAND = {"tariff_class": "DC-3", "cd_gj": 100, "mhq_gj": 5, "runs": "single"}


@pytest.fixture(autouse=True)
def priced(accounts):
    accounts.settle(version())


def year_of(mirn, gj_a_day, months=MONTHS):
    return [read(mirn, month, gj_a_day * 1000 * month.days) for month in months]


def review(accounts):
    return accounts.ask(lambda db: review_classes(db, Selection(), None, None)).items


def test_a_volume_point_over_ten_terajoules_is_listed_with_what_demand_would_have_cost(accounts):
    accounts.send(
        point(ONE, **BUSINESS), *year_of(ONE, 28), point(TWO, **BUSINESS), *year_of(TWO, 27)
    )

    [found] = review(accounts)

    assert (found.mirn, found.annual_gj, found.last_day) == (ONE, "10220.000", date(2019, 6, 30))
    assert "takes under 10 TJ a year (2.2(b)(ii))" in found.finding
    default = found.classes[0]
    assert default.tariff_class.startswith("DC-")
    assert "it assumes cd_gj 28.000" in default.remark

    stated = {
        "tariff_class": default.tariff_class,
        "cd_gj": 28,
        "mhq_gj": "1.167",
        "runs": "single",
    }
    accounts.send(point(ONE, **BUSINESS, **stated))
    assert review(accounts) == []
    billed = sum(row.amount_cents for row in accounts.standing() if row.account == ONE)
    assert f"{billed // 100}.{billed % 100:02}" == default.amount


def test_a_demand_point_that_has_shrunk_is_offered_the_volume_class(accounts):
    accounts.send(
        point(ONE, **DEMAND, region="Coastal"), *year_of(ONE, 10), point(TWO), *year_of(TWO, 10)
    )

    [found] = review(accounts)

    [volume] = found.classes
    billed = sum(row.amount_cents for row in accounts.standing() if row.account == TWO)
    assert (volume.tariff_class, volume.amount) == (
        "VI-Coastal",
        f"{billed // 100}.{billed % 100:02}",
    )


def test_a_large_point_that_has_not_said_whether_it_is_a_business_is_flagged(accounts):
    accounts.send(point(ONE), *year_of(ONE, 28))
    assert review(accounts)[0].finding.endswith("so it turns on its business_use")


@pytest.mark.parametrize("months", [MONTHS[:10], MONTHS[:5] + MONTHS[6:]])
def test_a_point_with_no_unbroken_year_is_not_reviewed(accounts, months):
    accounts.send(point(ONE, **BUSINESS), *year_of(ONE, 99, months))
    assert review(accounts) == []
