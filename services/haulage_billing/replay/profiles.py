"""What the segments that can be priced together have in common."""

import hashlib
import string
from decimal import Decimal
from functools import lru_cache

from haulage_contracts.standing import Terms
from haulage_contracts.usage import Usage
from haulage_contracts.values import Value, fields_getter

_TERMS = tuple(name for name in Terms.model_fields if name != "tariff_class")
_terms_of = fields_getter(*_TERMS)
_DIGITS = string.digits + string.ascii_uppercase


class Profile(Value):
    network: str
    retailer: str
    terms: Terms
    version: str | None = None
    """What it was billed under. None while it is held."""
    components: tuple[str, ...]
    """Names a segment's `component_cents`."""
    plain: bool
    """Its days and its read's energy are enough to price it."""
    transmission: bool | None = None
    """It is one zone of a shipper's charge, which can only be priced whole."""


def profile_of(
    usage: Usage, tariff_class: str, version: str | None, components: tuple[str, ...]
) -> tuple[int, str]:
    """A profile's number and its description."""
    read, standing = usage.read, usage.standing
    plain = read is not None and read.daily_mj is None and tariff_class.lower() not in ("", "auto")
    network, retailer, terms = standing.network or "", standing.retailer or "", _terms_of(standing)
    shipped = usage.transmission is not None
    return _described(network, retailer, tariff_class, terms, version, components, plain, shipped)


@lru_cache(maxsize=20_000)
def _described(
    network: str,
    retailer: str,
    tariff_class: str,
    values: tuple[object, ...],
    version: str | None,
    components: tuple[str, ...],
    plain: bool,
    transmission: bool,
) -> tuple[int, str]:
    # 10 and 10.0 share a cache entry, so they must give one description whichever came first.
    tidied = (f"{v.normalize():f}" if isinstance(v, Decimal) else v for v in values)
    terms = dict(zip(_TERMS, tidied, strict=True), tariff_class=tariff_class or None)
    description = Profile(
        network=network,
        retailer=retailer,
        terms=Terms.model_validate(terms),
        version=version,
        components=components,
        plain=plain,
        transmission=transmission or None,
    ).model_dump_json(exclude_none=True)
    return _hashed(description), description


def site_of(account: str) -> int:
    """An account as an integer. A MIRN is read in base 36; a shipper's is hashed, below zero."""
    if len(account) == 10 and account.isascii() and account.isalnum():
        return int(account, 36)
    return -1 - _hashed(account)


def mirn_of(site: int) -> str:
    return base36(site).zfill(10)


def base36(number: int) -> str:
    """Zero has no digits."""
    return base36(number // 36) + _DIGITS[number % 36] if number else ""


def _hashed(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8]) >> 1
