from datetime import UTC, date, datetime

from haulage_billing.statements.invoices.deadlines import ChargedMonth, Invoiced, deadlines

OCTOBER = date(2013, 10, 31)
LONG_AFTER = date(2015, 1, 1)


def at(day):
    return datetime(2013, 11, day, tzinfo=UTC)


CHARGED = [
    ChargedMonth("SHIPA", "instalment", OCTOBER, at(1)),
    ChargedMonth("SHIPA", "withdrawal", OCTOBER, at(27)),
]


def due(invoiced, today):
    return [(e.what, e.due, e.overdue) for e in deadlines(CHARGED, invoiced, today)]


def test_invoices_are_due_on_the_12th_and_20th_business_days_in_melbourne():
    # Tuesday 5 November 2013 was Melbourne Cup day.
    assert due({}, LONG_AFTER) == [
        ("Injection invoices", date(2013, 11, 19), True),
        ("Withdrawal invoices", date(2013, 11, 29), True),
    ]


def test_an_invoice_meets_the_deadline_only_of_what_had_been_charged_to_its_shipper():
    invoiced = {"SHIPA": [Invoiced(OCTOBER, at(18))], "SHIPB": [Invoiced(OCTOBER, at(28))]}
    assert due(invoiced, LONG_AFTER) == [("Withdrawal invoices", date(2013, 11, 29), True)]


def test_the_next_month_is_listed_before_its_flows_arrive():
    assert due({"SHIPA": [Invoiced(OCTOBER, at(28))]}, date(2013, 12, 2)) == [
        ("Injection invoices", date(2013, 12, 17), False),
        ("Withdrawal invoices", date(2013, 12, 31), False),
    ]
