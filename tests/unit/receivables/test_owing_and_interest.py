"""What is owing, and its interest. Apart from the worked $4.78, amounts are model-computed."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

from haulage_billing.statements.receivables.rules.book import Book, Dispute, Document, Receipt
from haulage_billing.statements.receivables.rules.exposure import exposure
from haulage_billing.statements.receivables.rules.statement import receivables, statement

day = date.fromisoformat
RATES = {"jgn": [(day("2018-01-01"), Decimal(6)), (day("2018-09-01"), Decimal("6.5"))]}
FIRST = Document("I-1", day("2018-08-06"), day("2018-08-20"), 110_000, Decimal(2))


def paid(cents, on, invoice="I-1", value_day=None):
    return Receipt(invoice, day(on), cents, day(value_day or on))


def stated(on, documents=(FIRST,), receipts=(), disputes=(), rates=RATES):
    book = Book("jgn", "A", list(documents), list(receipts), list(disputes))
    return statement("A", [book], rates, day(on))


def owing(found):
    return [each.owing for each in found.invoices]


WORKED = paid(40_000, "2018-08-20"), paid(70_000, "2018-09-19")


@pytest.mark.parametrize(
    ("on", "expected"),
    [
        ("2018-08-05", ("0.00", "0.00", "0.00")),
        ("2018-08-20", ("700.00", "0.00", "0.00")),
        ("2018-08-21", ("700.00", "700.00", "0.15")),
        ("2018-09-19", ("0.00", "0.00", "4.78")),
        ("2019-06-30", ("0.00", "0.00", "4.78")),
    ],
)
def test_interest_runs_from_the_day_after_the_due_date_to_the_day_of_payment(on, expected):
    found = stated(on, receipts=WORKED)
    assert (found.balance, found.overdue, found.interest) == expected


def test_days_with_no_rate_are_named_and_left_out():
    found = stated("2018-09-30", receipts=WORKED, rates={"jgn": RATES["jgn"][1:]})
    assert found.interest == "3.10"
    assert "jgn has no reference rate from 2018-08-21 to 2018-08-31" in found.warnings[0]


def test_a_reversed_payment_stopped_no_interest_but_a_refunded_one_did():
    payment = paid(110_000, "2018-08-20")
    reversed_ = [payment, paid(-110_000, "2018-08-31", value_day="2018-08-20")]
    refunded = [payment, paid(-110_000, "2018-08-31")]
    assert stated("2018-08-31", receipts=reversed_).interest == "2.65"
    assert stated("2018-08-31", receipts=refunded).interest == "0.00"
    assert stated("2018-08-30", receipts=reversed_).balance == "0.00"


def test_a_credit_goes_to_the_invoice_that_it_adjusts_and_not_to_the_oldest():
    second = FIRST._replace(number="I-2", due_on=day("2018-09-20"))
    credit = Document("I-3", day("2018-09-10"), None, -10_000, adjusts=(("I-2", -10_000),))
    assert owing(stated("2018-09-10", [FIRST, second, credit])) == ["1100.00", "1000.00", "0.00"]


@pytest.mark.parametrize("payments", [{"I-1": 110_000, "I-2": 5000}, {"I-1": 115_000}])
def test_however_a_buyer_spreads_the_right_total_nothing_is_overdue(payments):
    both = Document("I-2", day("2018-08-10"), day("2018-08-24"), 5000, adjusts=(("I-1", -900),))
    receipts = [paid(cents, "2018-08-20", number) for number, cents in payments.items()]
    found = stated("2018-12-31", [FIRST, both], receipts)
    assert (owing(found), found.interest) == (["0.00", "0.00"], "0.00")


def test_a_credit_that_was_refunded_reduces_no_invoice():
    credit = Document("I-2", day("2018-08-10"), None, -10_000, adjusts=(("I-1", -10_000),))
    refund = paid(-10_000, "2018-08-12", "I-2")
    assert owing(stated("2018-08-31", [FIRST, credit], [refund])) == ["1100.00", "0.00"]


def test_a_disputed_line_bears_interest_only_once_the_network_has_won():
    dispute = Dispute("I-1", 70_000, day("2018-08-15"), day("2018-09-10"), payable=True)
    during, after = (stated(on, [FIRST], WORKED, [dispute]) for on in ("2018-09-09", "2018-09-30"))
    assert (during.disputed, during.undisputed_overdue, during.interest) == (
        "700.00",
        "0.00",
        "0.00",
    )
    assert (after.disputed, after.interest) == ("0.00", "4.78")


def test_a_line_that_the_retailer_won_bears_none_while_it_waits_for_its_credit():
    dispute = Dispute("I-1", 70_000, day("2018-08-15"), day("2018-09-10"))
    credit = Document("I-2", day("2018-10-01"), None, -70_000, adjusts=(("I-1", -70_000),))
    for on in ("2018-09-30", "2018-12-31"):
        assert stated(on, [FIRST, credit], WORKED[:1], [dispute]).interest == "0.00"


@pytest.mark.parametrize(
    ("days_late", "age"),
    [
        (0, "not_due"),
        (1, "days_1_to_30"),
        (30, "days_1_to_30"),
        (31, "days_31_to_60"),
        (60, "days_31_to_60"),
        (61, "days_61_to_90"),
        (90, "days_61_to_90"),
        (91, "over_90_days"),
    ],
)
def test_a_debt_is_aged_from_its_due_date(days_late, age):
    on = FIRST.due_on + timedelta(days_late)
    [aged] = receivables([Book("jgn", "A", [FIRST])], RATES, on, 0).items
    assert getattr(aged, age) == aged.balance == "1100.00"


def test_an_invoice_with_no_due_date_is_never_overdue_and_the_statement_says_so():
    found = stated("2020-01-01", [FIRST._replace(due_on=None)])
    assert (found.balance, found.overdue, found.interest) == ("1100.00", "0.00", "0.00")
    assert "no due date" in found.warnings[0]


@pytest.mark.parametrize("seed", range(30))
def test_interest_agrees_with_counting_day_by_day(seed):
    random = Random(seed)
    days = [FIRST.issued_on + timedelta(n) for n in range(90)]
    when = [random.choice(days) for _ in range(5)]
    receipts = [Receipt("I-1", each, random.randint(-20_000, 60_000), each) for each in when]
    exact = Fraction(0)
    for each in (each for each in days if each > FIRST.due_on):
        late = FIRST.total_cents - sum(r.amount_cents for r in receipts if r.day < each)
        exact += max(late, 0) * Fraction(80 if each.month == 8 else 85, 365_000)
    found = stated(days[-1].isoformat(), receipts=receipts)
    assert Decimal(found.interest) * 100 == int(exact + Fraction(1, 2))


def exposed(rating=None, guarantee=None, disputes=(), is_transmission=False):
    book = Book("vts", "A", [FIRST], disputes=list(disputes))
    support = {"rating": rating, "guarantee_cents": guarantee, "is_transmission": is_transmission}
    return exposure(book, day("2018-11-01"), uninvoiced_cents=10_000, **support)


def test_credit_support_is_a_rating_of_bbb_or_better_or_else_a_guarantee():
    ratings = "AA-", "a", "BBB", "Baa2", "BBB-", "Baa3", "BB+"
    assert [exposed(each).support for each in ratings] == ["rated"] * 4 + ["none"] * 3
    assert exposed(guarantee=120_000).support == "covered"
    short = exposed(guarantee=100_000)
    assert (short.support, short.uncovered, short.guarantee_limit) == ("short", "200.00", "275.00")


def test_the_vts_may_give_notice_only_for_what_is_overdue_and_not_in_dispute():
    found = exposed(is_transmission=True)  # 6 November 2018 was Melbourne Cup day.
    assert (found.suspend_from, found.cure_by) == (day("2018-11-08"), day("2018-11-13"))
    whole = Dispute("I-1", 110_000, day("2018-08-15"))
    assert exposed(disputes=[whole], is_transmission=True).suspend_from is None
    assert exposed().suspend_from is None
