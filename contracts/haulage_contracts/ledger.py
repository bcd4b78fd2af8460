"""What the billing service publishes about charges."""

from datetime import date

from pydantic import Field

from haulage_contracts.envelope import Message, Outcome
from haulage_contracts.lines import Segment
from haulage_contracts.periods import Period
from haulage_contracts.schedules import VersionStanding
from haulage_contracts.usage import Usage
from haulage_contracts.values import Value

_NAMED = 20


def charge_id(account: str, usage: int, edition: int) -> str:
    return f"{account}-{usage}" if edition == 1 else f"{account}-{usage}.{edition}"


class Edition(Value):
    """Names a charge within its account."""

    usage: int
    edition: int = Field(description="Counts from 1 each time the same usage is rated.")


class Charge(Value):
    """A usage and its price. While it cannot be priced, it is `held` and has no segments."""

    usage: Usage
    edition: int
    segments: tuple[Segment, ...] = ()
    amount_cents: int = 0
    held: str | None = None
    replaces: Edition | None = Field(default=None, description="The charge that this rebills.")
    rules: int = Field(default=1, description="The revision of the rules that priced it.")


class Reversal(Edition):
    """Ends a charge, with its stored lines negated. Ending a held one moves no money."""

    segments: tuple[Segment, ...]
    amount_cents: int


class LedgerPosted(Message):
    """The reversals and charges that bring one account into line. They happen together.

    One that only warns has neither.
    """

    TYPE = "haulage.ledger.posted.v1"

    account: str
    why: str
    reversals: tuple[Reversal, ...] = ()
    charges: tuple[Charge, ...] = ()
    lost: tuple[Period, ...] | None = Field(
        default=None, description="Days that had a priced charge, and now have a held one."
    )
    warning: str | None = Field(
        default=None, description="The point's network or class is in no published version."
    )

    @property
    def key(self) -> str:
        return self.account

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        for charge in self.charges:
            if charge.held:
                return "held", "; ".join(filter(None, (charge.held, self._loss, self.warning)))
        return "accepted", self.warning

    @property
    def _loss(self) -> str | None:
        if not self.lost:
            return None
        more = f" and {len(self.lost) - _NAMED:,} more periods" if self.lost[_NAMED:] else ""
        return f"{', '.join(map(str, self.lost[:_NAMED]))}{more} had a charge, and now has none"


class ScheduleNoted(Message):
    """From here on, this partition rates knowing that the version has this standing."""

    TYPE = "haulage.schedule.noted.v1"

    version: str
    network: str
    first_day: date
    last_day: date
    standing: VersionStanding
    text: str


class RebillAdvanced(Message):
    """How far this partition has got in bringing old charges into line with a noted version."""

    TYPE = "haulage.rebill.advanced.v1"

    note: int = Field(description="The sequence number of the note.")
    account: str
    usage: int
    finished: bool
