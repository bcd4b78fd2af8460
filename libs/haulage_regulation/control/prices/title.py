"""The title of a schedule that is made from an earlier year's."""

import re
from datetime import date

from haulage_rating import Version
from haulage_regulation.arrangement import Arrangement

_YEARS = re.compile(r"\b(?P<first>[0-9]{4})(?:(?P<dash>[-\u2013/])(?P<last>[0-9]{4}|[0-9]{2}))?\b")


def title_for(arrangement: Arrangement, day: date, source: Version) -> str:
    """Moves the tariff year in a title on to the one that holds `day`.

    Other years stay as they are, such as an arrangement's period.
    """
    now = arrangement.tariff_year(day).first_day.year
    was = min(arrangement.tariff_year(source.period.first_day), arrangement.tariff_year(day, -1))
    step, own = now - was.first_day.year, (was.first_day.year, was.last_day.year)
    named = [found for found in _YEARS.finditer(source.title) if _is_one_year(found)]
    if not any(int(found["first"]) == own[0] for found in named):
        return source.title

    def moved(found: re.Match[str]) -> str:
        first, last = int(found["first"]), found["last"]
        if not _is_one_year(found) or first not in own:
            return found[0]
        ending = found["dash"] + str(first + step + 1)[-len(last) :] if last else ""
        return f"{first + step}{ending}"

    return _YEARS.sub(moved, source.title)


def _is_one_year(found: re.Match[str]) -> bool:
    return not found["last"] or str(int(found["first"]) + 1).endswith(found["last"])
