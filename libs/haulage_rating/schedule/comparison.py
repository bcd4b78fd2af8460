"""Two versions' differences, as the API and the command line show them."""

from haulage_contracts.api.tariffs import Comparison, PriceDifference, RuleDifference
from haulage_rating.schedule.differences import PriceChange, diff
from haulage_rating.schedule.header import Version
from haulage_rating.schedule.prices import Price


def compare(old: Version, new: Version) -> Comparison:
    found = diff(old, new)
    return Comparison(
        old=old.version,
        new=new.version,
        prices=[
            *(_changed(change) for change in found.changed),
            *(PriceDifference(**_named(p), old=None, new=p.rate) for p in found.added),
            *(PriceDifference(**_named(p), old=p.rate, new=None) for p in found.removed),
        ],
        rules=[RuleDifference(**rule._asdict()) for rule in found.rules],
    )


def _changed(change: PriceChange) -> PriceDifference:
    old, new = change
    return PriceDifference(
        **_named(new), old=old.rate, new=new.rate, dollars=change.dollars, percent=change.percent
    )


def _named(price: Price) -> dict[str, str]:
    return {"tariff_class": price.tariff_class, "price": price.key, "unit": price.unit}
