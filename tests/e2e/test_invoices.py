"""A network's months: invoices through corrections, as the retailer receives and checks them."""

import csv
import io
from decimal import Decimal

import pytest
from pypdf import PdfReader

READS = "mirn,from,to,gj,type,calculated_at"
POINTS = (
    "mirn,network,retailer,from,tariff_class,cycle,cd_gj,mhq_gj,runs,meter_m3h\n"
    "5248000001,monthly,ALPHA,2018-07-01,VI-Coastal,monthly,,,,6\n"
    "5248000002,monthly,ALPHA,2018-07-01,VI-Country,monthly,,,,6\n"
    "5248000002,monthly,BETA,2018-07-20,VI-Country,monthly,,,,6\n"
    "5248000003,monthly,BETA,2018-07-01,DC-3,daily,400,30,single,\n"
)


def run(haulage, up_to, *options):
    issued = haulage.json("invoice", "run", "--up-to", up_to, "--issued-on", "2018-10-05", *options)
    return {each["retailer"]: each for each in issued if each["network"] == "monthly"}


def exported(haulage, invoice, format="csv"):
    text = haulage.run("invoice", "export", invoice["number"], "--format", format).out
    return list(csv.DictReader(io.StringIO(text)))


def send(haulage, *reads, day):
    haulage.load("reads", READS, *(f"{read},2018-{day}T00:00:00Z" for read in reads))


@pytest.fixture(scope="module")
def runs(haulage):
    haulage.approve("monthly")
    haulage.run("import", "points", haulage.file(POINTS))
    haulage.load("orders", "mirn,order,service,date", "5248000001,A1,special-read,2018-07-09")
    send(
        haulage,
        "5248000001,2018-07-01,2018-07-31,20,estimated",
        "5248000002,2018-07-01,2018-07-31,7.777,actual",
        "5248000001,2018-08-01,2018-08-31,3,estimated",
        *(f"5248000003,2018-07-{day:02d},2018-07-{day:02d},250,actual" for day in range(1, 32)),
        day="09-01",
    )
    found = {"preview": run(haulage, "2018-07-31", "--dry-run"), "july": run(haulage, "2018-07-31")}
    found["july rows"] = exported(haulage, found["july"]["ALPHA"])
    found["again"] = run(haulage, "2018-07-31")
    # July's estimate is corrected twice, and August's before it was ever invoiced.
    send(haulage, "5248000001,2018-07-01,2018-07-31,12,substituted", day="09-02")
    send(haulage, "5248000001,2018-07-01,2018-07-31,4,actual", day="09-03")
    send(haulage, "5248000001,2018-08-01,2018-08-31,3.5,actual", day="09-03")
    found["august"] = run(haulage, "2018-08-31")
    send(haulage, "5248000001,2018-08-01,2018-08-31,6,actual", day="09-04")
    found["earlier date"] = run(haulage, "2018-07-15")
    found["september"] = run(haulage, "2018-09-30")
    return found


def invoices(runs):
    return [each for month in ("july", "august", "september") for each in runs[month].values()]


def test_a_dry_run_shows_what_the_run_then_issues_and_a_second_run_issues_nothing(runs):
    assert runs["preview"] == runs["july"]
    assert runs["again"] == runs["earlier date"] == {}
    assert [each["number"] for each in invoices(runs)] == [f"MONTHLY-00000{n}" for n in range(1, 5)]


def test_invoices_add_up_to_the_ledger_through_corrections(haulage, runs):
    for retailer in ("ALPHA", "BETA"):
        bills = haulage.rows("bills", "--network", "monthly", "--retailer", retailer)
        invoiced = (each["total"] for each in invoices(runs) if each["retailer"] == retailer)
        assert sum(map(Decimal, invoiced)) == sum(Decimal(bill["amount"]) for bill in bills)


def test_an_invoices_rows_add_up_to_its_total_and_its_gst(haulage, runs):
    for invoice in invoices(runs):
        rows = exported(haulage, invoice)
        assert len(rows) == invoice["entries"]
        assert sum(Decimal(row["amount"]) for row in rows) == Decimal(invoice["total"])
        assert sum(Decimal(row["gst"]) for row in rows) == Decimal(invoice["gst"])


def test_a_rebill_cites_what_was_invoiced_and_skips_what_never_was(haulage, runs):
    cancel, rebill, new = exported(haulage, runs["august"]["ALPHA"], "aemo")
    assert [(r["Adjustment_Indicator"], r["Consumption_MJ"]) for r in (cancel, rebill, new)] == [
        ("C", "-20000"),
        ("R", "4000"),
        ("N", "3500"),
    ]
    [old] = [row for row in runs["july rows"] if row["gj"] == "20.000"]
    for row in (cancel, rebill):
        assert row["Old_Transaction_ID"] == old["transaction_id"]
        assert row["Old_Invoice_Number"] == "MONTHLY-000001"
    explained = haulage.json("explain", old["charge"])
    assert explained["invoice"] == "MONTHLY-000001"
    assert explained["cancelled_on_invoice"] == "MONTHLY-000003"


def test_an_issued_invoice_never_changes(haulage, runs):
    assert exported(haulage, runs["july"]["ALPHA"]) == runs["july rows"]


def test_a_net_credit_that_also_bills_new_supplies_is_titled_as_both(haulage, runs, tmp_path):
    note = runs["august"]["ALPHA"]
    assert Decimal(note["total"]) < 0 < Decimal(note["new"])
    haulage.run("invoice", "export", note["number"], "--output", tmp_path / "note.pdf")
    text = PdfReader(tmp_path / "note.pdf").pages[0].extract_text()
    assert "Tax invoice and adjustment note" in " ".join(text.split())
    assert note["number"] in text


def test_check_bill_finds_nothing_in_our_own_exports_and_finds_a_planted_error(haulage, runs):
    schedule = haulage.file(haulage.run("schedule", "export", "monthly").out, ".yaml")
    options = "--schedule", schedule, "--points", haulage.file(POINTS)
    texts = [
        haulage.run("invoice", "export", invoice["number"], "--format", format).out
        for invoice in invoices(runs)
        for format in ("aemo", "aemo-d")
    ]
    files = [haulage.file(text) for text in texts if len(text.splitlines()) > 1]
    assert haulage.rows("check-bill", *files, *options) == []
    wrong = haulage.file(texts[0].replace(",20000,", ",19000,"))
    assert len(haulage.rows("check-bill", wrong, *options, status=1)) == 1
