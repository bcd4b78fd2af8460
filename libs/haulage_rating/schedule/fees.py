"""Ancillary fees, as a schedule file states them."""

from collections.abc import Iterator
from typing import Literal

from haulage_contracts.values import Name
from haulage_rating.labels import Label
from haulage_rating.schedule.prices import Price
from haulage_rating.schedule.sections import Number, Section
from haulage_rating.spelling import folded

ANCILLARY = Label.ANCILLARY.value
CONNECTS = {"disconnection": False, "decommissioning": False, "reconnection": True}
"""Whether a point is charged after each of these services, on every network."""

# What the published schedules call the services that they have in common.
_SERVICES = {
    folded(name): code
    for code, names in {
        "disconnection": ["permanent disconnection", "meter disconnection", "disconnect"],
        "temporary-disconnection": ["temporary disconnection for large customers"],
        "reconnection": ["meter reconnection", "reconnect"],
        "decommissioning": ["decommissioning and meter removal", "meter removal", "decommission"],
        "special-read": ["special meter read", "special meter reads", "special meter reading"],
        "request-for-service": ["hourly charge", "hourly", "non-standard request"],
    }.items()
    for name in (code, *names)
}


def service_code(service: str) -> str:
    """Returns the code of a common service from any spelling, and any other name unchanged."""
    spelling = folded(service)
    return _SERVICES.get(spelling) or _SERVICES.get(spelling.removesuffix("service"), service)


class LargeMeter(Section):
    over_m3h: Number
    rate: Number


class Fee(Section):
    clause: Name
    per: Literal["hour", "meter set", "meter", "read"]
    rate: Number
    large_meter: LargeMeter | None = None
    only_for: tuple[Name, ...] = ()
    ends_charges: bool = False

    def prices(self, service: str) -> Iterator[Price]:
        """Yields the fee's rate, and then the rate for a large meter if there is one."""
        key, unit, path = f"{ANCILLARY}.{service}", f"$/{self.per}", (ANCILLARY, service)
        large = self.large_meter
        block = f"meter up to {large.over_m3h} m3/h" if large else ""
        yield Price(
            ANCILLARY, key, ANCILLARY, unit, block, self.rate, self.clause, path=(*path, "rate")
        )
        if large:
            yield Price(
                ANCILLARY,
                f"{key}.large",
                ANCILLARY,
                unit,
                f"meter over {large.over_m3h} m3/h",
                large.rate,
                self.clause,
                path=(*path, "large_meter", "rate"),
            )
