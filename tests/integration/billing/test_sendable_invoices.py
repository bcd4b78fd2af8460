"""An invoice cannot be changed, so a run must refuse whatever would make a wrong one."""

from datetime import date

import pytest
from pydantic import ValidationError
from sqlalchemy import delete, update

from haulage_billing.statements.invoices import ledger_rows, new_rows
from haulage_billing.statements.invoices.draft import draft_run
from haulage_billing.tables import invoice_parts, invoices
from haulage_billing.views.explain import explanation
from haulage_billing.views.summary import summarise
from haulage_contracts.imports import UndoAccountImport, source_of
from haulage_contracts.invoices import RunInvoices, pack_rows, unpack_rows
from haulage_contracts.manual_charges import RecordManualCharge, WithdrawManualCharge
from haulage_contracts.parties import Party, RecordParty, WithdrawParty
from haulage_contracts.submissions import ReadSubmitted
from haulage_runtime.faults import NotReady, Refusal
from tests.integration.billing.messages import AUGUST, DEARER, mirns, point, read, version

ONE, TWO = mirns(2)
END = "2018-12-31"
ABN = "51 824 753 556"  # The Australian Business Register's own example of its checksum.
NETWORK = RecordParty(
    kind="network",
    code="JGN",
    party=Party(
        legal_name="Example Networks Ltd",
        abn=ABN.replace(" ", ""),
        state="NSW",
        payment_business_days=12,
        bsb="012345",
        account_number="12345678",
    ),
)


def buyer(code="A", first_day=None, **details):
    return RecordParty(kind="retailer", code=code, first_day=first_day, party=Party(**details))


def manual(amount, reference="M1", **more):
    about = {"network": "jgn", "retailer": "A", "day": "2018-08-05", "reason": "Agreed"}
    return RecordManualCharge(**about | more, reference=reference, amount=amount)


@pytest.fixture(autouse=True)
def billed(accounts):
    accounts.settle(version(), point(ONE), point(TWO), read(ONE))


def preview(accounts):
    asked = RunInvoices(up_to=END, issued_on="2019-01-10")
    return accounts.ask(lambda database: draft_run(database, asked, accounts.billing.now))


@pytest.mark.parametrize(
    ("issued_on", "says"),
    [("1998-08-10", "before the last day billed"), ("2026-01-03", "more than a day after today")],
)
def test_a_date_of_issue_that_cannot_be_right_is_refused(accounts, issued_on, says):
    with pytest.raises(Refusal, match=says):
        accounts.invoice(END, issued_on)
    assert [each.number for each in accounts.invoice(END, "2026-01-02")] == ["JGN-000001"]


def test_a_run_waits_until_every_partition_has_finished_a_rebill(accounts):
    accounts.send(version(DEARER))
    accounts.step(0)
    with pytest.raises(NotReady, match="rebill"):
        accounts.invoice(END)
    accounts.rebill()
    assert accounts.invoice(END)[0].total_cents == accounts.net_cents


def test_a_run_is_refused_if_the_preview_that_it_confirms_has_changed(accounts):
    shown = preview(accounts).name
    accounts.send(read(TWO, ("2019-01-01", "2019-01-31")))  # It is after the run's last day.
    assert preview(accounts).name == shown

    accounts.send(read(TWO))
    with pytest.raises(Refusal, match="no longer what preview"):
        accounts.invoice(END, preview=shown)
    assert len(accounts.invoice(END, preview=preview(accounts).name)) == 1


def test_only_the_version_in_force_on_the_last_day_billed_names_the_supplier(accounts):
    other = ("Jemena Gas Networks (NSW) Ltd", "Somebody Else Ltd")
    accounts.settle(version(other, standing="rejected"), version(other, like="jgn-2015-16"))
    assert accounts.invoice(END)[0].supplier == "Jemena Gas Networks (NSW) Ltd"


def test_parties_give_the_names_the_bank_account_and_the_due_date(accounts):
    late = buyer(first_day="2019-02-01", legal_name="Renamed Pty Ltd")
    events = accounts.state(
        NETWORK,
        buyer(legal_name="Retail A", guarantee=5),
        late,
        RunInvoices(up_to=END, issued_on="2019-01-10"),
    )
    [invoice] = events[3].invoices

    assert (invoice.title, invoice.lacks, invoice.supplier_abn) == ("Tax invoice", (), ABN)
    assert (invoice.buyer.legal_name, invoice.seller.bsb) == ("Retail A", "012-345")
    assert invoice.due_on == date(2019, 1, 29)  # Twelve business days, over Australia Day.


def test_a_buyers_own_terms_outrank_the_networks(accounts):
    accounts.state(NETWORK, buyer(payment_business_days=1))
    assert accounts.invoice(END)[0].due_on == date(2019, 1, 11)


def test_an_abn_with_a_wrong_digit_is_refused():
    with pytest.raises(ValidationError, match="checksum"):
        Party(abn="51 824 753 557")


def test_from_a_thousand_dollars_a_document_that_cannot_name_its_buyer_is_no_tax_invoice(accounts):
    accounts.state(NETWORK, manual("819.39"))
    assert preview(accounts).invoices[0].title == "Tax invoice"  # It is for $999.99.

    accounts.state(manual("0.01", "M2"))
    draft = preview(accounts)
    assert draft.invoices[0].title == "Invoice"
    assert "lacks the buyer's name or ABN" in draft.warnings[0]


def test_a_mistyped_retailer_gets_no_invoice_once_any_is_registered_and_loses_nothing(accounts):
    accounts.send(point(TWO, retailer="AA"), read(TWO))
    accounts.state(buyer())
    assert "AA is left out, with $89.69" in "".join(preview(accounts).warnings)
    assert "Is it A?" in "".join(preview(accounts).warnings)
    assert [each.retailer for each in accounts.invoice(END)] == ["A"]

    accounts.state(buyer("AA"))
    assert [(e.retailer, e.total_cents) for e in accounts.invoice(END)] == [("AA", 8969)]

    accounts.state(WithdrawParty(kind="retailer", code="aa"))
    accounts.send(point(TWO).model_copy(update={"restore": True}))
    mended = [(each.retailer, each.total_cents) for each in accounts.invoice(END)]
    assert (mended, accounts.faults()) == ([("A", 8969), ("AA", -8969)], [])


def test_a_run_for_one_retailer_leaves_the_others_for_a_later_run(accounts):
    accounts.send(point(TWO, retailer="B"), read(TWO))
    assert [each.retailer for each in accounts.invoice(END, retailer="b")] == ["B"]
    assert accounts.invoice(END, network="vts") == []
    assert [each.retailer for each in accounts.invoice(END)] == ["A"]
    assert accounts.faults() == []


def test_a_document_with_new_supplies_and_adjustments_is_titled_as_both(accounts):
    accounts.state(NETWORK)
    [first] = accounts.invoice(END)
    accounts.send(read(ONE, energy_mj=100), read(TWO, AUGUST, energy_mj=100))
    [both] = accounts.invoice(END)
    accounts.send(read(ONE, energy_mj=200))
    [note] = accounts.invoice(END)

    assert both.total_cents < 0 < note.total_cents
    assert (both.title, note.title) == ("Tax invoice and adjustment note", "Adjustment note")
    [adjusted] = both.adjusts
    assert (adjusted.number, adjusted.why) == (first.number, ("a corrected read",))
    assert adjusted.amount_cents == both.adjustment_cents == both.total_cents - both.new_cents


def test_a_cancels_gst_is_the_negative_of_its_rows_even_from_the_first_release(accounts):
    many = mirns(10)
    accounts.send(*map(point, many), *map(read, many))
    [first] = accounts.invoice(END)
    released = first.model_copy(update={"parts": 0, "document": None, "gst_cents": 8969})
    accounts.ask(lambda db: db.execute(update(invoices).values(body=released.model_dump_json())))
    accounts.ask(lambda db: db.execute(delete(invoice_parts)))
    shares = [row.gst_cents for row in accounts.rows(released)]
    accounts.send(*(read(mirn, energy_mj=5) for mirn in many))

    [second] = accounts.invoice(END)

    assert sorted(shares) == [896] + [897] * 9
    assert [-row.gst_cents for row in accounts.rows(second) if row.indicator == "C"] == shares
    assert accounts.faults() == []


def test_an_invoices_rows_are_those_recorded_whatever_later_code_would_draw(accounts, monkeypatch):
    monkeypatch.setattr(ledger_rows, "ROWS_A_PART", 1)
    accounts.send(read(TWO))
    [invoice] = accounts.invoice(END)
    rows = accounts.rows(invoice)
    monkeypatch.setattr(new_rows, "gst_cents", lambda *_: 0)
    monkeypatch.setattr(ledger_rows, "transaction_id", lambda *_: "changed")

    accounts.rebuild()
    assert (invoice.parts, accounts.rows(invoice), accounts.faults()) == (2, rows, [])


def test_verify_finds_a_wrong_row_though_the_total_is_right(accounts):
    accounts.send(read(TWO))
    [invoice] = accounts.invoice(END)
    one, two = accounts.rows(invoice)
    moved = [r.model_copy(update={"amount_cents": 8969 + by}) for r, by in ((one, 1), (two, -1))]
    accounts.ask(lambda db: db.execute(update(invoice_parts).values(packed=pack_rows(moved))))

    [fault] = accounts.faults()
    assert "$89.70) where the ledger gives" in fault


def test_the_variable_part_does_not_depend_on_what_the_schedule_calls_it(accounts):
    before = preview(accounts).parts
    accounts.settle(
        version(("  individual-throughput:\n", "  individual-throughput:\n    component: gas\n"))
    )
    [row] = accounts.rows(accounts.invoice(END)[0])
    assert row.variable_cents == unpack_rows(before[0].packed)[0].variable_cents > 0


def test_a_row_has_the_highest_hour_of_its_days_and_of_the_year_so_far(accounts):
    def day(on, peak):
        return ReadSubmitted(mirn=TWO, first_day=on, last_day=on, hourly_mj=[peak] + [1] * 23)

    accounts.send(day("2018-07-01", 90), day("2018-08-01", 40))
    rows = [r for r in accounts.rows(accounts.invoice(END)[0]) if r.account == TWO]
    assert [(r.highest_hour_mj, r.highest_hour_of_year_mj) for r in rows] == [(90, 90), (40, 90)]


def test_a_manual_charge_is_a_ledger_entry_that_no_rebill_touches(accounts):
    accounts.state(manual("100.05", mirn=ONE), manual("-20", "M2", gst=False))
    accounts.settle(version(DEARER))
    [invoice] = accounts.invoice(END)

    rows = {row.order: row for row in accounts.rows(invoice)}
    assert (rows["M1"].gst_cents, rows["M2"].gst_cents, invoice.document) == (1001, 0, "both")
    explained = accounts.ask(lambda db: explanation(db, rows["M2"].charge, "A", None))
    assert (explained.amount, explained.manual.reason) == ("-20.00", "Agreed")
    now, then = (
        accounts.ask(lambda db, t=t: summarise(db, t)) for t in (None, accounts.billing.now)
    )
    assert now == then
    assert (invoice.total_cents, accounts.faults()) == (accounts.net_cents, [])


def test_a_manual_charges_reference_counts_once_and_it_can_be_taken_back(accounts):
    accounts.state(manual(100), manual(100))
    with pytest.raises(Refusal, match=r"already a charge of \$100.00"):
        accounts.state(manual(1000, "m1"))
    accounts.invoice(END)

    accounts.state(WithdrawManualCharge(network="jgn", reference="M1"))
    assert accounts.state(manual(100))[0].fate == "superseded"
    [credit] = accounts.invoice(END)
    assert (credit.total_cents, credit.gst_cents, accounts.faults()) == (-10_000, -1000, [])


def test_an_import_of_parties_and_charges_can_be_undone(accounts):
    before = preview(accounts).name
    accounts.state(buyer("OTHER"), manual(100), source=source_of("0000aaaa"))
    assert preview(accounts).invoices == []

    accounts.state(UndoAccountImport(import_id="0000aaaa"))
    assert preview(accounts).name == before
