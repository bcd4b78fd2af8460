"""Disputes, as the billing service shows them."""

from datetime import date

from pydantic import Field

from haulage_contracts.api.answers import Answer, Dollars
from haulage_contracts.api.proceedings import HistoryStep
from haulage_contracts.disputes import State


class DisputeSummary(Answer):
    dispute: str
    state: State
    network: str | None
    retailer: str | None
    invoice: str
    transaction_id: str
    mirn: str | None
    charge: str | None = Field(description="None, if the invoice has no such line.")
    reason: str
    comment: str | None
    warning: str | None
    disputed_on: date
    amount: Dollars | None = Field(description="The whole line's, without GST.")
    amount_with_gst: Dollars | None
    claimed: Dollars | None = Field(description="The amount that the retailer gave, without GST.")
    resolved_on: date | None
    agreed: Dollars | None = Field(description="What is due for the line, without GST.")
    agreed_with_gst: Dollars | None
    resolution: str | None = Field(description="The network's comment.")
    adjustment_due_on: date | None = Field(description="When a shipper's adjustment note is due.")
    cancelled_on_invoice: str | None


class DisputeDetail(DisputeSummary):
    history: list[HistoryStep]
