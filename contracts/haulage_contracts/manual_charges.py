"""Charges and credits that a person makes, and that no schedule prices."""

from typing import Self

from pydantic import Field, model_validator

from haulage_contracts.claims import Dollars
from haulage_contracts.envelope import Message, Outcome
from haulage_contracts.flows import Shipper
from haulage_contracts.mirn import Mirn
from haulage_contracts.parties import Line
from haulage_contracts.usage import Revision
from haulage_contracts.values import GasDay, LowerCode, Name, Remark


class RecordManualCharge(Message):
    """It goes on the retailer's next invoice. Its reference counts once for its network."""

    TYPE = "haulage.manual-charge.record.v1"

    reference: Name
    network: LowerCode
    retailer: Shipper = Field(description="A retailer's code, or a shipper's.")
    day: GasDay
    amount: Dollars = Field(description="Without GST. A credit is negative.")
    reason: Line
    mirn: Mirn | None = None
    gst: bool = Field(default=True, description="Whether it bears GST.")
    interest_on: Name | None = Field(default=None, description="The invoice that was paid late.")
    restore: bool | None = Field(default=None, description="Record it even if it was withdrawn.")

    @model_validator(mode="after")
    def _is_for_something(self) -> Self:
        if not self.amount:
            raise ValueError("the amount is nil")
        return self


class WithdrawManualCharge(Message):
    """Reverses a manual charge. If it has been invoiced, the next invoice cancels it."""

    TYPE = "haulage.manual-charge.withdraw.v1"
    IS_COMMAND = True

    network: LowerCode
    reference: Name
    note: Remark | None = None


class ManualChargeRecorded(Revision):
    """The ledger posts the usage that this adds."""

    TYPE = "haulage.manual-charge.recorded.v1"

    charge: RecordManualCharge
    warning: str | None = None

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return "accepted", self.warning


class ManualChargeWithdrawn(Revision):
    """The ledger reverses the usage that this withdraws."""

    TYPE = "haulage.manual-charge.withdrawn.v1"

    note: str | None = None


COMMANDS = (RecordManualCharge, WithdrawManualCharge)
EVENTS = (ManualChargeRecorded, ManualChargeWithdrawn)
