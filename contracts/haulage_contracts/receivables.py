"""Payments, reference rates, billed interest and the names of the journal's accounts."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from haulage_contracts.envelope import Message, Outcome
from haulage_contracts.values import (
    GasDay,
    LowerCode,
    Name,
    Remark,
    UpperCode,
    in_nine_places,
)

MAX_PAYMENT_CENTS = 10**12

Percent = Annotated[Decimal, Field(ge=0, le=100, decimal_places=9), AfterValidator(in_nine_places)]


class RecordPayment(Message):
    """Money received against an invoice, or paid back if negative. A reference counts once."""

    TYPE = "haulage.payment.record.v1"

    reference: UpperCode
    invoice: UpperCode
    day: GasDay | None = Field(default=None, description="The day that it is received, if absent.")
    amount_cents: int = Field(
        ge=-MAX_PAYMENT_CENTS, le=MAX_PAYMENT_CENTS, strict=True, description="With GST."
    )
    transaction_id: Name | None = Field(default=None, description="The line that an advice pays.")
    reverses: UpperCode | None = Field(
        default=None, description="The reference of a payment that the bank took back."
    )
    restore: bool | None = Field(default=None, description="Record it even if it was withdrawn.")

    @model_validator(mode="after")
    def _reverses_another(self) -> Self:
        if self.reverses == self.reference:
            raise ValueError("a reversal needs a reference of its own")
        return self


class PaymentRecorded(Message):
    TYPE = "haulage.payment.recorded.v1"

    reference: str
    edition: int = Field(description="Counts from 1. A withdrawn reference can be used again.")
    invoice: str
    day: date
    amount_cents: int
    transaction_id: str | None = None
    reverses: str | None = None
    value_day: date | None = Field(
        default=None, description="The reversed payment's day, from which interest runs again."
    )
    unmatched: bool = Field(default=False, description="No such invoice had been issued.")
    warning: str | None = None
    note: str | None = None

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return "held" if self.unmatched else "accepted", self.warning


class WithdrawPayment(Message):
    """Takes out a payment that was recorded by mistake, as if it had never been sent."""

    TYPE = "haulage.payment.withdraw.v1"
    IS_COMMAND = True

    reference: UpperCode
    note: Remark | None = None


class RestorePayment(Message):
    """Puts a withdrawn payment back."""

    TYPE = "haulage.payment.restore.v1"
    IS_COMMAND = True

    reference: UpperCode
    note: Remark | None = None


class PaymentWithdrawn(Message):
    TYPE = "haulage.payment.withdrawn.v1"

    reference: str
    edition: int
    note: str | None = None


class RecordRate(Message):
    """A network's reference rate for interest, from a day until the next rate."""

    TYPE = "haulage.reference-rate.record.v1"

    network: LowerCode
    first_day: GasDay
    percent: Percent = Field(description="A year, before the margin: 6.5 for 6.5%.")
    restore: bool | None = Field(
        default=None, description="Record it even if it repeats one that no longer stands."
    )


class WithdrawRate(Message):
    """Takes out the rate that begins on a day, so that the one before it runs on."""

    TYPE = "haulage.reference-rate.withdraw.v1"
    IS_COMMAND = True

    network: LowerCode
    first_day: GasDay
    note: Remark | None = None


class RateRecorded(Message):
    TYPE = "haulage.reference-rate.recorded.v1"

    network: str
    first_day: date
    percent: Decimal | None = Field(default=None, description="Absent if it was withdrawn.")
    warning: str | None = None
    note: str | None = None

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return "accepted", self.warning


class PaymentsUndone(Message):
    """Every payment and rate that an import has recorded so far is taken back."""

    TYPE = "haulage.payments.undone.v1"

    import_id: str
    payments: int
    rates: int
    note: str | None = None


class BillInterest(Message):
    """Charges the interest that has accrued up to a day, less what has been billed already."""

    TYPE = "haulage.late-interest.bill.v1"
    IS_COMMAND = True

    up_to: GasDay
    retailer: UpperCode | None = None
    network: LowerCode | None = None
    invoice: UpperCode | None = None
    preview: Name | None = Field(
        default=None, description="The preview that is confirmed. It is refused if that changed."
    )
    note: Remark | None = None


class NameJournalAccount(Message):
    """Gives one of the journal's accounts the name or number that the general ledger uses."""

    TYPE = "haulage.journal-account.name.v1"
    IS_COMMAND = True

    account: Name = Field(description="Such as `receivables`, or `revenue:VI-Coastal`.")
    name: Name | None = Field(default=None, description="If absent, the usual name returns.")


class JournalAccountNamed(Message):
    TYPE = "haulage.journal-account.named.v1"

    account: str
    name: str | None = None


COMMANDS = (
    *(RecordPayment, WithdrawPayment, RestorePayment),
    *(RecordRate, WithdrawRate, BillInterest, NameJournalAccount),
)
EVENTS = (PaymentRecorded, PaymentWithdrawn, RateRecorded, PaymentsUndone, JournalAccountNamed)
