"""Brings the ledger into line with usage and with the versions in force."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import replace

from haulage_billing.ledger.kinds import kind_of, may_replace
from haulage_billing.ledger.lost_days import days_now_held
from haulage_billing.ledger.names import unknown_name
from haulage_billing.ledger.pricing import price, read_type_of
from haulage_billing.ledger.versions import KnownVersions
from haulage_contracts import manual_charges
from haulage_contracts.api.revision import NetRevision
from haulage_contracts.envelope import Message
from haulage_contracts.ledger import Charge, Edition, LedgerPosted, Reversal, ScheduleNoted
from haulage_contracts.lines import Segment
from haulage_contracts.periods import Period
from haulage_contracts.reassessment import REASSESSMENTS
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_contracts.shippers import ShipperRevised
from haulage_contracts.usage import PointRecorded, Recorded, Revision, Usage
from haulage_runtime.faults import LogFault
from haulage_runtime.stream import Input

REASSESSED = "reassessed under today's rules"


class LedgerDecider:
    def __init__(
        self,
        known_versions: KnownVersions,
        live: Iterable[tuple[str, Charge]],
        withdrawn: Container[tuple[str, int]] | None = None,
        reassessed: Container[str] = (),
        is_own: Callable[[str], bool] = lambda account: True,
    ) -> None:
        """`live` must hold the charge for every usage that the batch withdraws, and every charge
        of the accounts that it reassesses.

        If it is told which those are, it keeps no other charge that it makes.
        """
        self._wanted, self._reassessed = withdrawn, reassessed
        self._known_versions, self._is_own = known_versions, is_own
        self._live: dict[str, dict[int, Charge]] = defaultdict(dict)
        self._warnings: dict[tuple[str | None, str | None], str | None] = {}
        for account, charge in live:
            self._live[account][charge.usage.number] = charge

    def decide(self, given: Input) -> Sequence[Message]:
        match event := given.data:
            # Every partition reads every manual charge, and one of them posts it.
            case Revision() if isinstance(event, manual_charges.EVENTS):
                return [self._revise(event)] if self._is_own(event.account) else []
            case Revision() if asks_to_reassess(event):
                return self._reassess(event)
            # The first release posted nothing for these, and a rebuild may read its events again.
            case PointRecorded() if event.rules > 1 and (warning := self._warning(event)):
                return [self._revise(event, warning)]
            case Revision() if event.added or event.withdrawn:
                return [self._revise(event)]
            case SchedulePublished() | ScheduleDecided():
                return [self._record_version(event)]
        return []

    def _warning(self, event: PointRecorded) -> str | None:
        standing = event.submission.standing
        if (names := (standing.network, standing.tariff_class)) not in self._warnings:
            self._warnings[names] = unknown_name(self._known_versions, *names)
        return self._warnings[names]

    def _revise(self, revision: Revision, warning: str | None = None) -> LedgerPosted:
        account, calendar = revision.account, self._known_versions.calendar
        ended = [self._withdraw(account, number) for number in revision.withdrawn]
        charges = []
        for usage in revision.added:
            charges.append(charge := price(usage, calendar, 1, _replaced(usage, ended)))
            if self._is_needed_later(account, usage):
                self._live[account][usage.number] = charge
        return LedgerPosted(
            account=account,
            why=_why(revision),
            reversals=tuple(map(reverse, ended)),
            charges=tuple(charges),
            lost=tuple(ended and days_now_held(ended, charges)) or None,
            warning=warning,
        )

    def _is_needed_later(self, account: str, usage: Usage) -> bool:
        wanted = self._wanted
        return wanted is None or (account, usage.number) in wanted or account in self._reassessed

    def _reassess(self, revision: Revision) -> list[LedgerPosted]:
        """Takes in what metering changed, then rates all the account's other charges again."""
        account = revision.account
        posted = [self._revise(revision)] if revision.added or revision.withdrawn else []
        for number, old in sorted(self._live[account].items()):
            if again := rebill(account, old, self._known_versions, REASSESSED):
                self._live[account][number] = again.charges[0]
                posted.append(again)
        return posted

    def _withdraw(self, account: str, number: int) -> Charge:
        if (charge := self._live[account].pop(number, None)) is None:
            raise LogFault(f"metering withdrew usage {number} of {account}, which has no charge")
        return charge

    def _record_version(self, event: SchedulePublished | ScheduleDecided) -> ScheduleNoted:
        """Only a version that is approved has to be parsed, since only that prices anything."""
        known = self._known_versions
        self._warnings.clear()
        known.learn(event.version, event.standing, event.text)
        if isinstance(event, SchedulePublished):
            known.scopes[event.version] = event.network, Period(event.first_day, event.last_day)
        elif event.standing == "approved" or event.version not in known.scopes:
            schedule = known.schedule(event.version)
            known.scopes[event.version] = schedule.network, schedule.period
        network, period = known.scopes[event.version]
        return ScheduleNoted(
            version=event.version,
            network=network,
            first_day=period.first_day,
            last_day=period.last_day,
            standing=event.standing,
            text=event.text,
        )


def asks_to_reassess(revision: Revision) -> bool:
    return isinstance(revision, REASSESSMENTS) or (
        type(revision) is NetRevision and revision.reassess
    )


def rebill(
    account: str, old: Charge, known_versions: KnownVersions, why: str
) -> LedgerPosted | None:
    """Nothing, if the versions in force give the same lines and those it cites still stand."""
    if not kind_of(old.usage).priced:
        return None
    new = price(old.usage, known_versions.calendar, old.edition + 1, _last_priced(old))
    stands = all(known_versions.is_approved(segment.version) for segment in old.segments)
    if stands and (old.held, _figures(old)) == (new.held, _figures(new)):
        return None
    lost = tuple(days_now_held([old], [new])) or None
    return LedgerPosted(
        account=account, why=why, reversals=(reverse(old),), charges=(new,), lost=lost
    )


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
    """The days, class, rates and amounts of a charge, which tell whether a rebill changes it."""
    return [
        (each.first_day, each.last_day, each.tariff_class, line.price, line.rate, line.amount_cents)
        for each in charge.segments
        for line in each.lines
    ]


def _last_priced(charge: Charge) -> Edition | None:
    """This charge, or else the priced one that it took over from while it was held."""
    if charge.held:
        return charge.replaces
    return Edition(usage=charge.usage.number, edition=charge.edition)


def _replaced(usage: Usage, ended: Sequence[Charge]) -> Edition | None:
    """The first priced charge for the same thing that this usage takes over from."""
    for old in ended:
        if may_replace(usage, old.usage) and (edition := _last_priced(old)):
            return edition
    return None


def _why(revision: Revision) -> str:
    """Such as `read recorded (record 7)`, from the type `haulage.read.recorded.v1`."""
    if asks_to_reassess(revision):
        return REASSESSED
    if type(revision) is ShipperRevised:
        return _why_for_a_shipper(revision)
    _, subject, verb, _ = revision.TYPE.split(".")
    subject = "standing data" if subject == "point" else subject.replace("-", " ")
    record = f" (record {revision.record})" if isinstance(revision, Recorded) else ""
    return f"{subject} {verb}{record}"


def _why_for_a_shipper(revision: ShipperRevised) -> str:
    if revision.charges == "interest":
        return "interest recorded"
    if revision.charges == "injection":
        return "injection volumes or peak-day flows recorded"
    settlements = {read_type_of(usage) for usage in revision.added}
    return "final flows recorded" if settlements == {"final"} else "flows or assignments recorded"
