"""Decides each command about a claim, an index or an adjustment into events."""

from collections.abc import Iterator, Sequence
from datetime import date

from haulage_contracts import claims
from haulage_contracts.envelope import Message
from haulage_contracts.indices import (
    AddArrangement,
    ArrangementAdded,
    FixAdjustment,
    IndicesRecorded,
    RecordIndices,
)
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.periods import market_day
from haulage_contracts.pricing import PricingNoted, YearPriced
from haulage_contracts.topics import MAX_MESSAGE_BYTES, PASSTHROUGH_INBOX
from haulage_passthrough.claim_decisions import advance_claim
from haulage_passthrough.state import Register
from haulage_rating import ScheduleError
from haulage_regulation.arrangement import RegulationError, arrangement_names, load_arrangement
from haulage_regulation.claims import decisions
from haulage_regulation.claims.held_over_prices import hold_over
from haulage_regulation.claims.notices import notify
from haulage_regulation.claims.releases import release
from haulage_regulation.claims.rules import claim_rules
from haulage_regulation.control.rules import only_adds_pass_through, rules_of
from haulage_regulation.indices.series import checked
from haulage_regulation.indices.values import Key
from haulage_runtime.clock import is_from_clock
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input

# Every claim is read for each decision.
MAX_CLAIMS = 2000
MAX_ARRANGEMENTS = 50

INPUTS: tuple[type[Message], ...] = (*PASSTHROUGH_INBOX.messages, YearPriced)


class PassthroughDecider:
    def __init__(self, register: Register) -> None:
        self._register = register

    def decide(self, given: Input) -> Sequence[Message]:
        if not isinstance(given.data, INPUTS):
            return []
        try:
            events = [event for event in self._decide(given) if event]
        except (RegulationError, ScheduleError) as error:
            raise Refusal(str(error)) from None
        for event in events:
            self._register.apply(event, given.authid)
        if events and not isinstance(given.data, RecordIndices):
            for step in self._follow_prices(market_day(given.received_at)):
                for event in step:
                    self._register.apply(event)
                events += step
        # Nobody waits on the service's own clock, or on what it follows.
        is_own_clock = isinstance(given.data, claims.AdvanceClock) and given.authid is None
        is_awaited = not is_own_clock and not isinstance(given.data, YearPriced)
        return [InputRepeated()] if is_awaited and not events else events

    def _follow_prices(self, today: date) -> Iterator[list[Message]]:
        """Updates the claims to match the prices in force. Each step is applied before the next."""
        known = self._register
        for priced in known.priced.values():
            yield list(hold_over(priced, known.claims.values(), known.arrangement, today))
        for fixed in known.adjustments.values():
            if found := known.priced.get((fixed.network, fixed.year)):
                yield list(release(fixed, found, known.claims.values()))

    def _decide(self, given: Input) -> Sequence[Message | None]:
        today = market_day(given.received_at)
        match command := given.data:
            case claims.NotifyClaim():
                return [take_notice(self._register, command, today)]
            case claims.ClaimMessage():
                return [advance_claim(self._register, command, today, given.authid)]
            case claims.AdvanceClock(day=day) if day > today and is_from_clock(
                "passthrough", given
            ):
                return []  # A wrong clock's own message may be read again once it is put right.
            case claims.AdvanceClock():
                return self._advance_clock(command.day, today)
            case RecordIndices():
                return [self._record(command)]
            case AddArrangement():
                return [self._add_arrangement(command.text)]
            case FixAdjustment():
                return self._fix(command)
            case YearPriced():
                is_known = self._register.priced.get((command.network, command.year)) == command
                return [] if is_known else [PricingNoted(noted=command)]
        raise TypeError(f"passthrough has no rule for {command.TYPE}")

    def _advance_clock(self, day: date, today: date) -> list[Message | None]:
        if day > today:
            raise Refusal(f"{day} has not begun, and no deadline can be made to pass early")
        return [
            decisions.deem(self._register.arrangement(claim.notice.arrangement), claim, day)
            for claim in self._register.claims.values()
            if decisions.is_due_to_be_deemed(claim, day)
        ]

    def _record(self, command: RecordIndices) -> Message | None:
        values = [checked(each, self._register.arrangement) for each in command.values]
        if len({Key.of(each) for each in values}) < len(values):
            raise Refusal("one series has two values for the same period")
        when = command.calculated_at
        if not (news := tuple(v for v in values if self._register.indices.is_news(v, when))):
            return None
        return IndicesRecorded(values=news, source=command.source, calculated_at=when)

    def _add_arrangement(self, text: str) -> Message | None:
        known, arrangement = self._register, load_arrangement(text)
        rules_of(arrangement)
        claim_rules(arrangement)
        if (name := arrangement.name) in known.arrangement_names:
            if known.arrangement(name).version == arrangement.version:
                return None
            used = {claim.notice.arrangement for claim in known.claims.values()}
            used |= {each for each, _ in known.adjustments}
            is_mended = only_adds_pass_through(known.arrangement(name), arrangement)
            if name in arrangement_names() or (name in used and not is_mended):
                raise Refusal(f"{name} is bundled or in use, so give this one another name")
        elif len(known.added) >= MAX_ARRANGEMENTS:
            raise Refusal(f"there are already {MAX_ARRANGEMENTS} arrangements, which is the most")
        return ArrangementAdded(name=name, version=arrangement.version, text=text)

    def _fix(self, command: FixAdjustment) -> list[Message]:
        known, name = self._register, f"{command.arrangement} for {command.year}"
        fixed, earlier = known.adjust(command), known.adjustments
        if fixed == (current := earlier.get((command.arrangement, command.year))):
            return []
        if later := [y for each, y in earlier if each == command.arrangement and y > command.year]:
            raise Refusal(f"{name} cannot change, since the adjustment for {later[0]} follows it")
        if current and not command.revise:
            raise Refusal(f"{name} is fixed with other figures: revise it to replace them")
        if len(fixed.model_dump_json().encode()) > MAX_MESSAGE_BYTES * 9 // 10:
            raise Refusal(f"{name} recovers too many amounts for one event: {len(fixed.claims):,}")
        recovery = known.recovery(command)
        return [fixed, *recovery.events(known.claims_under(recovery.arrangement))]


def take_notice(
    known: Register, command: claims.NotifyClaim, today: date
) -> claims.ClaimNotified | None:
    if command.claim not in known.claims and len(known.claims) >= MAX_CLAIMS:
        raise Refusal(f"there are already {MAX_CLAIMS:,} claims, which is the most")
    arrangement = known.arrangement(command.notice.arrangement)
    revenue = {
        key.period: value
        for key, value in known.indices.series("smoothed-revenue")
        if key.scope == arrangement.name
    }
    return notify(arrangement, command, known.claims, revenue, today)
