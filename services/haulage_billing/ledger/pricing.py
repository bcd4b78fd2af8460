"""Prices one usage. Every charge, rebill and audit goes through `price`."""

from collections.abc import Sequence
from decimal import Decimal

from haulage_billing.ledger.kinds import kind_of
from haulage_contracts.flows import WithdrawalUsage
from haulage_contracts.ledger import Charge, Edition
from haulage_contracts.lines import Line, Segment
from haulage_contracts.periods import Period
from haulage_contracts.standing import Terms
from haulage_contracts.usage import Manual, Usage
from haulage_contracts.values import dollars
from haulage_rating import (
    RULES_REVISION,
    Metered,
    NotRated,
    Schedule,
    Version,
    VersionCalendar,
    check_reassignment,
    classify,
    rate,
    rate_order,
)
from haulage_rating.labels import Label
from haulage_rating.plans.orders import check_ending
from haulage_rating.schedule.prices import half_up
from haulage_rating.transmission import rate_transmission

NO_VERSION = "manual:"
MAX_CHARGE_CENTS = 10**13
"""So that sums of millions of charges fit in 64 bits."""


def price(
    usage: Usage,
    calendar: VersionCalendar[Version],
    edition: int = 1,
    replaces: Edition | None = None,
) -> Charge:
    """The charge, or a held one that says why there can be none."""
    try:
        segments: list[Segment] = []
        network = usage.standing.network or ""
        if manual := usage.manual:
            segments.append(_as_stated(usage, manual))
        elif month := usage.transmission:
            segments += rate_transmission(calendar.spans(network, month.priced_over), month)
        else:
            for period, schedule in calendar.spans(network, usage.period):
                segments += rate_span(usage, period, schedule, terms_under(schedule, usage))
        amount_cents = sum([segment.amount_cents for segment in segments])
        if abs(amount_cents) > MAX_CHARGE_CENTS:
            raise NotRated("the charge is over a hundred billion dollars; check its quantities")
    except NotRated as reason:
        return Charge(
            usage=usage, edition=edition, held=str(reason), replaces=replaces, rules=RULES_REVISION
        )
    return Charge(
        usage=usage,
        edition=edition,
        segments=tuple(segments),
        amount_cents=amount_cents,
        replaces=replaces,
        rules=RULES_REVISION,
    )


def _as_stated(usage: Usage, manual: Manual) -> Segment:
    """No schedule prices it, so its segment names its network where a version would be."""
    label, cents = Label.INTEREST if manual.interest_on else Label.ANCILLARY, manual.amount_cents
    rate = Decimal(dollars(cents))
    line = Line(
        label.value, manual.reference, Decimal(1), "charge", rate, "1", cents, manual.reason
    )
    version = f"{NO_VERSION}{usage.standing.network}"
    return Segment(*usage.period, version, kind_of(usage).heading or "", 0, (line,))


def terms_under(version: Version, usage: Usage) -> Terms:
    """Checks the stated class against the version's criteria, or assigns one."""
    if not kind_of(usage).metered:
        return usage.standing
    schedule = distribution(version)
    assigned = classify(schedule, usage.standing)
    if usage.reassignment:
        check_reassignment(schedule, usage.reassignment, assigned.tariff_class)
    return assigned.terms


def rate_span(usage: Usage, period: Period, version: Version, terms: Terms) -> Sequence[Segment]:
    schedule = distribution(version)
    if read := usage.read:
        metered = Metered(Period(read.first_day, read.last_day), read.energy_mj, read.daily_mj)
        return rate(((period, schedule),), terms, metered)
    if order := usage.order:
        check_ending(schedule, order.service, order.ends_charges)
        return [rate_order(schedule, order.service, usage.first_day, terms, order.quantity)]
    raise NotRated("the usage has neither a read nor an order")


def distribution(version: Version) -> Schedule:
    if not isinstance(version, Schedule):
        raise NotRated(f"{version.name} prices shippers' flows, not delivery points")
    return version


def class_of(charge: Charge) -> str:
    """A shipper's charge has a segment for each zone, so it goes by the kind of its usage."""
    if charge.segments and not charge.usage.transmission:
        return charge.segments[-1].tariff_class
    return charge.usage.standing.tariff_class or ""


def read_type_of(usage: Usage) -> str | None:
    if usage.read:
        return usage.read.type
    month = usage.transmission
    return month.settlement if isinstance(month, WithdrawalUsage) else None


def energy_of(charge: Charge) -> int:
    """What it charges for. A held charge has no segments to say, so its read is shared by days."""
    usage, read = charge.usage, charge.usage.read
    if not charge.segments and isinstance(month := usage.transmission, WithdrawalUsage):
        return sum(day.withdrawn_mj for day in month.days)
    if charge.segments or read is None:
        return sum([segment.energy_mj for segment in charge.segments])
    start, end = (usage.first_day - read.first_day).days, (usage.last_day - read.first_day).days + 1
    if read.daily_mj:
        return sum(read.daily_mj[start:end])
    days = Period(read.first_day, read.last_day).days
    return half_up(read.energy_mj * end, days) - half_up(read.energy_mj * start, days)
