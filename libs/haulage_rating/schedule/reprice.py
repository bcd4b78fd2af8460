"""Writes a new version's file from an old one, keeping its layout and comments."""

import json
import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

import yaml

from haulage_rating.errors import NotRated
from haulage_rating.schedule.document import Document, Path, Place
from haulage_rating.schedule.load import load_version
from haulage_rating.spelling import folded

_LINE_BREAK = re.compile("\r\n|[\r\n\x85\u2028\u2029]")


def reprice(
    text: str,
    prices: Mapping[tuple[str, str], Decimal],
    *,
    name: str,
    first_day: date,
    last_day: date,
    source: str | None = None,
    title: str | None = None,
) -> str:
    """Writes a draft with new rates, keyed by `Price.tariff_class` and `Price.key`.

    Other rates are unchanged. A new rate is written with the decimal places that it is given with.
    """
    text = text.removeprefix("\ufeff")
    document = Document(text, "schedule")
    old = load_version(text)
    source = source or f"Prices varied from {old.version}, whose source the clauses cite"
    edits: dict[Path, str] = {
        ("name",): name if re.fullmatch(r"[\w.-]+", name) else json.dumps(name),
        ("source",): json.dumps(source, ensure_ascii=False),
        ("first_day",): first_day.isoformat(),
        ("last_day",): last_day.isoformat(),
    }
    if title and title != old.title:
        edits["title",] = json.dumps(title, ensure_ascii=False)
    if old.status != "draft":
        edits["standing",] = "draft"
    known = {(folded(price.tariff_class), price.key): price for price in old.prices()}
    for (tariff_class, key), rate in prices.items():
        price = known.get((folded(tariff_class), key))
        if price is None:
            raise NotRated(f"{old.name} has no price {key} for {tariff_class}")
        if price.derived:
            raise NotRated(f"{key} for {tariff_class} follows another class's ({price.clause})")
        edits[price.path] = f"{rate:f}"
    if document.has_aliases:
        # Several prices share one figure, so write each out. Only the comments are lost.
        unshared = json.loads(json.dumps(document.content))
        text = yaml.safe_dump(unshared, sort_keys=False, default_flow_style=None)
        document = Document(text, "schedule")
    text = _edited(text, document, edits)
    load_version(text, name)
    return text


def _edited(text: str, document: Document, edits: Mapping[Path, str]) -> str:
    line_starts = [0, *(match.end() for match in _LINE_BREAK.finditer(text)), len(text)]

    def offset(place: Place) -> int:
        return line_starts[place.line - 1] + place.column - 1

    for path in sorted(edits, key=document.extents.__getitem__, reverse=True):
        start, end = map(offset, document.extents[path])
        # A block scalar's extent takes in the line break after it.
        end = start + len(text[start:end].rstrip())
        text = text[:start] + edits[path] + text[end:]
    return text
