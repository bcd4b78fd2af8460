"""How figures, days and codes are written on a page. Templates use these as filters."""

from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

from haulage_contracts.exact import to_places
from haulage_contracts.periods import MARKET_TIME

Number = Decimal | int | str
NOTHING = "–"


def _written(value: Number | None, before: str = "", after: str = "", plus: str = "") -> str:
    if value is None:
        return NOTHING
    exact = Decimal(value)
    sign = "−" if exact < 0 else plus if exact > 0 else ""
    return f"{sign}{before}{exact.copy_abs():,f}{after}"


def figure(value: Number | None) -> str:
    return _written(value)


def money(value: Number | None) -> str:
    """Writes dollars with every decimal place, so that a rate reads as it was published."""
    return _written(value, before="$")


def taken_off(value: Number) -> str:
    return money(Decimal(value).copy_negate())


def change(value: Number | None) -> str:
    return _written(value, before="$", plus="+")


def percent(value: Number | None) -> str:
    return _written(value, after="%", plus="+")


def yearly(rate: Number) -> str:
    """Writes a rate of interest: 0.115 becomes `11.5% a year`."""
    return _written(Decimal(rate).scaleb(2).normalize(), after="% a year")


def direction(value: Number | None) -> str:
    exact = Decimal(value or 0)
    return "more" if exact > 0 else "less" if exact < 0 else "same"


def places(value: Fraction, count: int) -> Decimal:
    return to_places(value, count)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def day(value: date | None) -> str:
    return f"{value.day}\xa0{value:%b}\xa0{value.year}" if value else NOTHING


def moment(value: datetime) -> str:
    local = value.astimezone(MARKET_TIME)
    return f"{day(local)}, {local:%H:%M:%S}\xa0AEST"


def words(code: str) -> str:
    """Writes a code as words: `set-aside` becomes `Set aside`."""
    return code[:1].upper() + code[1:].replace("-", " ").replace("_", " ")


def sentence(text: str) -> str:
    """Ends a service's reason as a sentence. Its first word may be a name, so it keeps its case."""
    first = text.partition(" ")[0]
    begun = text[:1].upper() + text[1:] if first.isalpha() else text
    return begun if begun.endswith((".", "?")) else f"{begun}."


FILTERS = (
    *(figure, money, taken_off, change, percent, yearly, direction, places),
    *(counted, day, moment, words, sentence),
)
