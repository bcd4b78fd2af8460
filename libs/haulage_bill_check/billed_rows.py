"""The rows of a billing file: AEMO's Tariff V, Tariff D or excluded services, or our plain CSV."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from haulage_contracts.periods import Period
from haulage_contracts.values import MAX_ENERGY_MJ
from haulage_files.errors import RowError, shown
from haulage_files.imports.columns import (
    CHECK_DIGIT,
    CURRENT_DATE,
    ENERGY,
    FROM,
    PREVIOUS_DATE,
    TO,
    mirn_field,
    mirn_of,
    period_of,
)
from haulage_files.market.payloads import ONE_SUM
from haulage_files.tables import fields
from haulage_files.tables.layouts import Layout
from haulage_files.tables.numbers import Notation
from haulage_files.tables.records import Record

NOT_SCHEDULED = "no schedule prices interest or a manual charge"
_MAX_DEMAND_GJ = 10**9
_MANUAL_SERVICES = ("manual", "interest")
_INDICATORS: dict[str, Literal["N", "C", "R"]] = {
    **dict.fromkeys(("N", "new"), "N"),
    **dict.fromkeys(("C", "cancel"), "C"),
    **dict.fromkeys(("R", "rebill"), "R"),
}


def _parse_month(cell: str, _: Notation) -> Period:
    if not (found := re.fullmatch(r"(199[0-9]|2[01][0-9]{2})[-/]?(0[1-9]|1[0-2])", cell)):
        raise ValueError(f"{shown(cell)} is not a month: write it as 201807")
    return Period.month_of(date(int(found[1]), int(found[2]), 1))


_ACCOUNT = mirn_field("account")
_INVOICE = fields.text("invoice", "invoice_number")
_OLD_INVOICE = fields.text("old_invoice_number")
_TRANSACTION = fields.text("transaction_id")
_OLD_TRANSACTION = fields.text("old_transaction_id")
_TRANSACTION_DAY = fields.day("transaction_date", "issued_on")
_INDICATOR = fields.choice(_INDICATORS, "indicator", "adjustment_indicator")
_CHARGE = fields.text("charge")
_KIND = fields.text("kind")
_NETWORK = fields.text("network", "distributor_id")
_CLASS = fields.text("tariff_class", "network_tariff_code", "class", "tariff")
_SERVICE = fields.text("service")
_MONTH = fields.field(["period"], _parse_month)
_DAYS = fields.whole("days", "billing_days")
_DEMAND_GJ = fields.gigajoules("demand")
_DEMAND_MJ = fields.number("expected_mhq")
_AMOUNT = fields.cents("amount", "total", "charge_tp", "excluded_service_charge")
_VARIABLE = (fields.cents("variable", "variable_off_peak"), fields.cents("variable_peak"))
_FIXED = fields.cents("fixed_charge")
_GST = fields.cents("gst", "gst_amount")
_SERVICE_CODE = fields.text("excluded_services_code")
_SERVICE_DAY = fields.day("service_date")
_ORDERS = fields.text("work_request_number"), fields.text("rb_reference_number")
_DESCRIPTION = fields.text("line_description")
_QUANTITY = fields.number("quantity")
_RATE = fields.cents("rate")

_OF_ANY_ROW = (CHECK_DIGIT, _INVOICE, _OLD_INVOICE, _TRANSACTION, _OLD_TRANSACTION, _INDICATOR)
_EXCLUDED_SERVICES = Layout(
    required=[_ACCOUNT, _SERVICE_CODE, _SERVICE_DAY, _AMOUNT],
    optional=[*_OF_ANY_ROW, *_ORDERS, _DESCRIPTION, _QUANTITY, _RATE, _GST, _TRANSACTION_DAY],
)
BILLS = Layout(
    required=[_ACCOUNT, _CLASS, _AMOUNT],
    optional=[
        *_OF_ANY_ROW,
        *(_CHARGE, _KIND, _NETWORK, _SERVICE, FROM, PREVIOUS_DATE, _DAYS, _DEMAND_GJ, _DEMAND_MJ),
        *(*_VARIABLE, _FIXED, _GST, _TRANSACTION_DAY),
    ],
    one_of={
        "the days (from and to, the read dates, or period)": (TO, CURRENT_DATE, _MONTH),
        "the energy with its unit (mj, gj or tj)": (ENERGY,),
    },
    together=[(FROM, TO), (PREVIOUS_DATE, CURRENT_DATE)],
    otherwise=[_EXCLUDED_SERVICES],
)


@dataclass(frozen=True, eq=False, slots=True)
class Billed:
    """One row. A cancel's energy and amounts are those of the charge that it reverses."""

    place: str
    mirn: str
    invoice: str | None
    transaction: str | None
    indicator: Literal["N", "C", "R"]
    old_invoice: str | None
    old_transaction: str | None
    charge: str | None
    network: str | None
    code: str
    """The tariff class, or a fee's service."""
    is_fee: bool
    period: Period
    is_dated: bool
    """This is false for Tariff D, which names the month and not the days billed in it."""
    stated_days: int | None
    energy_mj: int
    demand_gj: Decimal | None
    amount_cents: int
    variable_cents: int | None
    fixed_cents: int | None
    gst_cents: int | None
    quantity: Decimal | None = None
    """How many of a service the row says that it bills."""
    rate_cents: int | None = None
    transaction_day: date | None = None
    description: str | None = None
    is_code_shared: bool = False
    """Its market code has several meanings, and `code` is the one that was taken."""

    @property
    def is_manual(self) -> bool:
        return self.is_fee and fields.folded(self.code) in _MANUAL_SERVICES

    @property
    def sign(self) -> int:
        return -1 if self.indicator == "C" else 1

    @property
    def parts_cents(self) -> int:
        """What the variable and fixed charges add up to, where the file has both."""
        if self.variable_cents is None or self.fixed_cents is None:
            return self.amount_cents
        return self.variable_cents + self.fixed_cents


def billed_of(record: Record, place: str) -> Billed:
    kind = (record.get(_KIND) or "").lower()
    if kind == "transmission":
        raise RowError(None, "a transmission charge is not priced by a distribution schedule")
    if kind == "ancillary" and fields.folded(record.get(_CLASS) or "") in _MANUAL_SERVICES:
        try:
            record.need(_ACCOUNT)
        except RowError:
            raise RowError(None, NOT_SCHEDULED) from None
    if (demand := record.get(_DEMAND_MJ)) is not None and demand.as_tuple().exponent == -4:
        reason = "Victoria's Tariff D gives neither the month of the gas nor a daily demand"
        raise RowError(record.title(_DEMAND_MJ), f"has four decimal places, and {reason}")
    mirn, indicator = mirn_of(record, _ACCOUNT), record.get(_INDICATOR) or "N"
    sign = -1 if indicator == "C" else 1
    is_service = record.has(_SERVICE_CODE)
    start = record.need(_SERVICE_DAY) if is_service else record.get(PREVIOUS_DATE)
    is_fee = (
        is_service
        or kind == "ancillary"
        or (start is not None and start == record.get(CURRENT_DATE))
    )
    is_dated = is_service or record.has(TO) or record.has(CURRENT_DATE)
    if start and is_fee:
        period = Period(start, start)
    else:
        period = period_of(record) if is_dated else record.need(_MONTH)
    variable = [cents for field in _VARIABLE if (cents := record.get(field)) is not None]
    days, fixed, gst = record.get(_DAYS), record.get(_FIXED), record.get(_GST)
    description, quantity = record.get(_DESCRIPTION), record.get(_QUANTITY)
    is_one_sum = fields.folded(description or "").endswith(fields.folded(ONE_SUM))
    service = record.need(_SERVICE_CODE) if is_service else record.get(_SERVICE)
    return Billed(
        place=place,
        mirn=mirn,
        invoice=record.get(_INVOICE),
        transaction=record.get(_TRANSACTION),
        indicator=indicator,
        old_invoice=record.get(_OLD_INVOICE),
        old_transaction=record.get(_OLD_TRANSACTION),
        charge=next(filter(None, map(record.get, (_CHARGE, *_ORDERS))), None),
        network=record.get(_NETWORK),
        code=(is_fee and service) or record.need(_CLASS),
        is_fee=is_fee,
        period=period,
        is_dated=is_dated,
        stated_days=None if days is None or is_fee else abs(days),
        energy_mj=0 if is_fee else _energy_mj(record, is_cancel=indicator == "C"),
        demand_gj=_demand_gj(record),
        amount_cents=sign * record.need(_AMOUNT),
        variable_cents=sign * sum(variable) if variable else None,
        fixed_cents=None if fixed is None else sign * fixed,
        gst_cents=None if gst is None else sign * gst,
        quantity=None if quantity is None or is_one_sum else abs(quantity),
        rate_cents=record.get(_RATE),
        description=description,
        transaction_day=record.get(_TRANSACTION_DAY),
    )


def _energy_mj(record: Record, *, is_cancel: bool) -> int:
    # Some networks negate a cancel's energy and some do not.
    energy_mj = abs(record.need(ENERGY)) if is_cancel else record.need(ENERGY)
    if not 0 <= energy_mj <= MAX_ENERGY_MJ:
        raise RowError(record.title(ENERGY), f"must be from 0 to {MAX_ENERGY_MJ:,} MJ")
    return energy_mj


def _demand_gj(record: Record) -> Decimal | None:
    field, power = (_DEMAND_MJ, -3) if record.has(_DEMAND_MJ) else (_DEMAND_GJ, 0)
    if (demand := record.get(field)) is None:
        return None
    if (demand_gj := abs(demand).scaleb(power)) > _MAX_DEMAND_GJ:
        raise RowError(record.title(field), f"must be at most {_MAX_DEMAND_GJ:,} GJ")
    return round(demand_gj, 9)
