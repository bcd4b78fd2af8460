"""A year's quantities: a statement that names a cut of the ledger."""

from decimal import Decimal

from pydantic import Field

from haulage_contracts.claims import Year
from haulage_contracts.envelope import Message
from haulage_contracts.periods import Period
from haulage_contracts.values import LowerCode, Value


class StateQuantities(Message):
    """Adds up what a network has billed for a tariff year, net of reversals."""

    TYPE = "haulage.quantities.state.v1"
    IS_COMMAND = True

    network: LowerCode
    year: Year


class BilledQuantity(Value):
    """How much of one price a tariff class or a zone bought."""

    tariff: str
    component: str = Field(description="The price's key, such as `throughput.1`.")
    unit: str = Field(description="The price's unit. The quantity is what it is multiplied by.")
    quarters: tuple[Decimal, Decimal, Decimal, Decimal]
    revenue_cents: int

    @property
    def quantity(self) -> Decimal:
        return sum(self.quarters, Decimal(0))


class QuantitiesStated(Message):
    """It replaces any earlier statement for the year."""

    TYPE = "haulage.quantities.stated.v1"

    statement: int = Field(description="Counts from 1 for each network and year.")
    network: str
    year: str
    period: Period
    cut: tuple[int, ...] = Field(description="The last sequence number of each ledger partition.")
    billed: Period = Field(description="The first and last days of the year with billed gas.")
    gap_days: int = Field(default=0, description="The days between those that have none.")
    charges: int
    held: int = Field(description="Charges that could not be priced, and are left out.")
    energy_mj: int
    revenue_cents: int
    quantities: tuple[BilledQuantity, ...]
