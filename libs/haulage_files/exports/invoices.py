"""An invoice as a plain CSV, in AEMO's network billing layouts, or as a PDF.

The layouts are from AEMO's FRC B2B System Interface Definitions v5.3.
"""

import io
from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import BinaryIO, Literal

from haulage_contracts.invoices import Invoice, InvoiceRow
from haulage_contracts.mirn import check_digit
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.values import dollars, gigajoules
from haulage_files.exports.market_rows import has_mirn
from haulage_files.exports.safe_csv import write_csv

InvoiceFormat = Literal["csv", "aemo", "aemo-d", "pdf"]

_PLAIN = (
    "invoice,issued_on,network,retailer,transaction_id,indicator,old_transaction_id,"
    "old_invoice_number,charge,account,kind,tariff_class,service,from,to,days,gj,read_type,"
    "demand_gj,variable,amount,gst"
)
PLAIN_COLUMNS = _PLAIN.split(",")
_TRANSACTION = (
    "NMI,NMI_Checksum,Invoice_Number,Transaction_ID,Old_Transaction_ID,Old_Invoice_Number,"
    "Transaction_Date,Adjustment_Indicator,Period"
)
_TARIFF_V = (
    f"{_TRANSACTION},Billing_Days,Variable_Peak,Variable_Off_Peak,Fixed_Charge,Total,GST_Amount,"
    "Type_of_Read,Consumption_MJ,Current_Read_Date,Previous_Read_Date,Distributor_ID,"
    "Network_Tariff_Code"
)
_TARIFF_D = (
    f"{_TRANSACTION},Max_MHQTY,Max_MHQTP,Expected_MHQ,Consumption_GJ,Charge_TP,GST_Amount,"
    "Distributor_ID,Network_Tariff_Code"
)

_Lines = Iterator[Sequence[object]]


def write_invoice(
    format: InvoiceFormat, invoice: Invoice, rows: Iterable[InvoiceRow], target: BinaryIO
) -> None:
    """Writes an invoice. Pass all its rows: `aemo-d` picks the demand rows, and `aemo` the rest."""
    if format == "pdf":
        from haulage_files.exports.pdf import write_pdf

        write_pdf(invoice, rows, target)
        return
    lines = {"csv": _plain, "aemo": _tariff_v, "aemo-d": _tariff_d}[format](invoice, rows)
    text = io.TextIOWrapper(target, encoding="utf-8", newline="")
    try:
        write_csv(lines, text)
    finally:
        text.detach()  # Flushes, and leaves the caller's stream open.


def _plain(invoice: Invoice, rows: Iterable[InvoiceRow]) -> _Lines:
    yield PLAIN_COLUMNS
    for row in rows:
        yield plain_cells(invoice, row)


def plain_cells(invoice: Invoice, row: InvoiceRow) -> Sequence[object]:
    return (
        *(invoice.number, invoice.issued_on, invoice.network, invoice.retailer),
        *(row.transaction_id, row.indicator, row.old_transaction_id, row.old_invoice_number),
        *(row.charge, row.account, row.kind, row.tariff_class, row.service),
        *(row.first_day, row.last_day, _billing_days(row)),
        *(gigajoules(row.energy_mj), row.read_type, row.demand_gj),
        *map(dollars, (row.variable_cents, row.amount_cents, row.gst_cents)),
    )


def _tariff_v(invoice: Invoice, rows: Iterable[InvoiceRow]) -> _Lines:
    yield _TARIFF_V.split(",")
    for row in rows:
        if row.kind != "demand":
            days, fixed_cents = _billing_days(row), row.amount_cents - row.variable_cents
            peak_cents = row.peak_cents or 0
            gas = peak_cents, row.variable_cents - peak_cents
            amounts = (*gas, fixed_cents, row.amount_cents, row.gst_cents)
            yield (
                *_transaction(invoice, row),
                days,
                *map(dollars, amounts),
                "A" if row.read_type == "final" else row.read_type and row.read_type[0].upper(),
                row.energy_mj,
                *(row.first_day + days * ONE_DAY, row.first_day),
                *(invoice.network.upper(), row.service or row.tariff_class),
            )


def _tariff_d(invoice: Invoice, rows: Iterable[InvoiceRow]) -> _Lines:
    yield _TARIFF_D.split(",")
    for row in rows:
        if row.kind == "demand":
            demand_mj = (row.demand_gj or Decimal(0)).scaleb(3).to_integral_value(ROUND_HALF_UP)
            yield (
                *_transaction(invoice, row),
                *(0, 0),  # No tariff here charges on the measured hourly peaks.
                int(demand_mj),
                gigajoules(row.energy_mj),
                *map(dollars, (row.amount_cents, row.gst_cents)),
                *(invoice.network.upper(), row.tariff_class),
            )


def _transaction(invoice: Invoice, row: InvoiceRow) -> tuple[object, ...]:
    point = (row.account, check_digit(row.account)) if has_mirn(row) else ("", "")
    return (
        *point,
        *(invoice.number, row.transaction_id, row.old_transaction_id, row.old_invoice_number),
        *(invoice.issued_on, row.indicator, f"{row.last_day:%Y%m}"),
    )


def _billing_days(row: InvoiceRow) -> int:
    """Counts the days billed. A fee has none, so it is not mistaken for a period billed twice."""
    return 0 if row.kind == "ancillary" else Period(row.first_day, row.last_day).days
