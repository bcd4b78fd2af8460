"""The worked quotes, whose answers were model-computed apart from the product."""

import csv
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

import pytest

from haulage_billing.ledger.audit import check_lines
from haulage_contracts.ledger import Charge
from haulage_contracts.standing import Terms
from haulage_contracts.values import dollars
from haulage_rating import Metered, bundled, quote
from tests.unit.rating.examples import days

CASES = Path(__file__).parents[2] / "cases"


def rows(name):
    with (CASES / name).open(newline="") as file:
        return list(csv.DictReader(file))


EXPECTED_LINES = defaultdict(list)
for line in rows("quote_lines.csv"):
    EXPECTED_LINES[line["id"]].append((line["segment_from"], line["amount"]))


@pytest.mark.parametrize(
    "case", rows("quotes.csv"), ids=lambda case: "{id}-{schedule}-{tariff_class}".format(**case)
)
def test_a_worked_quote_comes_out_to_the_cent_line_by_line(case):
    terms = Terms(**{fact: case[fact] for fact in Terms.model_fields if case.get(fact)})
    metered = Metered(days(case["from"], case["to"]), int(Decimal(case["gj"]) * 1000))

    segments = quote(bundled(case["schedule"]), terms, metered)

    assert dollars(sum(segment.amount_cents for segment in segments)) == case["expected_amount"]
    assert sorted(shown_as_in_the_cases(segments)) == sorted(EXPECTED_LINES[case["id"]])
    stored = Charge.model_construct(
        segments=segments, amount_cents=Decimal(case["expected_amount"]) * 100
    )
    assert check_lines(stored) is None


def shown_as_in_the_cases(segments):
    """The cases show a metering charge and its top-up as one line."""
    for segment in segments:
        cents = defaultdict(int)
        for line in segment.lines:
            cents["metering" if line.component == "metering" else line.price] += line.amount_cents
        yield from ((str(segment.first_day), dollars(amount)) for amount in cents.values())
