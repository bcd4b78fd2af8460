"""Says which of a shipper's records stand, and what keeps each of the others from being billed."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from contextlib import suppress
from datetime import date
from typing import Any, NamedTuple

from haulage_contracts.flows import (
    FLOWS_NETWORK,
    AssignmentSubmitted,
    FlowSubmitted,
    InjectionVolumeSubmitted,
    InterestSubmitted,
)
from haulage_metering.transmission.records import Record
from haulage_metering.transmission.totals import Figure, figures_of, out_of_time
from haulage_metering.transmission.zones import NO_SCHEDULE, Zones
from haulage_rating import NotRated, TransmissionSchedule
from haulage_rating.transmission import check_assignment, prevailing, resolve_volume


class Verdict(NamedTuple):
    """A record with neither stands."""

    held: str | None = None
    superseded_by: Record[Any] | None = None


class Judge:
    """It remembers where it has placed each flow."""

    def __init__(self, zones: Zones) -> None:
        self.zones = zones
        self._figures: dict[object, tuple[FlowSubmitted, list[Figure]]] = {}

    def check(self, record: Record[Any]) -> None:
        """Raises `NotRated` if the day's schedule has no place for the record."""
        if schedule := self.zones.on(day_of(record)):
            if type(record.sent) is not FlowSubmitted:
                _subject(schedule, record)
            elif not self.figures(record):
                figures_of(schedule, record)

    def verdict(self, record: Record[Any], rivals: Iterable[Record[Any]]) -> Verdict:
        """`rivals` may include the record."""
        if (schedule := self.zones.on(day_of(record))) is None:
            return Verdict(held=NO_SCHEDULE)
        others = [each for each in rivals if each.number != record.number]
        try:
            self.check(record)
        except NotRated as error:
            return Verdict(held=str(error))
        if not others:
            return Verdict()
        if type(record.sent) is FlowSubmitted:
            return self._among_flows(schedule, record, others)
        latest = self.latest_like(record, [record, *others])
        return Verdict(superseded_by=None if latest is record else latest)

    def unpriced(self, record: Record[Any]) -> str | None:
        sent, day = record.sent, day_of(record)
        if self.zones.is_priced(day) or (type(sent) is InterestSubmitted and not sent.basis.amount):
            return None
        is_volume = type(sent) is InjectionVolumeSubmitted
        advice = ", the first day of its instalments; see first_month" if is_volume else ""
        return f"no approved {FLOWS_NETWORK} schedule covers {day}{advice}"

    def figures(self, record: Record[FlowSubmitted]) -> list[Figure]:
        """None, if the flow has no place."""
        if (schedule := self.zones.on(record.sent.gas_day)) is None:
            return []
        # Hashing a submission is slow. It is kept beside its figures, so its id is not used again.
        if (key := (id(record.sent), record.calculated_at, schedule)) not in self._figures:
            try:
                self._figures[key] = record.sent, figures_of(schedule, record)
            except NotRated:
                return []
        return self._figures[key][1]

    def near(self, record: Record[Any], rivals: Iterable[Record[Any]]) -> list[Record[Any]]:
        """Leaves out the flows of other zones, which cannot bear on this record."""
        if type(record.sent) is not FlowSubmitted:
            return list(rivals)
        zones = {figure.flow.zone for figure in self.figures(record)}
        return [r for r in rivals if any(each.flow.zone in zones for each in self.figures(r))]

    def standing(self, flows: Iterable[Record[FlowSubmitted]]) -> list[tuple[Figure, Record[Any]]]:
        """The figures that are billed, of one shipper's gas day, each with its record."""
        placed = [(f, r) for r in sorted(flows, key=lambda r: r.number) for f in self.figures(r)]
        if not placed or (schedule := self.zones.on(placed[0][0].flow.gas_day)) is None:
            return []
        alike: dict[object, list[Figure]] = defaultdict(list)
        for figure, _ in placed:
            alike[figure.subject].append(figure)
        in_time = {
            id(figure.flow): (figure, record)
            for figure, record in placed
            if not out_of_time(schedule, figure, alike[figure.subject])
        }
        return [in_time[id(flow)] for flow in prevailing([f.flow for f, _ in in_time.values()])]

    def are_alike(self, one: Record[Any], other: Record[Any]) -> bool:
        """Whether two notices, volumes or records of interest are of the same thing."""
        with suppress(NotRated):
            if schedule := self.zones.on(day_of(one)):
                return _subject(schedule, one) == _subject(schedule, other)
        return False

    def latest_like(self, record: Record[Any], rivals: Iterable[Record[Any]]) -> Record[Any] | None:
        return max(
            (each for each in rivals if self.are_alike(record, each)), key=_rank, default=None
        )

    def _among_flows(
        self, schedule: TransmissionSchedule, record: Record[Any], others: list[Record[Any]]
    ) -> Verdict:
        own, others = self.figures(record), self.near(record, others)
        standing = self.standing([record, *others])
        for figure in own:
            alike = [f for r in others for f in self.figures(r) if f.subject == figure.subject]
            billed = {f.flow.energy_mj for f, _ in standing if f.subject == figure.subject}
            if figure.flow.energy_mj not in billed and (
                why := out_of_time(schedule, figure, alike)
            ):
                return Verdict(held=why)
        if any(each.number == record.number for _, each in standing):
            return Verdict()
        flow = own[0].flow
        winners = [pair for pair in standing if pair[0].flow.tariff == flow.tariff]
        _, by = max(
            winners, key=lambda p: (p[0].flow.mirn == flow.mirn, p[0].flow.settlement == "final")
        )
        return Verdict(superseded_by=by)


def day_of(record: Record[Any]) -> date:
    """The day whose version places and prices the record."""
    match sent := record.sent:
        case FlowSubmitted() | AssignmentSubmitted():
            return sent.gas_day
        case InjectionVolumeSubmitted():
            return date(sent.year, sent.volume.first_month, 1)
        case InterestSubmitted():
            return sent.basis.settled_on
    raise TypeError(f"metering does not decide {sent.TYPE}")


def _subject(schedule: TransmissionSchedule, record: Record[Any]) -> Hashable:
    """Notices, volumes or interest of one slot replace one another if this is the same."""
    match sent := record.sent:
        case AssignmentSubmitted():
            check_assignment(schedule, sent)
            return schedule.zone("injection", sent.zone), sent.assignee
        case InjectionVolumeSubmitted():
            volume = resolve_volume(schedule, sent.volume)
            return volume.zone, volume.matched_zone
    return str(sent.reference)


def _rank(record: Record[Any]) -> tuple[Any, ...]:
    """As `assign`, `InstalmentPlans` and `interest_usage` rank them."""
    time = record.calculated_at
    match sent := record.sent:
        case AssignmentSubmitted():
            return sent.received_on, time, sent.energy_mj, record.number
        case InjectionVolumeSubmitted():
            return time, sent.volume.energy_mj, sent.volume.first_month, record.number
    return time, sent.basis.model_dump_json(), record.number
