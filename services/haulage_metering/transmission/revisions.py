"""Turns what shippers should be charged for into revisions of what stands."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from hashlib import blake2b
from itertools import count
from typing import NamedTuple

from haulage_contracts.flows import FLOWS_NETWORK, INTEREST_CLASS, TransmissionUsage, account_of
from haulage_contracts.shippers import Charges, ShipperRevised
from haulage_contracts.standing import Standing
from haulage_contracts.usage import Hold, Usage
from haulage_metering.transmission.usages import Waiting, Wanted

_CLASSES = {
    "withdrawal": "Withdrawal",
    "instalment": "Instalment",
    "true-up": "True-up",
    "interest": INTEREST_CLASS,
}


class Cover(NamedTuple):
    """A usage or a hold that stands."""

    account: str
    number: int
    fingerprint: int
    is_hold: bool


def fingerprint(what: Wanted | Hold) -> int:
    if isinstance(what, Waiting):
        text = f"{what.period.first_day} {what.period.last_day} {what.reason}"
    elif isinstance(what, Hold):
        text = f"{what.first_day} {what.last_day} {what.reason}"
    else:
        # Defaults are left out, so that a new optional field changes no fingerprint.
        text = what.kind + what.model_dump_json(exclude_defaults=True)
    return int.from_bytes(blake2b(text.encode(), digest_size=8).digest(), signed=True)


def revisions(
    charges: Charges,
    wanted: Iterable[Wanted],
    standing: Iterable[Cover],
    last_numbers: Mapping[str, int],
) -> Iterator[ShipperRevised]:
    """One for each account whose usage or holds differ. Both sides are of the same period."""
    new: dict[str, dict[int, Wanted]] = defaultdict(dict)
    for each in wanted:
        new[account_of(each.shipper)][fingerprint(each)] = each
    ended: dict[str, list[Cover]] = defaultdict(list)
    for cover in standing:
        if new[cover.account].pop(cover.fingerprint, None) is None:
            ended[cover.account].append(cover)
    for account in sorted(new):
        if new[account] or ended[account]:
            numbers, fresh = count(last_numbers.get(account, 0) + 1), new[account].values()
            yield ShipperRevised(
                account=account,
                charges=charges,
                added=tuple(_usage(next(numbers), e) for e in fresh if not isinstance(e, Waiting)),
                withdrawn=tuple(cover.number for cover in ended[account] if not cover.is_hold),
                held=tuple(_hold(next(numbers), e) for e in fresh if isinstance(e, Waiting)),
                cleared=tuple(cover.number for cover in ended[account] if cover.is_hold),
            )


def _usage(number: int, month: TransmissionUsage) -> Usage:
    first_day, last_day = month.period
    standing = Standing(
        network=FLOWS_NETWORK, retailer=month.shipper, tariff_class=_CLASSES[month.kind]
    )
    return Usage(
        number=number, first_day=first_day, last_day=last_day, standing=standing, transmission=month
    )


def _hold(number: int, waiting: Waiting) -> Hold:
    _, (first_day, last_day), cause, reason = waiting
    return Hold(
        number=number, record=0, first_day=first_day, last_day=last_day, cause=cause, reason=reason
    )
