"""A form's mistakes are said in plain words, at the field and row where they were made."""

from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest

from haulage_console.pages.support.claim_form import as_typed, cost_rows, typed_notice
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.templates import fill
from haulage_contracts.variations import ExtendNotice
from haulage_runtime.faults import Refusal

CLAIM = {
    "defined_event": "jgn-2010/general",
    "occurred": "2011-09-01",
    "notified": "2011-10-04",
    "year-1": "2011-12",
    "amount-1": "$4,000,000",
}


def refusal_of(typed):
    with pytest.raises(Refusal) as refused:
        typed_notice(CLAIM | typed)
    return str(refused.value)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"amount-3": "5"}, "year-3: Fill this in"),
        ({"year-4": "2012-13"}, "amount-4: Fill this in"),
        ({"amount-1": "1.005"}, "amount-1: Use at most 2 decimal places"),
        ({"amount-1": "5%"}, "amount-1: give dollars, not a percentage"),
        ({"smoothed_revenue-1": "0"}, "smoothed_revenue-1: Give more than 0"),
        ({"year-5": "2011/2012", "amount-5": "1"}, "year-5: Row 1 has this year too"),
        ({"occurred": "2011-02-30"}, "occurred: Give a real day, such as 2019-07-01"),
        ({"occurred": "1911-02-03"}, "occurred: Give a day no earlier than 1990-01-01"),
        ({"final_notice": "2011-10-01"}, "final_notice: final notice, 2011-10-01, is before"),
        ({"at_event": "100"}, "at_final_decision: Fill this in"),
        ({"defined_event": "x"}, "defined_event: Choose an event"),
    ],
)
def test_a_mistake_names_its_own_field_and_row(typed, said):
    [line] = refusal_of(typed).splitlines()
    assert line.startswith(said)


def test_every_mistake_is_given_at_once():
    lines = refusal_of({"amount-1": "lots", "amount-3": "5", "notified": "soon"}).splitlines()
    assert [line.partition(":")[0] for line in lines] == ["amount-1", "year-3", "notified"]


def test_a_name_and_a_count_are_explained_without_patterns_or_types():
    typed = {"notice": "my notice", "revision": "1", "day": "2019-03-01", "business_days": "1.5"}
    with pytest.raises(Refusal) as refused:
        checked(ExtendNotice, typed)
    assert str(refused.value).splitlines() == [
        "notice: Use only letters, digits, dots and hyphens, with no spaces",
        "business_days: Give a whole number",
        "reason: Fill this in",
    ]


def test_a_recorded_notice_goes_back_into_its_form_unchanged():
    more = {"year-2": "2012-13", "amount-2": "0", "forecast-2": "on", "recovered-1": "7"}
    notice = typed_notice(CLAIM | more | {"at_event": "0", "at_final_decision": "9"})
    assert typed_notice(as_typed(notice)) == notice


def test_rows_are_added_five_at_a_time_up_to_the_most_that_a_claim_has():
    asked = [{}, {"rows": "5", "more": "rows"}, {"rows": "20", "more": "rows"}, {"rows": "x"}]
    assert [cost_rows(each) for each in asked] == [5, 10, 20, 5]


def test_a_page_shows_a_mistake_beside_its_field_and_links_to_it_by_its_label():
    typed = CLAIM | {"amount-3": "<b>", "notified": "soon"}
    visit = MagicMock(typed=typed, asked={}, as_at=None, path=[], choices={})
    visit.caller = SimpleNamespace(name="desk", role="operator", retailer=None)

    page = fill("lodge_claim", visit=visit, arrangements=[], rows=5, refusal=refusal_of(typed))

    assert '<a href="#field-year-3">Year, row 3</a>: Fill this in.' in page
    assert '<strong class="mistake" id="mistake-year-3">Fill this in.</strong>' in page
    assert 'name="notified" required id="field-notified" aria-invalid="true"' in page
    assert "<b>" not in page
