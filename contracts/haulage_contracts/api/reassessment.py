"""What today's rules would change in the ledger."""

from pydantic import Field

from haulage_contracts.api.answers import Answer
from haulage_contracts.api.preview import Impact
from haulage_contracts.envelope import Message
from haulage_contracts.reassessment import ReassessPoint, ReassessShipper


class OutOfLine(Answer):
    """Of some of a service's accounts, those to which today's rules give another answer."""

    points: list[str]
    shippers: list[str] = Field(default_factory=list)
    looked_at: int
    total: int | None = Field(default=None, description="All that there are, on the first page.")
    next: str | None = Field(default=None, description="Give this as `after` to go on.")


class Reassessment(Impact):
    points: list[str] = Field(description="The MIRNs whose usage, holds or charges would change.")
    shippers: list[str]

    def commands(self, note: str | None = None) -> list[Message]:
        """The messages that post these changes."""
        return [
            *(ReassessPoint(mirn=mirn, note=note) for mirn in self.points),
            *(ReassessShipper(shipper=shipper, note=note) for shipper in self.shippers),
        ]
