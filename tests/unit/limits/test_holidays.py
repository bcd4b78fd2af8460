from datetime import date

from haulage_rating.business_days import BusinessDays


def test_easter_monday_2011_was_kept_on_the_tuesday_in_new_south_wales():
    assert BusinessDays("NSW").after(date(2011, 4, 21), 1) == date(2011, 4, 27)
    assert BusinessDays("NSW").includes(date(2012, 4, 26))
