"""What approving a version, or setting it aside, would rebill. Amounts exclude GST."""

from typing import Literal, Self

from pydantic import Field, model_validator

from haulage_contracts.api.answers import Answer, Dollars
from haulage_contracts.api.preview import Impact
from haulage_contracts.api.replay import HeldUsage
from haulage_contracts.schedules import Document
from haulage_contracts.values import Moment, Name, Value


class VersionChange(Value):
    version: Name | None = Field(default=None, description="A published version.")
    text: Document | None = Field(default=None, description="A schedule file, in place of that.")
    standing: Literal["approved", "set-aside"] = "approved"
    as_at: Moment | None = None

    @model_validator(mode="after")
    def _names_one_version(self) -> Self:
        if (self.version is None) == (self.text is None):
            raise ValueError("give version or text, but not both")
        return self


class Withheld(Answer):
    """Charges that would be reversed, with no price to take their place."""

    name: str
    sites: int
    billed: Dollars


class ClassChange(Answer):
    old: str
    new: str
    sites: int


class VersionImpact(Impact):
    """`total` and `by_retailer` include what would be withheld and released."""

    version: str
    sites_paying_more: int
    sites_paying_less: int
    class_changes: list[ClassChange]
    withheld: Withheld
    withheld_by_retailer: list[Withheld]
    withheld_by_reason: list[Withheld] = Field(description="The reasons that hold the most.")
    released: HeldUsage = Field(description="Held usage that would be billed.")
