"""Checks a point's network and class against every version that has been published."""

from haulage_billing.ledger.versions import KnownVersions
from haulage_rating import Schedule, ScheduleError
from haulage_rating.spelling import closest, folded, hint


def unknown_name(known: KnownVersions, network: str | None, tariff_class: str | None) -> str | None:
    """A warning, if no version could price a point that has these. Either may be left out."""
    networks = known.networks()
    if network and network not in networks.values():
        nearest = closest(network, networks.values())
        advice = f"; did you mean {nearest}?" if nearest else ""
        return f"no schedule has been published for the network {network} yet{advice}"
    if tariff_class is None or folded(tariff_class) == "auto":
        return None
    candidates = [version for version in networks if network in (None, networks[version])]
    classes: dict[str, None] = {}
    # The approved versions go first, since they are parsed in any case.
    for version in sorted(candidates, key=known.is_approved, reverse=True):
        try:
            schedule = known.schedule(version)
        except ScheduleError:
            return None  # A later release's draft may have the class.
        if isinstance(schedule, Schedule):
            if schedule.find_class(tariff_class):
                return None
            classes |= dict.fromkeys(schedule.class_names)
    which = f"{network} schedule" if network else "schedule"
    return f"no published {which} has the class {tariff_class}; {hint(tariff_class, classes)}"
