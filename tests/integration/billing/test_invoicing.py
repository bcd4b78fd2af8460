"""Which entries each run invoices, and how. Expected amounts are model-computed."""

from datetime import date

import pytest
from sqlalchemy import update

from haulage_billing.tables import invoices
from haulage_contracts.flows import InterestSubmitted
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.invoices import InvoicesIssued, RunInvoices
from haulage_runtime.faults import NotReady
from haulage_runtime.store.checkpoints import checkpoints
from tests.integration.billing.messages import (
    AUGUST,
    DEARER,
    DEARER_CENTS,
    JULY,
    WORKED_CENTS,
    mirns,
    order,
    point,
    read,
    version,
    withdrawal,
)

ONE, TWO = mirns(2)
[ELSEWHERE] = mirns(1, partition=1)
END = "2018-12-31"


@pytest.fixture(autouse=True)
def priced(accounts):
    accounts.settle(version(), point(ONE), point(TWO), point(ELSEWHERE))


def entries(accounts, invoice):
    return [(row.indicator, row.energy_mj) for row in accounts.rows(invoice)]


def test_each_retailer_gets_one_invoice_from_every_partition_numbered_in_turn(accounts):
    accounts.send(point(TWO, retailer="B"), read(ONE), read(TWO), read(ELSEWHERE))
    first = accounts.invoice(END)
    accounts.send(read(TWO, AUGUST))

    assert [(i.number, i.retailer, i.total_cents) for i in (*first, *accounts.invoice(END))] == [
        ("JGN-000001", "A", 2 * WORKED_CENTS),
        ("JGN-000002", "B", WORKED_CENTS),
        ("JGN-000003", "B", WORKED_CENTS),
    ]


def test_a_charge_waits_for_the_run_that_reaches_its_last_day_and_is_invoiced_once(accounts):
    accounts.send(read(ONE), read(ONE, AUGUST))

    assert accounts.invoice("2018-07-31") == []
    [july] = accounts.invoice("2018-09-01")
    assert accounts.invoice("2018-09-01") == []
    [august] = accounts.invoice("2018-09-02")
    assert [(str(i.first_day), str(i.last_day)) for i in (july, august)] == [JULY, AUGUST]


def test_two_requests_in_one_batch_issue_one_run(accounts):
    accounts.send(read(ONE))

    first, *_, last = accounts.state(RunInvoices(up_to=END), RunInvoices(up_to=END))

    assert (type(first), type(last)) == (InvoicesIssued, InputRepeated)
    assert first.invoices[0].issued_on == date(2026, 1, 1)


def test_a_charge_that_is_corrected_before_any_run_never_appears(accounts):
    accounts.send(read(ONE, energy_mj=5000))
    accounts.send(read(ONE))

    [invoice] = accounts.invoice(END)
    assert (entries(accounts, invoice), invoice.total_cents) == ([("N", 11_103)], WORKED_CENTS)


def test_a_rebill_cites_what_was_invoiced_and_skips_the_corrections_in_between(accounts):
    accounts.send(read(ONE))
    [first] = accounts.invoice(END)
    [old] = accounts.rows(first)
    accounts.send(read(ONE, energy_mj=9000))
    accounts.send(read(ONE, energy_mj=4000))

    [second] = accounts.invoice(END)

    assert entries(accounts, second) == [("C", -11_103), ("R", 4000)]
    cited = {(row.old_invoice_number, row.old_transaction_id) for row in accounts.rows(second)}
    assert cited == {(first.number, old.transaction_id)}
    assert (second.kind, second.cancel_cents) == ("adjustment-note", -WORKED_CENTS)
    assert accounts.rows(first) == [old]


def test_a_backdated_transfer_credits_one_retailer_and_is_new_to_the_other(accounts):
    accounts.send(read(ONE))
    accounts.invoice(END)
    accounts.send(point(ONE, retailer="B"))

    lost, gained = accounts.invoice(END)

    assert (lost.retailer, entries(accounts, lost)) == ("A", [("C", -11_103)])
    assert (gained.retailer, entries(accounts, gained)) == ("B", [("N", 11_103)])
    assert (lost.gst_cents, gained.gst_cents) == (-897, 897)


def test_a_fee_on_a_corrected_day_is_new_and_is_totalled_apart(accounts):
    accounts.send(read(ONE))
    accounts.invoice(END)
    accounts.send(read(ONE, energy_mj=4000), order(ONE, "2018-07-09"))

    [invoice] = accounts.invoice(END)

    assert entries(accounts, invoice) == [("C", -11_103), ("R", 4000), ("N", 0)]
    totalled = [(each.tariff_class, each.entries) for each in invoice.classes]
    assert totalled == [("Ancillary", 1), ("VI-Coastal", 2)]


def test_a_run_with_an_earlier_date_takes_a_correction_and_leaves_later_days_alone(accounts):
    accounts.send(read(ONE), read(ONE, AUGUST))
    accounts.invoice(END)
    accounts.send(read(ONE, JULY, 4000), read(ONE, AUGUST, 5000))

    [earlier], [later] = accounts.invoice(JULY[1]), accounts.invoice(END)

    assert entries(accounts, earlier) == [("C", -11_103), ("R", 4000)]
    assert entries(accounts, later) == [("C", -11_103), ("R", 5000)]


def test_a_set_aside_is_credited_and_its_replacement_is_a_rebill_of_the_first_invoice(accounts):
    accounts.send(read(ONE))
    [first] = accounts.invoice(END)
    accounts.settle(version(standing="set-aside"))
    [credit] = accounts.invoice(END)
    accounts.settle(version(DEARER))
    [again] = accounts.invoice(END)

    assert (credit.total_cents, entries(accounts, credit)) == (-WORKED_CENTS, [("C", -11_103)])
    [row] = accounts.rows(again)
    assert (row.indicator, row.amount_cents) == ("R", DEARER_CENTS)
    assert row.old_invoice_number == first.number


def test_each_rows_gst_is_rounded_by_itself_and_they_add_up_to_the_invoices(accounts):
    many = mirns(10)
    accounts.send(*map(point, many), *map(read, many))

    [invoice] = accounts.invoice(END)

    assert invoice.gst_cents == 8970
    assert [row.gst_cents for row in accounts.rows(invoice)] == [897] * 10


def test_a_shippers_final_is_an_adjustment_of_its_month_and_interest_bears_no_gst(accounts):
    accounts.settle(version(like="vts-2013"), withdrawal("2013-07-01", 1000))
    [first] = accounts.invoice("2013-07-31", issued_on="2013-08-28")
    days = {"due_on": "2013-09-11", "settled_on": "2013-10-11"}
    basis = {"amount": "2522.93", **days, "reference_percent": "9.5"}
    interest = InterestSubmitted(shipper="SHIPA", reference="LATE-1", basis=basis)
    accounts.send(withdrawal("2013-07-01", 1500, "final"), interest)

    [second] = accounts.invoice("2013-10-31", issued_on="2013-11-18")

    assert (first.number, first.total_cents) == ("VTS-000001", 41_820)
    assert first.due_on == date(2013, 9, 11)
    adjusted = [(each.month, each.amount_cents) for each in second.adjustments]
    assert adjusted == [(date(2013, 7, 1), 20_910)]
    assert (second.total_cents, second.untaxed_cents, second.gst_cents) == (23_295, 2385, 2091)


def test_a_rebuild_gives_every_invoice_the_same_rows(accounts):
    accounts.send(read(ONE), read(ELSEWHERE))
    issued = accounts.invoice(END)
    accounts.settle(read(ONE, energy_mj=4000), version(DEARER))
    issued += accounts.invoice(END)
    before = [accounts.rows(each) for each in issued]

    accounts.rebuild()

    assert [accounts.rows(each) for each in issued] == before
    assert [len(rows) for rows in before] == [2, 4]
    assert sum(each.total_cents for each in issued) == accounts.net_cents
    assert accounts.faults() == []


@pytest.mark.parametrize("behind", [{"whole": False}, {"sequence": 0}])
def test_a_run_waits_while_the_ledger_is_behind_its_log(accounts, behind):
    accounts.send(read(ONE))
    accounts.invoice(END)
    change = update(checkpoints).filter_by(topic="billing.events", partition=0).values(behind)
    accounts.ask(lambda database: database.execute(change))

    with pytest.raises(NotReady, match="waiting for the ledger"):
        accounts.invoice(END)


def test_verify_names_an_invoice_that_is_not_the_sum_of_its_entries(accounts):
    accounts.send(read(ONE))
    [invoice] = accounts.invoice(END)
    wrong = invoice.model_copy(update={"total_cents": 100}).model_dump_json()
    accounts.ask(lambda database: database.execute(update(invoices).values(body=wrong)))

    assert accounts.faults() == ["invoice JGN-000001 is for $1.00, but its entries come to $89.69"]
