"""Invoices whose rows are priced by the rating library, as billing prices them."""

import io
from datetime import date
from decimal import Decimal
from itertools import accumulate, count

from haulage_contracts.invoices import ClassTotal, Invoice, InvoiceRow
from haulage_contracts.periods import Period
from haulage_contracts.standing import Terms
from haulage_files.exports.invoices import write_invoice
from haulage_rating import Metered, bundled, gst_cents, rate, rate_order
from haulage_rating.labels import is_peak_gas, varies_with_gas

_numbers = count(1)


def days(first, last):
    return Period(date.fromisoformat(first), date.fromisoformat(last))


WINTER = days("2018-07-10", "2018-10-08")
AUGUST = days("2018-08-01", "2018-08-31")


def charge(mirn, period=WINTER, mj=9_500, *, versions="jgn-2018-19", read=None, **facts):
    """`read` is the whole read, where the row is for only some of its days."""
    terms = Terms(**{"tariff_class": "VI-Coastal", "cycle": "quarterly"} | facts)
    if isinstance(versions, str):
        versions = [(period, bundled(versions))]
    segments = rate(versions, terms, read or Metered(period, mj))
    is_demand = terms.tariff_class.startswith("D")
    demand_gj = terms.cd_gj or terms.mdq_gj
    return _row(mirn, segments, "demand" if is_demand else "volume", demand_gj=demand_gj)


def fee(mirn, service, quantity=None, **facts):
    terms = Terms(tariff_class="VI-Coastal", **facts)
    quantity = quantity and Decimal(quantity)
    segment = rate_order(bundled("jgn-2018-19"), service, date(2018, 9, 3), terms, quantity)
    return _row(mirn, [segment], "ancillary", service=service)


def manual(account, amount_cents, reason, heading="Manual"):
    row = fee(account, "disconnection")
    words = {"service": None, "description": reason, "order": f"REF-{row.transaction_id}"}
    return altered(row, tariff_class=heading, amount_cents=amount_cents, **words)


def _row(mirn, segments, kind, **more):
    number = next(_numbers)
    lines = [line for segment in segments for line in segment.lines]
    return InvoiceRow(
        transaction_id=f"T{number:07}",
        indicator="N",
        charge=f"{mirn}-{number}",
        account=mirn,
        kind=kind,
        tariff_class=segments[0].tariff_class,
        first_day=segments[0].first_day,
        last_day=segments[-1].last_day,
        energy_mj=sum(segment.energy_mj for segment in segments),
        read_type=None if kind == "ancillary" else "actual",
        variable_cents=sum(line.amount_cents for line in lines if varies_with_gas(line)),
        peak_cents=sum(line.amount_cents for line in lines if is_peak_gas(line)) or None,
        amount_cents=sum(line.amount_cents for line in lines),
        gst_cents=0,
        **more,
    )


def altered(row, **changes):
    return row.model_copy(update=changes)


def cancel(row, invoice="JGN-000001"):
    return altered(
        row,
        transaction_id=f"T{next(_numbers):07}",
        indicator="C",
        old_transaction_id=row.transaction_id,
        old_invoice_number=invoice,
        energy_mj=-row.energy_mj,
        variable_cents=-row.variable_cents,
        peak_cents=row.peak_cents and -row.peak_cents,
        amount_cents=-row.amount_cents,
    )


def rebill(row):
    return altered(row, indicator="R")


def invoice_of(rows, **changes):
    """The invoice, and its rows with their shares of its GST."""
    issued_on = date(2018, 11, 2)
    running = [
        gst_cents(c, issued_on) for c in accumulate((r.amount_cents for r in rows), initial=0)
    ]
    rows = [altered(row, gst_cents=running[n + 1] - running[n]) for n, row in enumerate(rows)]
    cents = {code: sum(r.amount_cents for r in rows if r.indicator == code) for code in "NCR"}
    classes = {
        row.tariff_class: [r for r in rows if r.tariff_class == row.tariff_class] for row in rows
    }
    invoice = Invoice(
        number="JGN-000001",
        kind="tax-invoice" if sum(cents.values()) >= 0 else "adjustment-note",
        network="jgn",
        supplier="Example Gas Networks Ltd",
        supplier_abn="11 222 333 444",
        retailer="RETAILA",
        issued_on=issued_on,
        due_on=date(2018, 11, 16),
        up_to=date(2018, 10, 31),
        first_day=min(row.first_day for row in rows),
        last_day=max(row.last_day for row in rows),
        new_cents=cents["N"],
        cancel_cents=cents["C"],
        rebill_cents=cents["R"],
        total_cents=sum(cents.values()),
        gst_rate=Decimal("0.10"),
        gst_cents=running[-1],
        classes=[
            ClassTotal(
                tariff_class=name,
                entries=len(some),
                energy_mj=sum(row.energy_mj for row in some),
                amount_cents=sum(row.amount_cents for row in some),
            )
            for name, some in classes.items()
        ],
    )
    return altered(invoice, **changes), rows


def exported(format, rows, **changes):
    target = io.BytesIO()
    write_invoice(format, *invoice_of(rows, **changes), target)
    return target.getvalue()
