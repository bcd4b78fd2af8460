"""Points whose own reads put them in another class. Amounts exclude GST."""

from datetime import date

from pydantic import Field

from haulage_contracts.api.answers import Answer, Dollars, Gigajoules


class ClassCost(Answer):
    tariff_class: str
    amount: Dollars | None = Field(description="What the year's reads would have cost in it.")
    remark: str | None = Field(description="What it assumes or needs, or why it has no amount.")


class ClassReview(Answer):
    mirn: str
    network: str
    retailer: str
    tariff_class: str
    first_day: date
    last_day: date = Field(description="Of its last metering year, between two actual reads.")
    annual_gj: Gigajoules = Field(description="That year's gas, scaled to a whole year.")
    billed: Dollars
    finding: str
    classes: list[ClassCost] = Field(description="Those that its facts do not rule out.")
