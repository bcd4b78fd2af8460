import io
from datetime import date
from decimal import Decimal

from pypdf import PdfReader

from haulage_contracts.invoices import AdjustedInvoice, Identity
from haulage_files.exports.pdf import MAX_ITEMISED_ROWS
from tests.unit.files.invoicing import (
    AUGUST,
    altered,
    cancel,
    charge,
    exported,
    fee,
    manual,
    rebill,
)
from tests.unit.files.reading import parsed

OLD = altered(charge("5500000278", mj=28_000), transaction_id="T1")
SITE = charge(
    "5600000278", AUGUST, 21_400_000, tariff_class="DC-3", cd_gj=950, mhq_gj=60, runs="double"
)
ROWS = [
    altered(cancel(OLD, "JGN-000000"), transaction_id="T2"),
    altered(rebill(charge("5500000278", mj=12_800)), read_type="estimated"),
    altered(SITE, transaction_id="T4"),
    fee("5500003074", "disconnection"),
]


def table(format, rows=ROWS, **changes):
    return parsed(exported(format, rows, **changes).decode())


def pages(rows=ROWS, **changes):
    reader = PdfReader(io.BytesIO(exported("pdf", rows, **changes)))
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def test_a_tariff_v_cancel_negates_the_charge_and_cites_it():
    header, first, *_ = exported("aemo", ROWS).decode().split("\r\n")
    assert header == (
        "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,Old_Transaction_ID,Old_Invoice_Number,"
        "Transaction_Date,Adjustment_Indicator,Period,Billing_Days,Variable_Peak,"
        "Variable_Off_Peak,Fixed_Charge,Total,GST_Amount,Type_of_Read,Consumption_MJ,"
        "Current_Read_Date,Previous_Read_Date,Distributor_ID,Network_Tariff_Code"
    )
    assert first == (
        "5500000278,4,JGN-000001,T2,T1,JGN-000000,2018-11-02,C,201810,91,0.00,-218.24,-12.76,"
        "-231.00,-23.10,A,-28000,2018-10-09,2018-07-10,JGN,VI-Coastal"
    )


def test_tariff_d_has_the_demand_rows_with_their_demand_in_mj():
    assert exported("aemo-d", ROWS).decode().split("\r\n")[1:] == [
        "5600000278,2,JGN-000001,T4,,,2018-11-02,N,201808,0,0,950000,21400.000,21267.61,2126.76,"
        "JGN,DC-3",
        "",
    ]


def test_a_fee_bills_no_days_and_names_its_service():
    row = table("aemo")[-1]
    assert (row["Billing_Days"], row["Network_Tariff_Code"]) == ("0", "disconnection")


def test_the_two_market_files_add_up_to_the_plain_one():
    market = [(row["Total"], row["GST_Amount"]) for row in table("aemo")]
    market += [(row["Charge_TP"], row["GST_Amount"]) for row in table("aemo-d")]
    plain = [(row["amount"], row["gst"]) for row in table("csv")]
    assert sorted(market) == sorted(plain)
    assert sum(Decimal(amount) for amount, _ in plain) == Decimal("21315.33")


def test_a_name_that_begins_like_a_formula_stays_text():
    assert table("csv", retailer="=HYPERLINK(A1)")[0]["retailer"] == "'=HYPERLINK(A1)"


def test_a_tax_invoice_has_what_the_retailer_needs_to_pay_and_claim_gst():
    text = " ".join(pages())
    for wanted in (
        *("Tax invoice", "Example Gas Networks Ltd", "ABN 11 222 333 444", "RETAILA", "2 Nov 2018"),
        *("Amount payable, including GST $23,446.86", "Due by 16 Nov 2018", "GST at 10% 2,131.53"),
        *("Cancel JGN-000000", "Rebill estimated read", "disconnection"),
    ):
        assert wanted in text


def test_a_net_credit_is_an_adjustment_note_with_a_reason_and_nothing_due():
    (text,) = pages(ROWS[:2])
    assert "Adjustment note" in text
    assert "Credit to you, including GST $112.51" in text
    assert "Reason for adjustments" in text
    assert "Due by" not in text


def test_names_keep_their_letters_and_are_never_markup():
    text = pages(supplier="Ngā Łódź Газ <b>&", retailer="東京ガス 한국")[0]
    assert "Ngā Łódź Газ <b>&" in text
    assert "東京ガス HanGug" in text


def test_the_longest_names_fit():
    rows = [altered(OLD, kind="transmission", account="W" * 100, tariff_class="M" * 100)]
    text = "".join(pages(rows, supplier="S" * 100, retailer="R" * 100)).replace(" ", "")
    assert all(letter * 100 in text for letter in "WMSR")


def test_the_longest_addresses_and_reasons_fit_a_document_of_many_adjustments():
    party = Identity(
        legal_name="N" * 300, address="W" * 300, bsb="000-111", account_number="9" * 20
    )
    why = ["M" * 500] * 5
    earlier = AdjustedInvoice(
        number="JGN-000000", issued_on=date(2018, 9, 3), amount_cents=1, gst_cents=0, why=why
    )
    parties = {"supplier": party.legal_name, "seller": party, "buyer": party}
    rows = [OLD, manual("RETAILA", 100, "Q" * 300)]
    text = "".join(pages(rows, document="both", adjusts=[earlier] * 9, **parties)).replace(" ", "")
    assert all(letter * 300 in text for letter in "NWMQ")
    assert text.count("JGN-000000") == 9


def test_a_long_invoice_still_gives_the_reason_for_its_last_manual_charge():
    rows = [*[OLD] * (MAX_ITEMISED_ROWS + 5), manual("RETAILA", 100, "Damaged regulator")]
    (text,) = pages(rows, document="invoice")
    assert "Damaged regulator 1.00 0.10" in text
    assert "The CSV file of JGN-000001 lists every one" in text


def test_a_long_invoice_points_to_its_csv():
    (text,) = pages([OLD] * (MAX_ITEMISED_ROWS + 1))
    assert "The CSV file of JGN-000001 lists every one" in text


def test_an_invoice_is_the_same_bytes_every_time():
    assert exported("pdf", ROWS) == exported("pdf", ROWS)
