"""The bounded scalar types that messages are made of, and how they are shown to people."""

from collections.abc import Callable
from datetime import UTC, date, datetime
from decimal import Decimal
from operator import itemgetter
from typing import Annotated

from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field, StringConstraints

MAX_ENERGY_MJ = 10**12
MAX_PERIOD_DAYS = 3660
MAX_NAME_LENGTH = 100

_FIRST_MOMENT = datetime(1990, 1, 1, tzinfo=UTC)
_TOO_LATE = datetime(2200, 1, 1, tzinfo=UTC)


def in_nine_places(number: Decimal) -> Decimal:
    """Trailing zeros do not count as places, so 0E-999999 would be a megabyte to write out."""
    number = number or number.copy_abs()  # -0 equals 0, so it must be spelt as 0 is.
    return number if abs(int(number.as_tuple().exponent)) <= 9 else number.quantize(Decimal("1e-9"))


GasDay = Annotated[date, Field(ge=date(1990, 1, 1), le=date(2199, 12, 31))]
EnergyMj = Annotated[int, Field(ge=0, le=MAX_ENERGY_MJ, strict=True)]
Quantity = Annotated[
    Decimal, Field(ge=0, le=10**9, decimal_places=9), AfterValidator(in_nine_places)
]


def _in_utc(moment: datetime) -> datetime:
    # It is read back from the log in UTC, so that is where it has to be in range.
    if not _FIRST_MOMENT <= moment < _TOO_LATE:
        raise ValueError("must be between the years 1990 and 2199")
    return moment.astimezone(UTC)


def _still_short(code: str) -> str:
    """A change of case can lengthen a code (ß becomes SS), and the log must read it back."""
    if len(code) > MAX_NAME_LENGTH:
        raise ValueError(f"has more than {MAX_NAME_LENGTH} characters once its case is changed")
    return code


Moment = Annotated[AwareDatetime, AfterValidator(_in_utc)]

# PostgreSQL cannot store a NUL, so one that got into the log would stop every fold.
ONE_LINE = r"^[^\x00-\x1f\x7f]*$"
Name = Annotated[
    str,
    StringConstraints(
        strip_whitespace=True, min_length=1, max_length=MAX_NAME_LENGTH, pattern=ONE_LINE
    ),
]
LowerCode = Annotated[Name, StringConstraints(to_lower=True), AfterValidator(_still_short)]
UpperCode = Annotated[Name, StringConstraints(to_upper=True), AfterValidator(_still_short)]
Remark = Annotated[str, StringConstraints(max_length=2000, pattern=r"^[^\x00]*$")]


class Value(BaseModel):
    """An immutable record that refuses fields it does not know, since they may be misspelt."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


def is_none(value: object) -> bool:
    """For `exclude_if`, on a new field of a model that released programs read and keep closed."""
    return value is None


def fields_getter(*names: str) -> Callable[[Value], tuple[object, ...]]:
    """As `attrgetter`, which on a model is several times slower. The tuple can key a cache."""
    pick = itemgetter(*names)
    return lambda value: pick(value.__dict__)


def dollars(amount_cents: int) -> str:
    """Money as files and the API write it: two places and no separators."""
    return f"{Decimal(amount_cents).scaleb(-2):f}"


def gigajoules(energy_mj: int) -> str:
    return f"{Decimal(energy_mj).scaleb(-3):f}"
