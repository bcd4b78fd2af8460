"""Shippers, from estimates to finals.

There is one transmission network, `vts`, and its year 2013 belongs to this file. So each stage of
the year is a fixture that follows the stage before, and keeps what it saw for its test to check.
Expected amounts are model-computed.
"""

import csv
import io
from datetime import UTC, datetime
from decimal import Decimal
from types import SimpleNamespace as Seen

import pytest

from haulage_rating import bundled_text
from tests.e2e.driving import CASES, outcomes_in

HEADER = "gas_day,shipper,direction,zone,mirn,tariff,gj,settlement,calculated_at"
LIKE_A_MIRN = "SHIPPER001"
THIS_YEAR = "--network", "vts", "--to", "2013-12-31"

stage = pytest.fixture(scope="module")


def counts(**some):
    return dict.fromkeys(("accepted", "duplicate", "held", "rejected"), 0) | some


def bills(haulage, shipper, *options):
    found = haulage.json("bills", "--shipper", shipper, *options)
    return {(bill["tariff_class"], bill["from"][:7]): bill["amount"] for bill in found}


def injection_charges(haulage, shipper):
    found = bills(haulage, shipper).items()
    return str(sum(Decimal(amount) for (kind, _), amount in found if kind != "Withdrawal"))


def invoice(haulage, up_to, issued_on):
    issued = haulage.json("invoice", "run", "--up-to", up_to, "--issued-on", issued_on)
    [number] = [i["number"] for i in issued if (i["network"], i["retailer"]) == ("vts", "SHIPA")]
    return haulage.json("invoice", "show", number)


def exported(haulage, invoice, format="csv"):
    return haulage.run("invoice", "export", invoice["number"], "--format", format)


def exported_rows(haulage, invoice):
    return list(csv.DictReader(io.StringIO(exported(haulage, invoice).out)))


def years_total(haulage):
    return sum(Decimal(bill["amount"]) for bill in haulage.json("bills", *THIS_YEAR))


def if_approved(haulage, version):
    with haulage.http() as http:
        asked = {"if_approved": version, "last_day": "2013-12-31"}
        return http.post("/v1/billing/replay", json=asked).json()


@stage
def estimates(haulage):
    seen = Seen(sent=outcomes_in(haulage.json("import", "flows", CASES / "flows.csv")))
    seen.shippers_holds = haulage.run("held", "--shipper", "SHIPA").out
    seen.holds, seen.impact = haulage.rows("held"), if_approved(haulage, "vts-2013")
    haulage.run("schedule", "approve", "vts-2013")
    seen.bills = bills(haulage, "SHIPA")
    seen.sent_again = outcomes_in(haulage.json("import", "flows", CASES / "flows.csv"))
    seen.matches = haulage.rows("explain", "SHIPA", "--matches")
    seen.explained = haulage.run("explain", "SHIPA").out
    return seen


def test_flows_are_held_until_the_schedule_is_approved(estimates):
    assert estimates.sent == counts(held=6)
    assert "no approved vts schedule covers" in estimates.shippers_holds
    assert "waits for flows up to 2013-09-30" in str(estimates.holds)
    assert estimates.impact["held"] == {"sites": 1, "replayed": "2522.93"}
    assert estimates.bills == {("Withdrawal", "2013-07"): "2522.93"}
    assert estimates.sent_again == counts(duplicate=6)


def test_explain_shows_which_injection_each_withdrawal_was_matched_to(estimates):
    matches = estimates.matches
    assert sorted((m["withdrawal_zone"], m["injection_zone"], m["gj"]) for m in matches) == [
        ("Geelong", "Longford", "1500.000"),
        ("Metro South East", "Longford", "3000.000"),
        ("North Hume", "Culcairn", "400.000"),
        ("North Hume", "Longford", "300.000"),
        ("Wodonga", "Culcairn", "600.000"),
    ]
    assert "$2,522.93" in estimates.explained


@pytest.mark.usefixtures("estimates")
def test_a_flow_that_the_schedule_has_no_place_for_is_rejected_with_its_reason(haulage):
    rows = ("Gelong,,D", ",39999999PC,D", "Maryvale,,V")
    lines = [HEADER, *(f"2013-07-02,SHIPA,withdrawal,{row},5,," for row in rows)]
    said = haulage.run("import", "flows", haulage.file("\n".join(lines)), status=1).err
    for reason in ("no withdrawal zone Gelong", "no meter 39999999PC", "Maryvale has no Tariff V"):
        assert reason in said


@stage
def finals(haulage, estimates):
    first = invoice(haulage, "2013-07-31", "2013-08-28")
    seen = Seen(first=first, estimated_at=datetime.now(UTC).isoformat())
    file = CASES.parents[1] / "docs" / "examples" / "flows-final.csv"
    seen.sent = outcomes_in(haulage.json("import", "flows", file))
    seen.second = invoice(haulage, "2013-07-31", "2014-01-20")
    return seen


def test_a_final_replaces_the_invoiced_estimate_and_the_net_is_the_adjustment(haulage, finals):
    first, second = finals.first, finals.second
    assert (first["total"], first["due_on"]) == ("2522.93", "2013-09-11")
    assert finals.sent == counts(accepted=6)
    assert (second["cancelled"], second["rebilled"]) == ("-2522.93", "2296.33")
    assert second["adjustments"] == [
        {"month": "2013-07-01", "tariff_class": "Withdrawal", "amount": "-226.60"}
    ]
    rows = exported_rows(haulage, second)
    assert [(r["indicator"], r["read_type"], r["old_invoice_number"]) for r in rows] == [
        ("C", "estimate", first["number"]),
        ("R", "final", first["number"]),
    ]
    assert ",2296.33," in exported(haulage, second, "aemo").out
    assert exported(haulage, second, "pdf").content.startswith(b"%PDF")
    then = bills(haulage, "SHIPA", "--as-at", finals.estimated_at)
    assert then == {("Withdrawal", "2013-07"): "2522.93"}
    assert "final flows recorded" in str(haulage.rows("history", "SHIPA"))


@stage
def late_error(haulage, finals):
    late = "2013-07-01,SHIPA,withdrawal,Geelong,,D,9000,final,2014-07-02T09:00+10:00"
    sent = haulage.load("flows", HEADER, late)
    return Seen(sent=sent, bills=bills(haulage, "SHIPA"), holds=haulage.rows("held"))


def test_an_error_found_after_twelve_months_is_reported_and_not_adjusted(late_error):
    assert late_error.sent == counts(held=1)
    assert late_error.bills == {("Withdrawal", "2013-07"): "2296.33"}
    assert [row["mirn"] for row in late_error.holds if row["cause"] == "out-of-time"] == ["SHIPA"]


@stage
def peak_days(haulage, late_error):
    agreed = "year,shipper,zone,gj,first_month", "2013,SHIPB,Longford,3650,7"
    seen = Seen(agreed=haulage.load("volumes", *agreed))
    ten_days = [f"2013-08-{n:02d},SHIPB,injection,,30000001PC,,100,," for n in range(1, 11)]
    last = f"2013-09-30,{LIKE_A_MIRN},injection,Longford,,,"
    haulage.load("flows", HEADER, *ten_days, f"{last}50,,")
    seen.bills = {shipper: bills(haulage, shipper) for shipper in ("SHIPB", LIKE_A_MIRN)}
    seen.before = injection_charges(haulage, "SHIPB")
    haulage.load("flows", HEADER, f"{last}500,final,")
    seen.after = [injection_charges(haulage, shipper) for shipper in ("SHIPB", LIKE_A_MIRN)]
    return seen


def test_a_late_final_that_moves_a_peak_day_rebills_every_shipper_affected(haulage, peak_days):
    assert peak_days.agreed == counts(accepted=1)
    assert peak_days.bills["SHIPB"]["Instalment", "2013-07"] == "756.52"
    # SHIPA's 1 July is the first peak day, which leaves nine for SHIPB at 2.4404 a GJ.
    assert (peak_days.before, peak_days.bills[LIKE_A_MIRN]) == ("2196.36", {})
    assert peak_days.after == ["1952.32", "1220.20"]
    assert haulage.json("explain", LIKE_A_MIRN)["account"] == f"{LIKE_A_MIRN}@VTS"


@stage
def assignment(haulage, peak_days):
    haulage.load("flows", HEADER, "2013-08-01,SHIPC,withdrawal,LaTrobe,,D,777,,")
    columns = "gas_day,shipper,assignee,zone,gj,received_on"
    sent = haulage.load("assignments", columns, "2013-08-01,SHIPB,SHIPC,Longford,100,2013-09-02")
    return Seen(sent=sent, charges=injection_charges(haulage, "SHIPB"))


def test_an_assignor_pays_the_matched_rate_and_never_sees_its_assignees_flows(haulage, assignment):
    assert (assignment.sent, assignment.charges) == (counts(accepted=1), "1752.03")

    token = haulage.run("token", "create", "shipb", "--role", "retailer", "--retailer", "SHIPB")
    asked = "explain", "SHIPB", "--on", "2013-11-01"
    as_staff, as_shipper = haulage.json(*asked), haulage.json(*asked, token=token.out.strip())
    assert "SHIPC" in str(as_staff["usage"])
    assert "SHIPC" not in str(as_shipper)
    assert as_shipper["matches"] == as_staff["matches"]


@stage
def dearer(haulage, assignment):
    seen = Seen(billed=years_total(haulage), same=haulage.json("replay", *THIS_YEAR))
    # September alone, which prices an instalment, and the true-ups of later months.
    text = bundled_text("vts-2013").replace("name: vts-2013", "name: vts-dearer")
    text = text.replace("rate: 2.4404", "rate: 3.4404").replace("y: 2013-07-01", "y: 2013-09-01")
    file = haulage.file(text.replace("y: 2013-12-31", "y: 2013-09-30"), ".yaml")
    seen.one = haulage.json("replay", "--schedule", file, "--shipper", LIKE_A_MIRN)
    version = haulage.run("schedule", "publish", file).out.strip()
    seen.impact = if_approved(haulage, version)
    haulage.run("schedule", "approve", version)
    seen.rebilled = years_total(haulage)
    return seen


def test_a_replay_prices_shippers_and_foretells_what_an_approval_rebills(dearer):
    same, one = dearer.same, dearer.one
    assert (same["billed"], same["difference"], same["sites"]) == (str(dearer.billed), "0.00", 4)
    assert (one["billed"], one["replayed"]) == ("1220.20", "1720.20")
    assert dearer.impact["difference"] == str(dearer.rebilled - dearer.billed) == "6200.00"


@stage
def interest(haulage, dearer):
    def bill(settled_on):
        days = "--due-on", "2013-09-11", "--settled-on", settled_on
        whose = "--bill", "--shipper", "SHIPA", "--reference", "late-1"
        figures = "--amount", "2522.93", "--reference-rate", "9.5"
        haulage.run("transmission", "interest", *figures, *days, *whose)

    haulage.run("invoice", "run", "--up-to", "2013-10-31", "--issued-on", "2013-11-18")
    bill("2013-10-11")
    bill("2013-10-11")
    seen = Seen(first=invoice(haulage, "2013-10-31", "2013-11-19"))
    bill("2013-10-21")
    seen.corrected = invoice(haulage, "2013-10-31", "2013-11-20")
    found = haulage.json("bills", "--shipper", "SHIPA")
    [seen.charge] = [each["charge"] for each in found if each["tariff_class"] == "Interest"]
    seen.replayed = haulage.json("replay", "--shipper", "SHIPA", "--class", "Interest")
    bill("2013-10-01")
    haulage.load("flows", HEADER, "2013-10-02,SHIPA,withdrawal,Metro North West,,D,1000,final,")
    seen.mixed = invoice(haulage, "2013-10-31", "2013-11-21")
    return seen


def test_interest_goes_on_the_next_invoice_and_a_correction_rebills_it(haulage, interest):
    first, corrected, mixed = interest.first, interest.corrected, interest.mixed
    assert (first["total"], first["gst"]) == ("23.85", "0.00")
    assert (corrected["cancelled"], corrected["rebilled"]) == ("-23.85", "31.80")
    shown = haulage.run("invoice", "show", corrected["number"]).out
    assert ["2013-10", "Interest", "7.95"] in [line.split() for line in shown.splitlines()]
    assert "on LATE-1, due 2013-09-11" in str(haulage.json("explain", interest.charge))
    assert (interest.replayed["billed"], interest.replayed["replayed"]) == ("31.80", "31.80")

    assert (mixed["total"], mixed["gst"]) == ("402.30", "41.82")
    shares = [(row["amount"], row["gst"]) for row in exported_rows(haulage, mixed)]
    assert sorted(shares) == [("-31.80", "0.00"), ("15.90", "0.00"), ("418.20", "41.82")]


@pytest.mark.usefixtures("interest")
def test_a_rebuild_decides_nothing_and_the_ledger_verifies(haulage):
    before = haulage.rows("bills", "--network", "vts", "--reversed"), haulage.rows("held")
    for service in ("metering", "billing"):
        haulage.run("rebuild", service)
    haulage.settle()
    assert (haulage.rows("bills", "--network", "vts", "--reversed"), haulage.rows("held")) == before
    haulage.run("verify")
