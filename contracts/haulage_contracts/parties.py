"""Who bills and who is billed, and the codes by which the market knows them."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StringConstraints, model_validator

from haulage_contracts.claims import Dollars
from haulage_contracts.envelope import Fate, Message, Outcome
from haulage_contracts.values import ONE_LINE, GasDay, LowerCode, Name, Remark, Value

PartyKind = Literal["network", "retailer", "shipper"]
State = Literal["ACT", "NSW", "NT", "QLD", "SA", "TAS", "VIC", "WA"]
Line = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=300, pattern=ONE_LINE)
]
MarketId = Annotated[
    str, StringConstraints(strip_whitespace=True, pattern=r"^[A-Za-z0-9_.-]{1,10}$")
]

_ABN_WEIGHTS = (10, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19)


def _digits(text: str, count: int, what: str) -> str:
    digits = text.replace(" ", "").replace("-", "")
    if not (len(digits) == count and digits.isascii() and digits.isdecimal()):
        raise ValueError(f"{what} has {count} digits, and {text} does not")
    return digits


def _abn(text: str) -> str:
    """The Australian Business Register's check: lower the first digit, weigh, divide by 89."""
    digits = _digits(text, 11, "an ABN")
    weighed = sum(int(digit) * weight for digit, weight in zip(digits, _ABN_WEIGHTS, strict=True))
    if (weighed - _ABN_WEIGHTS[0]) % 89:
        raise ValueError(f"{text} fails an ABN's checksum, so a digit is wrong")
    return f"{digits[:2]} {digits[2:5]} {digits[5:8]} {digits[8:]}"


def _bsb(text: str) -> str:
    digits = _digits(text, 6, "a BSB")
    return f"{digits[:3]}-{digits[3:]}"


def party_code(kind: PartyKind, code: str) -> str:
    """A network's code is in lower case, as in the ledger, and a buyer's is in upper case."""
    return code.lower() if kind == "network" else code.upper()


class Party(Value):
    """What is known of a party. A network's terms apply unless its buyer has its own."""

    legal_name: Line | None = None
    abn: Annotated[Name, AfterValidator(_abn)] | None = None
    address: Line | None = None
    participant_id: MarketId | None = Field(default=None, description="Its id in the market.")
    state: State | None = Field(default=None, description="Whose business days are counted.")
    payment_business_days: Annotated[int, Field(ge=0, le=365)] | None = None
    interest_margin_percent: Annotated[Decimal, Field(ge=0, le=100, decimal_places=4)] | None = None
    bsb: Annotated[Name, AfterValidator(_bsb)] | None = None
    account_number: Annotated[Name, StringConstraints(pattern=r"^[0-9][0-9 -]{2,19}$")] | None = (
        None
    )
    credit_rating: Name | None = None
    guarantee: Annotated[Dollars, Field(ge=0)] | None = None


class _Fact(Message):
    restore: bool | None = Field(
        default=None, description="Record it even if it repeats one that no longer stands."
    )


class RecordParty(_Fact):
    """A party's details from a day on. What it leaves out stays as it was."""

    TYPE = "haulage.party.record.v1"

    kind: PartyKind
    code: Name
    first_day: GasDay | None = Field(default=None, description="Always, if left out.")
    party: Party = Party()

    @model_validator(mode="after")
    def _has_a_bank_account_whole(self) -> Self:
        if bool(self.party.bsb) != bool(self.party.account_number):
            raise ValueError("give the bsb and the account_number together")
        return self


class RecordMarketCode(_Fact):
    """The code that a network's market files use for one of its classes or services."""

    TYPE = "haulage.market-code.record.v1"

    network: LowerCode
    kind: Literal["class", "service"]
    name: Name
    code: MarketId


class WithdrawParty(Message):
    """Takes back a party's rows: those from one day, or else all of them."""

    TYPE = "haulage.party.withdraw.v1"
    IS_COMMAND = True

    kind: PartyKind
    code: Name
    first_day: GasDay | None = None
    note: Remark | None = None


class _FactRecorded(Message):
    record: int = Field(description="Counts from 1, through parties and codes together.")
    warning: str | None = None
    fate: Fate | None = None

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return "accepted", self.warning


class PartyRecorded(_FactRecorded):
    TYPE = "haulage.party.recorded.v1"

    fact: RecordParty


class MarketCodeRecorded(_FactRecorded):
    TYPE = "haulage.market-code.recorded.v1"

    fact: RecordMarketCode


class PartyRecordsWithdrawn(Message):
    """These rows of parties or of market codes no longer count."""

    TYPE = "haulage.party-records.withdrawn.v1"

    records: tuple[int, ...]
    note: str | None = None


COMMANDS = (RecordParty, RecordMarketCode, WithdrawParty)
EVENTS = (PartyRecorded, MarketCodeRecorded, PartyRecordsWithdrawn)
