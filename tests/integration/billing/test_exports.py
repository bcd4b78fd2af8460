"""The files of invoices that billing really issued. Expected amounts are model-computed."""

import csv
import io
from datetime import date, timedelta
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from fastapi import HTTPException
from pypdf import PdfReader

from haulage_billing.statements.invoices.export import export_invoice
from haulage_contracts.api.access import Caller
from haulage_contracts.manual_charges import RecordManualCharge, WithdrawManualCharge
from haulage_contracts.parties import Party, RecordMarketCode, RecordParty
from haulage_contracts.submissions import ReadSubmitted
from tests.integration.billing.messages import AUGUST, mirns, order, point, read, version

HOME, SITE = mirns(2)
END = "2018-12-31"
NETWORK = Party(
    legal_name="Example Gas Networks Ltd",
    abn="51 824 753 556",
    address="1 Pipeline Road, North Sydney NSW 2060",
    participant_id="EXNET",
    state="NSW",
    payment_business_days=10,
    interest_margin_percent=2,
    bsb="000-111",
    account_number="1234 5678",
)
BUYER = Party(
    legal_name="Example Energy Retail Pty Ltd",
    abn="53 004 085 616",
    address="Level 2, 20 Market Street, Melbourne VIC 3000",
    participant_id="EXRET",
)
PARTIES = (
    RecordParty(kind="network", code="jgn", party=NETWORK),
    RecordParty(kind="retailer", code="A", party=BUYER),
)


def interest(invoice, amount="4.78"):
    facts = {"network": "jgn", "retailer": "A", "day": END, "amount": amount, "gst": False}
    reason = f"Interest on {invoice.number}"
    return RecordManualCharge(reference="INT-1", reason=reason, interest_on=invoice.number, **facts)


def credit():
    facts = {"network": "jgn", "retailer": "A", "day": END, "amount": "-50", "mirn": HOME}
    return RecordManualCharge(reference="CR-1", reason="Late <reconnection> & call-out", **facts)


def exported(accounts, invoice, format, **options):
    async def download(database):
        caller = Caller.model_construct(retailer=None)
        response = await export_invoice(database, caller, invoice.number, format, **options)
        body = b"".join([part async for part in response.body_iterator])
        await response.background()
        return body

    return accounts.ask(download)


def printed(accounts):
    [invoice] = accounts.invoice(END)
    pages = PdfReader(io.BytesIO(exported(accounts, invoice, "pdf"))).pages
    return invoice, " ".join(word for page in pages for word in page.extract_text().split())


def lines(archive, name):
    text = ElementTree.fromstring(archive.read(f"JGN-000001-{name}-001.xml")).findtext(".//CSVData")
    return list(csv.DictReader(io.StringIO(text)))


def lacking(text, *wanted):
    return [each for each in wanted if each not in text]


@pytest.fixture(autouse=True)
def billed(accounts):
    accounts.settle(version(), point(HOME), read(HOME))


def test_a_tax_invoice_names_both_parties_and_says_when_and_how_to_pay(accounts):
    accounts.state(*PARTIES)

    _, text = printed(accounts)

    assert not lacking(
        text,
        f"{NETWORK.legal_name} ABN {NETWORK.abn} {NETWORK.address} Tax invoice",
        f"{BUYER.legal_name} ABN {BUYER.abn} {BUYER.address}",
        *("Date of issue 10 Jan 2019", "Due by 24 Jan 2019", "Total 89.69 8.97 98.66"),
        "BSB 000-111 Account number 1234 5678 Reference JGN-000001",
    )


def test_an_adjustment_note_names_the_invoice_adjusted_and_why_and_asks_for_nothing(accounts):
    accounts.state(*PARTIES)
    accounts.invoice(END)
    accounts.send(read(HOME, energy_mj=5000))

    note, text = printed(accounts)

    [why, *_] = note.adjusts[0].why
    assert not lacking(
        text.lower(), "adjustment note", f"jgn-000001 10 jan 2019 charges corrected: {why.lower()}"
    )
    assert "Credit to you" in text
    assert not [each for each in ("Tax invoice", "Due by", "BSB") if each in text]


def test_new_supplies_and_adjustments_show_their_gst_apart(accounts):
    accounts.state(*PARTIES)
    accounts.send(read(HOME, AUGUST))
    accounts.state(credit())

    _, text = printed(accounts)

    assert not lacking(
        text,
        "Tax invoice and adjustment note",
        "New charges 179.38 17.94 197.32 Adjustments to earlier charges −50.00 −5.00 −55.00",
        "Late <reconnection> & call-out",
    )


def test_interest_shows_no_gst_and_nor_does_its_cancel(accounts):
    [first] = accounts.invoice(END)
    accounts.send(read(HOME, AUGUST))
    accounts.state(interest(first))
    _, text = printed(accounts)
    accounts.state(WithdrawManualCharge(network="jgn", reference="INT-1"))
    _, cancelled = printed(accounts)

    assert not lacking(text, "services 89.69 8.97 98.66", "no GST 4.78 0.00 4.78", "4.78 No GST")
    assert not lacking(cancelled, "earlier charges −4.78 0.00 −4.78", "Cancelled: Interest on")
    assert "New charges" not in cancelled


def test_a_large_invoice_that_cannot_name_its_buyer_says_that_it_is_no_tax_invoice(accounts):
    accounts.send(point(SITE), read(SITE, energy_mj=900_000))

    _, text = printed(accounts)

    assert "This is not a tax invoice for GST. It lacks: the buyer's name or ABN" in text
    assert "Tax invoice" not in text


def test_an_issued_invoice_can_be_sent_once_its_ids_and_codes_have_been_given(accounts):
    demand = {"tariff_class": "DC-3", "cycle": "daily", "cd_gj": 950, "mhq_gj": 60}
    days = [date(2018, 7, 1) + timedelta(days=n) for n in range(62)]
    peaks = {date(2018, 7, 9): 55_000, date(2018, 8, 20): 41_000}
    hourly = [
        ReadSubmitted(
            mirn=SITE, first_day=day, last_day=day, hourly_mj=[peaks.get(day, 9)] + [1000] * 23
        )
        for day in days
    ]
    accounts.send(point(SITE, runs="double", **demand), *hourly, order(HOME, "2018-07-09"))
    accounts.state(credit())
    [invoice] = accounts.invoice(END)
    with pytest.raises(HTTPException, match=r"(?s)422.*no participant_id.*service special-read"):
        exported(accounts, invoice, "asexml")

    code = RecordMarketCode(network="jgn", kind="service", name="Special read", code="SRD")
    accounts.state(*PARTIES, code)
    archive = ZipFile(io.BytesIO(exported(accounts, invoice, "asexml")))

    assert [line["Distributor_ID"] for line in lines(archive, "tariff-v")] == ["EXNET"]
    hours = [(line["Max_MHQTY"], line["Max_MHQTP"]) for line in lines(archive, "tariff-d-dc-3")]
    assert hours == [("55000", "55000"), ("55000", "41000")]
    services = lines(archive, "excluded-services")
    assert [(s["Excluded_Services_Code"], s["Work_Request_Number"]) for s in services] == [
        ("SRD", "SO-1"),
        ("Manual", "CR-1"),
    ]
    assert {row.mhq_gj for row in accounts.rows(invoice) if row.kind == "demand"} == {60}


def test_interest_has_no_mirn_so_it_is_refused_unless_it_may_go_in_a_plain_file(accounts):
    accounts.state(*PARTIES)
    [first] = accounts.invoice(END)
    accounts.state(interest(first))
    [invoice] = accounts.invoice(END)

    with pytest.raises(HTTPException, match="Interest on JGN-000001"):
        exported(accounts, invoice, "asexml")
    archive = ZipFile(io.BytesIO(exported(accounts, invoice, "asexml", rest_as_csv=True)))
    assert b",4.78,0.00" in archive.read("JGN-000002-not-in-messages.csv")
    assert exported(accounts, invoice, "aemo").splitlines()[1].startswith(b",,JGN-000002")
