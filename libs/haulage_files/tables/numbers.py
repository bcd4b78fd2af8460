"""Exact numbers from text, with either decimal mark and any thousands separator."""

import re
from collections import Counter
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from haulage_files.errors import shown

_LIMIT = Decimal(10) ** 15
_PLAIN = re.compile(r"[0-9]{1,15}(?:\.[0-9]{1,20})?")
_EITHER_WAY = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")
_DRESSING = " $()%+-−"
_OTHER = {".": ",", ",": "."}
_DRESSED = re.compile(r"(?P<open>\()?(?P<sign>[-+−]?)\$? ?(?P<figures>.*?) ?%?(?(open)\))")


def _figures(mark: str, separator: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?:[{separator} '’][0-9]{{3}})+|[0-9]*"
    return re.compile(
        rf"(?=-?[{mark}]?[0-9])(?P<whole>-?(?:{whole}))(?:[{mark}](?P<part>[0-9]*))?"
        r"(?P<power>[eE][-+]?[0-9]{1,3})?"
    )


_FIGURES = {".": _figures(".", ","), ",": _figures(",", ".")}


class Notation(NamedTuple):
    """How one column writes its numbers."""

    decimal_mark: str = "."
    is_certain: bool = True
    """This is false if the mark was only guessed from the file's delimiter."""
    doubtful: str = ""
    """The marks with which a figure such as 1.500 could be read either way."""


class Survey:
    """Works out each column's notation from the file's numbers, since 1,234 could be either."""

    def __init__(self, delimiter: str) -> None:
        self._delimiter = delimiter
        self._sure: Counter[str] = Counter()
        self._unsure: Counter[str] = Counter()
        self._sure_in: Counter[tuple[int, str]] = Counter()
        self._thousands_in: set[tuple[int, str]] = set()

    def see(self, column: int, text: str) -> None:
        if "," not in text and "." not in text:
            return
        mark = "," if text.rfind(",") > text.rfind(".") else "."
        if _EITHER_WAY.fullmatch(text := text.strip(_DRESSING)):
            self._unsure[mark] += 1
            return
        if text.count(mark) > 1:
            mark = _OTHER[mark]
        if _FIGURES[mark].fullmatch(" ".join(text.replace("$", "").split())):
            self._sure[mark] += 1
            self._sure_in[column, mark] += 1
            if _OTHER[mark] in text:
                self._thousands_in.add((column, _OTHER[mark]))

    @property
    def decimal_mark(self) -> str:
        sure, unsure = self._sure, self._unsure
        # Spreadsheets use semicolons where the comma is taken as the decimal mark.
        plausible = sure[","] > sure["."] or (self._delimiter == ";" and not sure["."])
        # Counted, so that one mistyped 12,5 cannot turn every 11.103 into thousands.
        is_commoner = sure[","] + unsure[","] >= max(1, sure["."] + unsure["."])
        return "," if plausible and is_commoner else "."

    def notation(self, column: int) -> Notation:
        """Works out one column's notation, since columns may be pasted from different places."""
        mark = self.decimal_mark
        other = _OTHER[mark]
        is_plain_csv = (self._delimiter, mark) == (",", ".")
        is_customary = (self._delimiter == ";") == (mark == ",") and not self._sure[other]
        is_certain = is_plain_csv or self._sure_in[column, mark] > self._sure_in[column, other]
        has_thousands = (column, other) in self._thousands_in and not self._sure_in[column, other]
        doubtful = "" if is_certain or is_customary else mark
        doubtful += "" if has_thousands or (is_plain_csv and is_customary) else other
        return Notation(mark, is_certain, doubtful)


def check_unambiguous(text: str, marks: str) -> None:
    if any(mark in text for mark in marks) and _EITHER_WAY.fullmatch(bare := text.strip(_DRESSING)):
        figures = re.split("[.,]", bare)
        raise ValueError(
            f"{shown(text)} could be {'.'.join(figures)} or {''.join(figures)}: save the "
            "file with commas between cells, decimal points and no thousands separators"
        )


def parse_number(text: str, notation: Notation) -> Decimal:
    if notation.doubtful:
        check_unambiguous(text, notation.doubtful)
    mark = notation.decimal_mark
    if mark == "." and _PLAIN.fullmatch(text):
        return Decimal(text)
    # Accounting systems write a credit as 12.30-.
    dressed = _DRESSED.fullmatch("-" + text[:-1] if text.endswith("-") else text)
    found = dressed and _FIGURES[mark].fullmatch(dressed["figures"])
    if not dressed or not found:
        hint = f" in a file whose decimal mark is {mark!r}" if re.search("[0-9][.,]", text) else ""
        raise ValueError(f"{shown(text)} is not a number{hint}")
    whole = re.sub("[^-0-9]", "", found["whole"])
    number = Decimal(f"{whole}.{found['part'] or ''}{found['power'] or ''}")
    if abs(number) >= _LIMIT:
        raise ValueError(f"{shown(text)} is too large")
    return -abs(number) if dressed["open"] or dressed["sign"] in ("-", "−") else number


def parse_whole(text: str, notation: Notation) -> int:
    number = parse_number(text, notation)
    if number != int(number):
        raise ValueError(f"{shown(text)} is not a whole number")
    return int(number)


def parse_cents(text: str, notation: Notation) -> int:
    return int(parse_number(text, notation).scaleb(2).to_integral_value(ROUND_HALF_UP))


def parse_energy(text: str, notation: Notation, *, power: int) -> int:
    """Reads a figure in units of `10 ** power` MJ as whole MJ, rounded half away from zero."""
    if power == 0 and not notation.is_certain:  # MJ seldom have three decimals.
        check_unambiguous(text, notation.decimal_mark)
    return int(parse_number(text, notation).scaleb(power).to_integral_value(ROUND_HALF_UP))
