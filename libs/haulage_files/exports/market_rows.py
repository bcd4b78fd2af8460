"""An invoice's rows as lines of Tariff V, Tariff D and excluded services, by a state's rules."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from haulage_contracts.invoices import Invoice, InvoiceRow
from haulage_contracts.mirn import check_digit, parse_mirn
from haulage_contracts.parties import State
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.values import dollars, gigajoules
from haulage_files.errors import RowError
from haulage_files.market.billing_messages import plain_text
from haulage_files.market.codes import CodeKind, MarketCodes
from haulage_files.market.payloads import (
    EXCLUDED_SERVICES,
    ONE_SUM,
    TARIFF_D,
    TARIFF_V,
    VICTORIAN_TARIFF_D,
    Cell,
    Column,
    Payload,
)

_SA_VOLUME_CODES = ("Volume", "Commercial", "NegVolume")
_SA_DEMAND_CODES = (*(f"{zone}Demand" for zone in range(10)), "Negotiated")
_CODE = Column("code")
_DESCRIPTION_LENGTH, _ORDER_LENGTH, _MAX_QUANTITY = 80, 15, 99_999


class NoCode(ValueError):
    """A class or a service has no code that the market allows."""


def has_mirn(row: InvoiceRow) -> bool:
    try:
        return row.kind != "transmission" and parse_mirn(row.account) == row.account
    except ValueError:
        return False


@dataclass(frozen=True, slots=True)
class MarketRows:
    invoice: Invoice
    state: State
    distributor: str
    codes: MarketCodes

    def line(self, row: InvoiceRow) -> tuple[Payload, str, str]:
        """Returns a row's payload, the name of its file and its line.

        Raises `NoCode` or `RowError` if it cannot conform.
        """
        if row.kind == "ancillary":
            payload, file, cells = EXCLUDED_SERVICES, "excluded-services", self._service(row)
        elif row.kind == "demand":
            payload = VICTORIAN_TARIFF_D if self.state == "VIC" else TARIFF_D
            cells = self._tariff_d(row)
            # The market wants one tariff code through a file of Tariff D.
            file = f"tariff-d-{cells[-1]}"
        else:
            payload, file, cells = TARIFF_V, "tariff-v", self._tariff_v(row)
        first = (
            *(row.account, check_digit(row.account), self.invoice.number, row.transaction_id),
            *(row.old_transaction_id, row.old_invoice_number),
            *(self.invoice.issued_on, row.indicator),
        )
        return payload, file, payload.line((*first, *cells))

    def _tariff_v(self, row: InvoiceRow) -> tuple[Cell, ...]:
        code = self._code("class", row.tariff_class, _SA_VOLUME_CODES)
        if row.read_type == "deemed" and self.state == "VIC":
            raise RowError("Type_of_Read", "Victoria has no code for a deemed read")
        fixed_cents = row.amount_cents - row.variable_cents
        # South Australia's files have the whole variable charge as off-peak.
        peak_cents = 0 if self.state == "SA" else row.peak_cents or 0
        gas = peak_cents, row.variable_cents - peak_cents
        return (
            self._period(row),
            Period(row.first_day, row.last_day).days,
            *map(dollars, (*gas, fixed_cents, row.amount_cents, row.gst_cents)),
            row.read_type and row.read_type[0].upper(),
            row.energy_mj,
            *(row.last_day + ONE_DAY, row.first_day),
            *(self.distributor, code),
        )

    def _tariff_d(self, row: InvoiceRow) -> tuple[Cell, ...]:
        code = self._code("class", row.tariff_class, _SA_DEMAND_CODES)
        hours = row.highest_hour_of_year_mj or 0, row.highest_hour_mj or 0
        # Victoria's figure is for an hour. Elsewhere the same column holds the demand for a day.
        expected_gj = row.mhq_gj if self.state == "VIC" else row.demand_gj or Decimal(0)
        if expected_gj is None:
            raise RowError("Expected_MHQ", "Victoria requires it, and the row records no mhq_gj")
        return (
            self._period(row),
            *((0, 0) if self.state == "SA" else hours),
            expected_gj.scaleb(3).to_integral_value(ROUND_HALF_UP),
            gigajoules(row.energy_mj),
            *map(dollars, (row.amount_cents, row.gst_cents)),
            *(self.distributor, code),
        )

    def _service(self, row: InvoiceRow) -> tuple[Cell, ...]:
        service, amount = row.service or row.tariff_class, Decimal(dollars(row.amount_cents))
        code = self._code("service", service)
        words = row.description or (f"{service}, order {row.order}" if row.order else service)
        quantity, ending = abs(row.quantity or Decimal(1)), ""
        rate = amount / quantity
        # The market counts in whole numbers, so 2.5 hours go as one sum, and the words say so.
        if quantity % 1 or quantity > _MAX_QUANTITY or rate != round(rate, 2):
            ending = f", {quantity.normalize():f} {ONE_SUM}"
        elif row.quantity is None and row.description is None:
            ending = f", {ONE_SUM}"  # The first release recorded no quantity.
        if ending:
            quantity, rate = Decimal(1), amount
        order = row.order or ""
        return (
            order if order == plain_text(order, _ORDER_LENGTH) else None,
            None,
            code,
            plain_text(words, _DESCRIPTION_LENGTH - len(ending)) + ending or code,
            row.first_day,
            "2",  # Whether the job was after hours is not known.
            None,
            *(quantity, rate, amount, dollars(row.gst_cents)),
            None,
        )

    def _period(self, row: InvoiceRow) -> str:
        return f"{self.invoice.issued_on if self.state == 'VIC' else row.last_day:%Y%m}"

    def _code(self, kind: CodeKind, name: str, allowed_in_sa: tuple[str, ...] = ()) -> str:
        code = self.codes.code(self.invoice.network, kind, name)
        if self.state == "SA" and allowed_in_sa and code not in allowed_in_sa:
            raise NoCode(f"{kind} {name} (in SA, one of {', '.join(allowed_in_sa)})")
        try:
            _CODE.text(code)
        except RowError:
            raise NoCode(f"{kind} {name}") from None
        return code
