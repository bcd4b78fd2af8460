import pytest

from haulage_rating import ScheduleError, bundled_text, load_version


@pytest.mark.parametrize(
    ("written", "example"),
    [("1/07/2018", "2018-07-01"), ("01-07-2018", "2018-07-01"), ("1 July 2018", "2018-07-31")],
)
def test_a_day_first_date_in_a_schedule_is_answered_with_the_form_wanted(written, example):
    text = bundled_text("jgn-2018-19").replace("first_day: 2018-07-01", f"first_day: {written}")
    with pytest.raises(ScheduleError, match=f"first_day: .*year-month-day, such as {example}"):
        load_version(text, "mine.yaml")
