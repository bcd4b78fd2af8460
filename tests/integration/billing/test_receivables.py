"""Payments, interest and the journal, on an invoice of $1,100.00 that is due on 20 August 2018."""

import json

import pytest
from sqlalchemy import select, update

from haulage_billing.statements.receivables.tables import payments
from haulage_billing.tables import invoices
from haulage_contracts.flows import InterestSubmitted
from haulage_contracts.imports import UndoAccountImport, source_of
from haulage_contracts.manual_charges import WithdrawManualCharge
from haulage_contracts.receivables import (
    BillInterest,
    NameJournalAccount,
    RecordRate,
    RestorePayment,
    WithdrawPayment,
    WithdrawRate,
)
from haulage_runtime.faults import Refusal
from tests.integration.billing.messages import mirns, point, read, version, withdrawal
from tests.integration.billing.owing import RATES, TERMS, charge, journal_of, payment, statement_of

WORKED = payment("P1", 40_000), payment("P2", 70_000, "2018-09-19")
IMPORT, END = "0123456789ab", "2018-12-31"


@pytest.fixture(autouse=True)
def invoiced(accounts):
    accounts.settle(version())
    accounts.state(TERMS, charge("M1", "1000.00"))
    [invoice] = accounts.invoice("2018-07-31", "2018-08-06")
    assert str(invoice.due_on) == "2018-08-20"


def balance(accounts, **more):
    return statement_of(accounts, END, **more).balance


def outcomes(events):
    return [each.outcome[0] for each in events]


def nets(journal):
    return {each.account: each.net for each in journal.accounts if each.net != "0.00"}


def test_the_worked_interest_is_billed_once_and_bears_no_gst(accounts):
    accounts.state(*RATES, *WORKED)
    assert statement_of(accounts, "2018-09-30").interest == "4.78"

    billed = accounts.state(*(BillInterest(up_to=day) for day in ("2018-09-30", END, "2018-09-10")))
    [invoice] = accounts.invoice(END)

    assert outcomes(billed) == ["accepted", "duplicate", "duplicate"]
    assert (invoice.total_cents, invoice.gst_cents) == (478, 0)
    after = statement_of(accounts, "2019-01-10")
    assert (after.balance, after.interest) == ("4.78", "0.00")
    assert nets(journal_of(accounts, None, "2019-01-10"))["interest"] == "-4.78"
    assert accounts.faults() == []


def test_interest_billed_in_steps_is_rounded_as_if_billed_at_once(accounts):
    accounts.state(*RATES, *WORKED)
    accounts.state(*(BillInterest(up_to=f"2018-09-{day:02d}") for day in range(1, 21)))
    assert accounts.invoice(END)[0].total_cents == 478


def test_interest_is_returned_if_a_payment_turns_out_to_have_been_on_time(accounts):
    accounts.state(*RATES, WORKED[0], BillInterest(up_to="2018-09-19"), payment("P2", 70_000))
    assert statement_of(accounts, END).interest == "-4.78"
    [returned] = accounts.state(BillInterest(up_to=END))
    assert str(returned.charge.amount) == "-4.78"


def test_interest_that_was_withdrawn_can_be_billed_again(accounts):
    *_, first = accounts.state(*RATES, *WORKED, BillInterest(up_to=END))
    accounts.state(WithdrawManualCharge(network="jgn", reference=first.charge.reference))
    accounts.state(BillInterest(up_to=END))
    assert accounts.invoice(END)[0].total_cents == 478


@pytest.mark.parametrize(
    ("rates", "asked", "reason"),
    [
        (RATES[1:], {}, "no reference rate from 2018-08-21 to 2018-08-31"),
        (RATES, {"preview": "stale"}, r"has changed since that preview, and is now \$4.78"),
        (RATES, {"up_to": "2099-01-01"}, "has not come yet"),
        (RATES, {"retailer": "NOBODY"}, "no invoice names NOBODY"),
    ],
)
def test_interest_is_not_billed_on_a_guess(accounts, rates, asked, reason):
    accounts.state(*rates, *WORKED)
    with pytest.raises(Refusal, match=reason):
        accounts.state(BillInterest(**{"up_to": END} | asked))


def test_interest_billed_to_a_shipper_by_hand_is_not_billed_again(accounts):
    accounts.settle(version(like="vts-2013"), withdrawal("2013-07-01", 100_000))
    [invoice] = accounts.invoice("2013-07-31", "2013-08-05")
    cents, settled = invoice.total_cents + invoice.gst_cents, "2013-09-18"
    rate = RecordRate(network="vts", first_day="2013-01-01", percent=6)
    accounts.state(rate, payment("P", cents, settled, invoice.number))
    assert statement_of(accounts, END, "SHIPA").interest == "302.48"  # 46,002 x 8% x 30 / 365

    days = {"due_on": invoice.due_on, "settled_on": settled}
    basis = {"amount": "46002.00", "reference_percent": 6, **days}
    accounts.settle(InterestSubmitted(shipper="SHIPA", reference=invoice.number, basis=basis))
    assert statement_of(accounts, END, "SHIPA").interest == "0.00"


def test_a_reference_counts_once(accounts):
    events = accounts.state(payment("P1", 100), payment("p1", 100))
    assert outcomes(events + accounts.state(payment("P1", 100))) == ["accepted", *["duplicate"] * 2]
    with pytest.raises(Refusal, match=r"P1 is already 1\.00 for JGN-000001 on 2018-08-20"):
        accounts.state(payment("P1", 200))
    assert balance(accounts) == "1099.00"


def test_overpayments_refunds_and_reversals_all_show(accounts):
    accounts.state(
        payment("P1", 50_000),
        payment("P2", -50_000, "2018-08-22", reverses="P1"),
        payment("P3", 120_000, "2018-08-23"),
        payment("P4", -10_000, "2018-08-24"),
    )
    assert [(each.kind, each.balance) for each in statement_of(accounts, END).lines] == [
        *(("invoice", "1100.00"), ("payment", "600.00"), ("reversal", "1100.00")),
        *(("payment", "-100.00"), ("refund", "0.00")),
    ]


@pytest.mark.parametrize(
    ("sent", "reason"),
    [
        (payment("X", -100, reverses="NONE"), "no payment in effect"),
        (payment("X", -100, reverses="P1"), "R1 has already reversed P1"),
        (payment("X", -1, reverses="P2"), "its reversal is -1.00"),
        (payment("X", 100, "2081-08-20"), "has not come yet"),
        (WithdrawPayment(reference="P1"), "withdraw R1 first"),
        (WithdrawPayment(reference="NONE"), "no payment has the reference NONE"),
        (UndoAccountImport(import_id=IMPORT), "withdraw R1 first"),
    ],
)
def test_what_would_spoil_the_cash_is_refused(accounts, sent, reason):
    accounts.state(payment("P1", 100), payment("P2", 100), source=source_of(IMPORT))
    accounts.state(payment("R1", -100, reverses="P1"))
    with pytest.raises(Refusal, match=reason):
        accounts.state(sent)


def test_a_payment_for_an_unknown_invoice_is_kept_until_there_is_one(accounts):
    assert outcomes(accounts.state(payment("P1", 500, invoice="JGN-000002"))) == ["held"]
    assert nets(journal_of(accounts, "2018-08-20", END)) == {"cash": "5.00", "unmatched": "-5.00"}
    accounts.state(charge("M2", "10.00"))
    accounts.invoice("2018-07-31", "2018-09-01")
    assert balance(accounts) == "1106.00"


def test_a_wrong_payment_is_withdrawn_and_stays_so_until_it_is_restored(accounts):
    accounts.state(payment("P1", 100))
    before = accounts.billing.now
    accounts.state(WithdrawPayment(reference="P1"), payment("P1", 100))
    assert (balance(accounts), balance(accounts, as_at=before)) == ("1100.00", "1099.00")
    accounts.state(RestorePayment(reference="P1"))
    assert balance(accounts) == "1099.00"
    accounts.state(WithdrawPayment(reference="P1"), payment("P1", 1000))
    assert balance(accounts) == "1090.00"


def test_undoing_an_import_takes_back_only_what_it_recorded(accounts):
    wrong_rate = RATES[1].model_copy(update={"percent": RATES[1].percent * 10})
    accounts.state(*RATES, *WORKED)
    accounts.state(WORKED[0], payment("P3", 100), wrong_rate, source=source_of(IMPORT))

    [undone] = accounts.state(UndoAccountImport(import_id=IMPORT))

    found = statement_of(accounts, END)
    assert (undone.payments, undone.rates, found.balance, found.interest) == (1, 1, "0.00", "4.78")
    assert outcomes(accounts.state(payment("P3", 100), wrong_rate)) == ["duplicate"] * 2
    accounts.state(payment("P3", 100, restore=True))
    assert balance(accounts) == "-1.00"


def test_once_a_rate_is_withdrawn_the_one_before_it_runs_on(accounts):
    accounts.state(*RATES, *WORKED, WithdrawRate(network="jgn", first_day="2018-09-01"))
    assert statement_of(accounts, END).interest == "4.60"


def test_an_invoice_as_the_first_release_recorded_it_can_be_paid(accounts):
    body = json.loads(accounts.ask(lambda database: database.scalar(select(invoices.c.body))))
    later = ("document", "seller", "buyer", "adjusts", "interest_margin_percent", "due_on")
    old = json.dumps({name: value for name, value in body.items() if name not in later})
    accounts.ask(lambda database: database.execute(update(invoices).values(body=old)))
    accounts.state(*RATES, WORKED[0])
    found = statement_of(accounts, END)
    assert (found.balance, found.overdue, found.interest) == ("700.00", "0.00", "0.00")


def test_revenue_is_accrued_in_its_own_month_and_reversed_when_it_is_invoiced(accounts):
    [mirn] = mirns(1)
    accounts.send(point(mirn), read(mirn))
    accounts.invoice("2018-08-31", "2018-09-05")
    august = nets(journal_of(accounts, "2018-08-01", "2018-08-31"))
    september = nets(journal_of(accounts, "2018-09-01", "2018-09-30"))
    assert (august["revenue:VI-Coastal"], "revenue:Manual" in august) == ("-89.69", False)
    assert september == {"accrued-revenue": "-89.69", "gst": "-8.97", "receivables": "98.66"}


def test_an_account_can_be_renamed_but_not_invented(accounts):
    accounts.state(NameJournalAccount(account="Receivables", name="1-1200"))
    accounts.state(NameJournalAccount(account="revenue", name="4-1000"))
    names = [each.name for each in journal_of(accounts, None, END).lines]
    assert names == ["1-1200", "4-1000", "GST payable"]
    with pytest.raises(Refusal, match="no account debtors"):
        accounts.state(NameJournalAccount(account="debtors", name="1"))


def test_verify_finds_a_reversal_that_does_not_match(accounts):
    accounts.state(payment("P1", 100), payment("R1", -100, reverses="P1"))
    spoil = update(payments).filter_by(reference="P1").values(amount_cents=101)
    accounts.ask(lambda database: database.execute(spoil))
    assert accounts.faults() == ["the reversal R1 is not the opposite of a payment in effect"]
