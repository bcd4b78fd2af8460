"""Files of parties, and of the codes that a network's market files use."""

import re
from typing import Any, Literal, get_args

from pydantic import ValidationError

from haulage_contracts.parties import Party, PartyKind, RecordMarketCode, RecordParty, State
from haulage_files.errors import RowError, shown
from haulage_files.imports.columns import NETWORK, one_line, parse_dollars
from haulage_files.imports.points import FIRST_DAY
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.numbers import Notation
from haulage_files.tables.records import Record

_AS_A_NUMBER = re.compile(r"([0-9]+|[0-9]{1,3}(?:,[0-9]{3})+)(?:[.,]0{1,2})?")
_SHORTENED = re.compile(r"([0-9])[.,]?([0-9]*)[eE]\+([0-9]{1,3})")
_STATES = {
    "Australian Capital Territory": "ACT",
    "New South Wales": "NSW",
    "Northern Territory": "NT",
    "Queensland": "QLD",
    "South Australia": "SA",
    "Tasmania": "TAS",
    "Victoria": "VIC",
    "Western Australia": "WA",
}


def _digits(cell: str, _: Notation) -> str:
    """Reads an identifier that a spreadsheet may have taken for a number."""
    if found := _SHORTENED.fullmatch(cell):
        if len(found[2]) == int(found[3]):
            return found[1] + found[2]
        raise ValueError(f"{shown(cell)} has lost digits in a spreadsheet: format it as text")
    found = _AS_A_NUMBER.fullmatch(cell)
    return found[1].replace(",", "") if found else " ".join(cell.split())


def _bsb(cell: str, notation: Notation) -> str:
    if len(bsb := _digits(cell, notation)) == 5 and bsb.isdecimal():
        raise ValueError(f"{bsb} has 5 digits: if it lost a zero, write 0{bsb[:2]}-{bsb[2:]}")
    return bsb


_PARTY_KINDS: dict[str, PartyKind] = {kind: kind for kind in get_args(PartyKind)}
_KIND = fields.choice(_PARTY_KINDS | {"distributor": "network"}, "kind", "type", "role")
_CODE = fields.code("code", "party", "party_code")
_DETAILS: dict[str, Field[Any]] = {
    "legal_name": fields.field(("legal_name", "name", "company", "company_name"), one_line),
    "abn": fields.field(("abn",), _digits),
    "address": fields.field(("address", "postal_address"), one_line),
    "participant_id": fields.code("participant_id", "participant", "market_id"),
    "state": fields.choice({state: state for state in get_args(State)} | _STATES, "state"),
    "payment_business_days": fields.whole("payment_business_days", "business_days"),
    "interest_margin_percent": fields.number("interest_margin_percent", "interest_margin"),
    "bsb": fields.field(("bsb",), _bsb),
    "account_number": fields.field(("account_number", "account_no", "account"), _digits),
    "credit_rating": fields.text("credit_rating", "rating"),
    "guarantee": fields.field(("guarantee", "bank_guarantee"), parse_dollars, "number"),
}

PARTIES = Layout(required=[_CODE, _KIND], optional=[FIRST_DAY, *_DETAILS.values()])


def party_of(record: Record) -> RecordParty:
    kind, code, first_day = record.need(_KIND), record.need(_CODE), record.get(FIRST_DAY)
    details = {name: record.get(field) for name, field in _DETAILS.items()}
    try:
        return RecordParty(kind=kind, code=code, first_day=first_day, party=Party(**details))
    except ValidationError as error:
        raise record.refusal(error, _DETAILS | {"code": _CODE, "first_day": FIRST_DAY}) from None


_Coded = Literal["class", "service"]
_CODED: dict[str, _Coded] = {"class": "class", "tariff class": "class", "service": "service"}
_WHAT = fields.choice(_CODED, "kind", "type")
_NAME = fields.code("name")
_NAMED: dict[_Coded, Field[str]] = {
    "class": fields.code("class", "tariff_class"),
    "service": fields.code("service"),
}
_MARKET_CODE = fields.field(("code", "market_code"), _digits)

CODES = Layout(
    required=[NETWORK, _MARKET_CODE],
    optional=[_WHAT],
    one_of={"class or service, or kind and name": (*_NAMED.values(), _NAME)},
    together=[(_WHAT, _NAME)],
)


def market_code_of(record: Record) -> RecordMarketCode:
    network, code = record.need(NETWORK), record.need(_MARKET_CODE)
    named = [(kind, field) for kind, field in _NAMED.items() if record.get(field)]
    if record.get(_NAME):
        named.append((record.need(_WHAT), _NAME))
    if len(named) != 1:
        raise RowError(None, "name one class or one service in each row")
    kind, field = named[0]
    try:
        return RecordMarketCode(network=network, kind=kind, name=record.need(field), code=code)
    except ValidationError as error:
        if error.errors()[0]["loc"] == ("code",):
            reason = "a market code is up to 10 letters, digits, dots, hyphens or underscores"
            raise RowError(record.title(_MARKET_CODE), reason) from None
        raise record.refusal(error, {"network": NETWORK, "name": field}) from None
