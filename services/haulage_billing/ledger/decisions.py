"""Brings the ledger into line with usage and with the versions in force."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

from haulage_billing.ledger.pricing import price, read_type_of
from haulage_billing.ledger.versions import KnownVersions
from haulage_contracts.envelope import Message
from haulage_contracts.ledger import Charge, Edition, LedgerPosted, Reversal, ScheduleNoted
from haulage_contracts.lines import Segment
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_contracts.shippers import ShipperRevised
from haulage_contracts.usage import Recorded, Revision, Usage
from haulage_runtime.faults import LogFault
from haulage_runtime.stream import Input


class LedgerDecider:
    def __init__(
        self,
        known_versions: KnownVersions,
        live: Iterable[tuple[str, Charge]],
        withdrawn: Container[tuple[str, int]] | None = None,
    ) -> None:
        """`live` must hold the charge for every usage that the batch withdraws.

        If it is told which those are, it keeps no other charge that it makes.
        """
        self._wanted = withdrawn
        self._known_versions = known_versions
        self._live = {(account, charge.usage.number): charge for account, charge in live}

    def decide(self, given: Input) -> Sequence[Message]:
        match event := given.data:
            case Revision() if event.added or event.withdrawn:
                return [self._revise(event)]
            case SchedulePublished() | ScheduleDecided():
                return [self._note(event)]
        return []

    def _revise(self, revision: Revision) -> LedgerPosted:
        account, calendar = revision.account, self._known_versions.calendar
        ended = [self._withdraw(account, number) for number in revision.withdrawn]
        charges = []
        for usage in revision.added:
            charges.append(charge := price(usage, calendar, 1, _replaced(usage, ended)))
            if self._wanted is None or (account, usage.number) in self._wanted:
                self._live[account, usage.number] = charge
        return LedgerPosted(
            account=account,
            why=_why(revision),
            reversals=tuple(map(reverse, ended)),
            charges=tuple(charges),
        )

    def _withdraw(self, account: str, number: int) -> Charge:
        if (charge := self._live.pop((account, number), None)) is None:
            raise LogFault(f"metering withdrew usage {number} of {account}, which has no charge")
        return charge

    def _note(self, event: SchedulePublished | ScheduleDecided) -> ScheduleNoted:
        self._known_versions.note(event.version, event.standing, event.text)
        schedule = self._known_versions.schedule(event.version)
        return ScheduleNoted(
            version=event.version,
            network=schedule.network,
            first_day=schedule.period.first_day,
            last_day=schedule.period.last_day,
            standing=event.standing,
            text=event.text,
        )


def rebill(
    account: str, old: Charge, known_versions: KnownVersions, why: str
) -> LedgerPosted | None:
    """Nothing, if the versions in force give the same lines and those it cites still stand."""
    replaces = old.replaces if old.held else _edition(old)
    new = price(old.usage, known_versions.calendar, old.edition + 1, replaces)
    stands = all(known_versions.is_approved(segment.version) for segment in old.segments)
    if stands and (old.held, _figures(old)) == (new.held, _figures(new)):
        return None
    return LedgerPosted(account=account, why=why, reversals=(reverse(old),), charges=(new,))


def reverse(charge: Charge) -> Reversal:
    """Negates the stored lines. Nothing is worked out again."""
    return Reversal(
        usage=charge.usage.number,
        edition=charge.edition,
        segments=tuple(map(_negated, charge.segments)),
        amount_cents=-charge.amount_cents,
    )


def _negated(segment: Segment) -> Segment:
    lines = (
        replace(line, quantity=line.quantity.copy_negate(), amount_cents=-line.amount_cents)
        for line in segment.lines
    )
    return replace(segment, energy_mj=-segment.energy_mj, lines=tuple(lines))


def _figures(charge: Charge) -> list[object]:
    """All that it says but its versions and clauses."""
    return [
        (each.first_day, each.last_day, each.tariff_class, line.price, line.rate, line.amount_cents)
        for each in charge.segments
        for line in each.lines
    ]


def _edition(charge: Charge) -> Edition:
    return Edition(usage=charge.usage.number, edition=charge.edition)


def _replaced(usage: Usage, ended: Sequence[Charge]) -> Edition | None:
    """The first priced charge for the same thing that this usage takes over from."""
    for old in ended:
        was = old.usage
        if usage.transmission and was.standing.tariff_class != usage.standing.tariff_class:
            continue
        same_order = usage.order and was.order and usage.order.order == was.order.order
        same_days = not usage.order and not was.order and was.period.overlaps(usage.period)
        if (same_order or same_days) and (edition := old.replaces if old.held else _edition(old)):
            return edition
    return None


def _why(revision: Revision) -> str:
    """Such as `read recorded (record 7)`, from the type `haulage.read.recorded.v1`."""
    if type(revision) is ShipperRevised:
        return _why_for_a_shipper(revision)
    _, subject, verb, _ = revision.TYPE.split(".")
    subject = "standing data" if subject == "point" else subject
    record = f" (record {revision.record})" if isinstance(revision, Recorded) else ""
    return f"{subject} {verb}{record}"


def _why_for_a_shipper(revision: ShipperRevised) -> str:
    if revision.charges == "interest":
        return "interest recorded"
    if revision.charges == "injection":
        return "injection volumes or peak-day flows recorded"
    settlements = {read_type_of(usage) for usage in revision.added}
    return "final flows recorded" if settlements == {"final"} else "flows or assignments recorded"
