"""Disputes, decided and folded on the real tables."""

from datetime import date

import pytest
from sqlalchemy import delete, select, update

from haulage_billing.statements.disputes.queries import disputed_spans, load_disputes
from haulage_billing.statements.disputes.tables import disputes
from haulage_billing.tables import invoice_parts, invoices
from haulage_contracts.disputes import DisputeLine, ReopenDispute, ResolveDispute, WithdrawDispute
from haulage_contracts.imports import UndoAccountImport, source_of
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.manual_charges import RecordManualCharge
from haulage_runtime.faults import Refusal
from tests.integration.billing.messages import mirns, point, read, version, withdrawal

MINE, THEIRS = mirns(2)
FIRST = "D-000001"
WITH_GST = 9866


@pytest.fixture
def lines(accounts):
    """The one line of each of two retailers, invoiced on 10 August."""
    accounts.settle(version(), point(MINE), point(THEIRS, retailer="B"), read(MINE), read(THEIRS))
    issued = accounts.invoice("2018-08-01", "2018-08-10")
    return {each.retailer: line_of(accounts, each) for each in issued}


def line_of(accounts, invoice, place=0):
    row = accounts.rows(invoice)[place]
    return {"invoice": invoice.number, "transaction_id": row.transaction_id}


def dispute(line, **facts):
    return DisputeLine(**{"reason": "QDFG", "disputed_on": "2018-08-15"} | line | facts)


def resolve(winner, **facts):
    return ResolveDispute(**{"dispute": FIRST, "resolved_on": "2018-09-01"} | facts, winner=winner)


def states(accounts):
    return [each.state for each in accounts.ask(load_disputes)]


def spans(accounts, as_at=None):
    return [span[1:] for span in accounts.ask(lambda database: disputed_spans(database, as_at))]


def correct(accounts):
    accounts.settle(read(MINE, energy_mj=5000))
    return accounts.invoice("2018-08-01", "2018-09-10")[0]


def test_a_dispute_is_of_the_whole_line_whatever_amount_it_gives(accounts, lines):
    [raised] = accounts.state(dispute(lines["A"], amount="5.00", mirn=THEIRS))

    assert raised.outcome == (
        "accepted",
        f"the line is for {MINE}, not {THEIRS}; "
        "a dispute is of the whole line, which is $89.69 and not $5.00",
    )
    assert raised.dispute.retailer == "A"
    assert spans(accounts) == [(WITH_GST, date(2018, 8, 15), None, None)]


def test_a_dispute_of_an_unknown_line_is_kept_and_withholds_nothing(accounts, lines):
    no_line, no_invoice = accounts.state(
        dispute(lines["A"], transaction_id="X"), dispute(lines["A"], invoice="NONE")
    )

    assert "has no line X" in no_line.dispute.warning
    assert "there is no invoice NONE" in no_invoice.dispute.warning
    assert (states(accounts), spans(accounts)) == (["open", "open"], [])
    with pytest.raises(Refusal, match="cannot be upheld"):
        accounts.state(resolve("retailer"))
    assert accounts.state(resolve("network"))[0].dispute.resolution.agreed_cents == 0


def test_another_retailers_line_gets_the_answer_of_one_that_does_not_exist(accounts, lines):
    probe = dispute(lines["B"], retailer="A", amount="1.00", comment="Is it there?")
    accounts.state(dispute(lines["B"]))
    [exists] = accounts.state(probe)
    assert len(spans(accounts)) == 1
    with pytest.raises(Refusal, match=f"there is no dispute {FIRST}"):
        accounts.state(WithdrawDispute(dispute=FIRST, retailer="A"))

    accounts.empty()
    accounts.state(dispute(lines["A"]))

    assert accounts.state(probe) == [exists]


def test_a_dispute_sent_again_counts_once_even_after_it_is_resolved(accounts, lines):
    asked = dispute(lines["A"])
    assert type(accounts.state(asked, asked)[1]) is InputRepeated
    with pytest.raises(Refusal, match=f"already in dispute, as {FIRST}"):
        accounts.state(dispute(lines["A"], reason="RDFG"))
    accounts.state(resolve("network"))

    again = accounts.state(asked, dispute(lines["A"], disputed_on=None))

    assert all("which was declined" in each.reason for each in again)
    assert states(accounts) == ["declined"]


def test_a_line_may_be_disputed_again_but_its_days_in_dispute_never_overlap(accounts, lines):
    accounts.state(dispute(lines["A"]), resolve("network"))
    with pytest.raises(Refusal, match="ended on 2018-09-01"):
        accounts.state(dispute(lines["A"], comment="Still wrong", disputed_on="2018-08-31"))

    accounts.state(dispute(lines["A"], comment="Still wrong", disputed_on="2018-09-01"))

    assert spans(accounts) == [
        (WITH_GST, date(2018, 8, 15), date(2018, 8, 31), "declined"),
        (WITH_GST, date(2018, 9, 1), None, None),
    ]
    with pytest.raises(Refusal, match="disputed again, as D-000002"):
        accounts.state(ReopenDispute(dispute=FIRST))


@pytest.mark.parametrize(
    ("asked", "agreed"),
    [
        (resolve("network"), (8969, 897)),
        (resolve("retailer"), (0, 0)),
        (resolve("retailer", agreed="40.15"), (4015, 402)),
    ],
)
def test_the_agreed_amount_is_what_is_due_for_the_line(accounts, lines, asked, agreed):
    resolution = accounts.state(dispute(lines["A"]), asked)[1].dispute.resolution

    assert (resolution.agreed_cents, resolution.agreed_gst_cents) == agreed
    assert resolution.adjustment_due_on is None
    assert type(accounts.state(asked)[0]) is InputRepeated


@pytest.mark.parametrize(
    ("asked", "reason"),
    [
        (resolve("network", resolved_on="2018-08-14"), "before the line was disputed"),
        (resolve("network", resolved_on="2081-09-01"), "has not come yet"),
        (resolve("network", agreed="1.00"), "the whole line is due"),
        (resolve("retailer", agreed="-49.54"), "not the credit"),
        (resolve("retailer", dispute="D-9"), "there is no dispute D-9"),
    ],
)
def test_a_resolution_that_cannot_be_right_is_refused(accounts, lines, asked, reason):
    accounts.state(dispute(lines["A"]))
    with pytest.raises(Refusal, match=reason):
        accounts.state(asked)


@pytest.mark.parametrize(("day", "reason"), [("2018-08-09", "was issued"), ("2081-08-15", "come")])
def test_a_dispute_falls_between_its_invoice_and_today(accounts, lines, day, reason):
    with pytest.raises(Refusal, match=reason):
        accounts.state(dispute(lines["A"], disputed_on=day))


def test_the_invoice_that_cancels_a_line_ends_its_dispute_and_no_other(accounts, lines):
    accounts.state(dispute(lines["A"]), dispute(lines["B"]))
    before = accounts.billing.now

    adjustment = correct(accounts)

    assert states(accounts) == ["cancelled", "open"]
    assert spans(accounts)[0] == (WITH_GST, date(2018, 8, 15), date(2018, 9, 9), "cancelled")
    assert spans(accounts, before)[0] == (WITH_GST, date(2018, 8, 15), None, None)
    with pytest.raises(Refusal, match=f"ended when {adjustment.number} cancelled"):
        accounts.state(resolve("network"))
    accounts.state(dispute(line_of(accounts, adjustment, 1), disputed_on="2018-09-11"))
    assert states(accounts) == ["cancelled", "open", "open"]


def test_a_dispute_of_a_line_that_was_already_cancelled_ends_at_once(accounts, lines):
    adjustment = correct(accounts)

    [raised] = accounts.state(dispute(lines["A"], disputed_on="2018-09-20"))

    assert (raised.dispute.state, raised.dispute.cancel.invoice) == ("cancelled", adjustment.number)


def test_an_upheld_dispute_stays_upheld_and_names_the_invoice_that_cancels_it(accounts, lines):
    accounts.state(dispute(lines["A"]), resolve("retailer"))
    adjustment = correct(accounts)

    [found] = accounts.ask(load_disputes)

    assert (found.state, found.cancel.invoice) == ("upheld", adjustment.number)


def test_a_resolution_and_then_its_dispute_can_be_taken_back(accounts, lines):
    accounts.state(dispute(lines["A"]), resolve("retailer"))
    with pytest.raises(Refusal, match="reopen it first"):
        accounts.state(WithdrawDispute(dispute=FIRST))

    accounts.state(ReopenDispute(dispute=FIRST))
    assert states(accounts) == ["open"]
    accounts.state(WithdrawDispute(dispute=FIRST, retailer="A"))
    assert spans(accounts) == []
    assert accounts.state(dispute(lines["A"]))[0].dispute.number == "D-000002"

    def table():
        query = select(*disputes.primary_key, disputes.c.body, disputes.c.ended_sequence)
        return sorted(accounts.ask(lambda database: database.execute(query)))

    before = table()
    accounts.rebuild()
    assert table() == before


def test_undoing_an_import_withdraws_its_disputes_alone(accounts, lines):
    accounts.state(dispute(lines["A"]), source=source_of("abcdef12"))
    accounts.state(dispute(lines["B"]), resolve("retailer"))

    accounts.state(UndoAccountImport(import_id="abcdef12"))

    assert [each.retailer for each in accounts.ask(load_disputes)] == ["B"]


def test_a_line_whose_invoice_recorded_no_rows_is_disputed_and_cancelled(accounts):
    accounts.settle(version(), point(MINE), read(MINE))
    [issued] = accounts.invoice("2018-08-01", "2018-08-10")
    released = issued.model_copy(update={"parts": 0, "document": None})
    accounts.ask(lambda db: db.execute(update(invoices).values(body=released.model_dump_json())))
    accounts.ask(lambda db: db.execute(delete(invoice_parts)))

    accounts.state(dispute(line_of(accounts, released)))
    correct(accounts)

    assert spans(accounts) == [(WITH_GST, date(2018, 8, 15), date(2018, 9, 9), "cancelled")]


def test_a_manual_charge_without_gst_is_agreed_without_gst(accounts):
    about = {"reference": "Dig-1", "network": "jgn", "retailer": "A", "day": "2018-07-09"}
    accounts.settle(version())
    accounts.state(RecordManualCharge(**about, amount="500.00", reason="Damage", gst=False))
    [invoice] = accounts.invoice("2018-08-01", "2018-08-10")

    accounts.state(dispute(line_of(accounts, invoice)))
    [resolved] = accounts.state(resolve("retailer", agreed="200.00"))

    assert spans(accounts)[0][0] == 50_000
    assert resolved.dispute.resolution.agreed_gst_cents == 0


def test_a_shipper_that_wins_is_owed_its_adjustment_note_in_28_days(accounts):
    accounts.settle(version(like="vts-2013"), withdrawal("2013-07-02", 1000))
    [invoice] = accounts.invoice("2013-07-31", "2018-08-10")

    _, resolved = accounts.state(dispute(line_of(accounts, invoice)), resolve("retailer"))

    assert resolved.dispute.resolution.adjustment_due_on == date(2018, 9, 29)
