"""Dates and times as people write them. Figures are day first, as in Australia."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import lru_cache

from haulage_contracts.periods import MARKET_TIME
from haulage_files.errors import shown

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {"sept": 9} | {
    spelling: number
    for number, name in enumerate(_MONTHS.split(), start=1)
    for spelling in (name, name[:3])
}
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?"
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?"
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_REST = r"(?:(?:t|,?\s+)(?P<time>.+))?"
_DAY_FIRST = re.compile(rf"{_WEEKDAY}{_DAY}[-/.](?P<month>[0-9]{{1,2}})[-/.]{_YEAR}{_REST}")
_SPELLINGS = (
    re.compile(rf"(?P<year>[0-9]{{4}})[-/.](?P<month>[0-9]{{1,2}}|[a-z]+)[-/.]{_DAY}{_REST}"),
    _DAY_FIRST,
    re.compile(rf"{_WEEKDAY}{_DAY}[-/. ]*(?P<month>[a-z]+)[-/., ]*{_YEAR}{_REST}"),
    re.compile(rf"{_WEEKDAY}(?P<month>[a-z]+)\.? {_DAY},? {_YEAR}{_REST}"),
    re.compile(rf"(?P<year>[0-9]{{4}})(?P<month>[0-9]{{2}})(?P<day>[0-9]{{2}}){_REST}"),
)
_TIME = re.compile(
    r"(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:[.,](?P<part>[0-9]+))?)?"
    r"\s*(?P<half>am|pm)?\s*(?P<zone>z|utc|gmt|aest|aedt|[-+][0-9]{2}(?::?[0-5][0-9])?)?"
)
_ZONES = {
    "aest": MARKET_TIME,
    "aedt": timezone(timedelta(hours=11)),
    **dict.fromkeys(("z", "utc", "gmt"), UTC),
}
_SERIAL = re.compile(r"[3-7][0-9]{4}(?:[.,][0-9]+)?")
_SERIAL_ZERO = datetime(1899, 12, 30, tzinfo=MARKET_TIME)


@lru_cache(maxsize=8192)
def parse_day(text: str) -> date:
    moment = parse_moment(text)
    # Midnight in any zone is how programs write a plain date.
    return (moment if moment.time() == time() else moment.astimezone(MARKET_TIME)).date()


@lru_cache(maxsize=8192)
def parse_moment(text: str) -> datetime:
    """Reads an instant. With no zone it is in market time, and with no time it is midnight."""
    if _SERIAL.fullmatch(text):
        days = Decimal(text.replace(",", "."))
        return _SERIAL_ZERO + timedelta(seconds=round(days * 86400))
    lowered = text.lower()
    for spelling in _SPELLINGS:
        if found := spelling.fullmatch(lowered):
            return datetime.combine(_date_of(found, text), parse_time(found["time"] or "0:00"))
    raise ValueError(f"{shown(text)} is not a date: write it as 2018-07-31 or 31/07/2018")


def _date_of(found: re.Match[str], text: str) -> date:
    year = int(found["year"])
    if len(found["year"]) == 2:
        year += 1900 if year >= 90 else 2000
    if not 1900 <= year <= 2199:
        raise ValueError(f"{shown(text)} is not between the years 1900 and 2199")
    try:
        return date(
            year, _MONTH_NUMBERS.get(found["month"]) or int(found["month"]), int(found["day"])
        )
    except ValueError:
        raise ValueError(f"{shown(text)} is not a day in the calendar") from None


@lru_cache(maxsize=8192)
def parse_time(text: str) -> time:
    problem = f"{shown(text)} is not a time: write it as 14:30:00 or 14:30:00+10:00"
    if not (found := _TIME.fullmatch(text.lower())):
        raise ValueError(problem)
    hour = int(found["hour"])
    if found["half"] and hour <= 12:
        hour = hour % 12 + (12 if found["half"] == "pm" else 0)
    microsecond = int((found["part"] or "").ljust(6, "0")[:6])
    try:
        zone = _ZONES.get(found["zone"] or "aest") or _offset(found["zone"])
        return time(hour, int(found["minute"]), int(found["second"] or 0), microsecond, zone)
    except ValueError:
        raise ValueError(problem) from None


def _offset(zone: str) -> timezone:
    offset = timedelta(hours=int(zone[1:3]), minutes=int(zone[3:].lstrip(":") or 0))
    return timezone(-offset if zone[0] == "-" else offset)


@lru_cache(maxsize=8192)
def has_time(text: str) -> bool:
    """Says whether a date has a time of day, which a spreadsheet's serial has as a fraction."""
    return ":" in text or (_SERIAL.fullmatch(text := text.strip()) is not None and len(text) > 5)


@lru_cache(maxsize=8192)
def is_month_first(text: str) -> bool:
    """Says whether this is a date only when read the American way, as 7/31/2018 is."""
    found = _DAY_FIRST.fullmatch(text.strip().lower())
    return found is not None and 1 <= int(found["day"]) <= 12 < int(found["month"]) <= 31
