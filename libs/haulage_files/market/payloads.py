"""The columns of AEMO's network billing files, with the types and lengths that each allows.

They are from the FRC B2B System Interface Definitions v5.3, section 4.5.2.1 and appendix A.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from haulage_files.errors import RowError, shown

Cell = str | int | Decimal | date | None

ONE_SUM = "as one sum"
"""Ends the description of a service whose Quantity of 1 is not its real count."""

_NEEDS_QUOTES = re.compile(r'[,"]|^ | $')


@dataclass(frozen=True, slots=True)
class Column:
    name: str
    length: int = 10
    """The most characters of a text, or the most digits of a number."""
    places: int | None = None
    """How many of a number's digits are decimals. A text or a date has None."""
    is_optional: bool = False

    def text(self, value: Cell) -> str:
        """Returns the value as a cell of CSV. Raises `RowError` if the market would reject it."""
        if value is None or value == "":
            if self.is_optional:
                return ""
            raise RowError(self.name, "the market requires it, and it is empty")
        if self.places is not None and not isinstance(value, date):
            return self._number(Decimal(value))
        text = str(value)
        if not (text.isascii() and text.isprintable()):
            raise RowError(self.name, f"{shown(text)} is not one line of plain ASCII")
        if len(text) > self.length:
            raise RowError(self.name, f"{shown(text)} has more than {self.length} characters")
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text

    def _number(self, value: Decimal) -> str:
        places = self.places or 0
        if abs(value) >= 10 ** (self.length - places):
            digits = self.length - places
            raise RowError(self.name, f"{value:f} has more than {digits} digits before the point")
        if value != round(value, places):
            raise RowError(self.name, f"{value:f} has more than {places} decimal places")
        return f"{value or abs(value):.{places}f}"


@dataclass(frozen=True, slots=True)
class Payload:
    name: str
    """What follows `CSVNetworkDUoSData` in its element's name."""
    columns: tuple[Column, ...]

    @property
    def header(self) -> str:
        return ",".join(column.name for column in self.columns)

    def line(self, cells: Sequence[Cell]) -> str:
        """Returns a row of CSV, with no line end. Raises `RowError` for a cell that cannot fit."""
        return ",".join(column.text(cell) for column, cell in zip(self.columns, cells, strict=True))


def _dollars(*names: str) -> list[Column]:
    return [Column(name, 11, 2) for name in names]


_LINE = (
    Column("NMI"),
    Column("NMI_Checksum", 1, 0),
    Column("Invoice_Number", 20),
    Column("Transaction_ID", 17),
)
_TRANSACTION = (
    *_LINE,
    Column("Old_Transaction_ID", 17, is_optional=True),
    Column("Old_Invoice_Number", 20, is_optional=True),
    Column("Transaction_Date"),
    Column("Adjustment_Indicator", 1),
)
_TARIFF = Column("Distributor_ID"), Column("Network_Tariff_Code")
_REASON = Column("Dispute_Reason_Code", 4), Column("Dispute_Comment", 240, is_optional=True)

TARIFF_V = Payload(
    "TariffV",
    (
        *_TRANSACTION,
        Column("Period", 6),
        Column("Billing_Days", 3, 0),
        *_dollars("Variable_Peak", "Variable_Off_Peak", "Fixed_Charge", "Total", "GST_Amount"),
        Column("Type_of_Read", 1),
        Column("Consumption_MJ", 11, 0),
        Column("Current_Read_Date"),
        Column("Previous_Read_Date"),
        *_TARIFF,
    ),
)
TARIFF_D = Payload(
    "TariffD",
    (
        *_TRANSACTION,
        Column("Period", 6),
        *(Column(name, 12, 0) for name in ("Max_MHQTY", "Max_MHQTP", "Expected_MHQ")),
        Column("Consumption_GJ", 11, 3),
        *_dollars("Charge_TP", "GST_Amount"),
        *_TARIFF,
    ),
)
VICTORIAN_TARIFF_D = Payload(
    "TariffD",
    tuple(replace(c, length=9, places=4) if "MHQ" in c.name else c for c in TARIFF_D.columns),
)
EXCLUDED_SERVICES = Payload(
    "ExcludedServices",
    (
        *_TRANSACTION,
        Column("Work_Request_Number", 15, is_optional=True),
        Column("RB_Reference_Number", is_optional=True),
        Column("Excluded_Services_Code"),
        Column("Line_Description", 80),
        Column("Service_Date"),
        Column("After_Hours_Ind", 1),
        Column("Completion_Code", 1, is_optional=True),
        Column("Quantity", 5, 0),
        *_dollars("Rate", "Excluded_Service_Charge", "GST_Amount"),
        Column("Local_Capacity_Expiry_Date", is_optional=True),
    ),
)
DISPUTE_NOTIFICATION = Payload(
    "DisputeNotification",
    (
        *_LINE,
        Column("Transaction_Date"),
        *_dollars("Disputed_Amount_GST_Excl", "Disputed_Amount_GST_Incl", "Disputed_GST_Amount"),
        *_REASON,
    ),
)
DISPUTE_RESOLUTION = Payload(
    "DisputeResolution",
    (
        *_LINE,
        *_REASON,
        Column("Resolution_Date"),
        *_dollars("Agreed_Amount_GST_Excl", "Agreed_Amount_GST_Incl", "Agreed_GST_Amount"),
    ),
)
