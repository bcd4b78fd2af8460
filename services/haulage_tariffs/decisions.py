"""Decides each of the tariffs service's inputs into events."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date

from haulage_contracts import variations
from haulage_contracts.envelope import Message
from haulage_contracts.indices import AdjustmentFixed, ArrangementAdded
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.periods import ONE_DAY, market_day
from haulage_contracts.quantities import QuantitiesStated
from haulage_contracts.schedules import (
    DecideSchedule,
    InstallSchedule,
    PublishSchedule,
    ScheduleDecided,
)
from haulage_contracts.topics import TARIFFS_INBOX
from haulage_rating import bundled_text
from haulage_runtime.clock import is_from_clock
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input
from haulage_tariffs.schedules import publish
from haulage_tariffs.schedules.register import parsed
from haulage_tariffs.state import Records
from haulage_tariffs.variations import decide, default_prices, submit
from haulage_tariffs.variations.assessment import refusing
from haulage_tariffs.variations.priced_years import repriced_years
from haulage_tariffs.variations.timetable import unpriced_years


class TariffsDecider:
    def __init__(self, records: Records) -> None:
        self._records = records

    def decide(self, given: Input) -> Sequence[Message]:
        events: list[Message] = []
        for step in self._steps(given):
            for event in step:
                self._records.apply(event, given.received_at, given.authid)
            events += step
        if any(isinstance(each, ScheduleDecided | variations.NoticeRejected) for each in events):
            for priced in list(repriced_years(self._records)):
                self._records.apply(priced, given.received_at, given.authid)
                events.append(priced)
        # Nobody waits on the service's own clock, or on what it follows.
        is_own_clock = isinstance(given.data, variations.AdvanceTariffClock) and not given.authid
        is_awaited = isinstance(given.data, TARIFFS_INBOX.messages) and not is_own_clock
        return [InputRepeated()] if is_awaited and not events else events

    def _steps(self, given: Input) -> Iterator[list[Message]]:
        """Yields an input's events in steps, each applied before the next is worked out.

        Only the first step can be refused.
        """
        today = market_day(given.received_at)
        if not isinstance(given.data, variations.AdvanceTariffClock):
            with refusing():
                events = self._decide(given.data, today, given.authid)
            yield events
        elif (day := given.data.day) <= today:
            yield from self._deem(day)
            yield from self._start_default_prices(day)
        elif not is_from_clock("tariffs", given):  # A wrong clock's own may be read again.
            raise Refusal(f"{day} has not begun, and no deadline can be made to pass early")

    def _decide(self, data: Message, today: date, authid: str | None) -> list[Message]:
        records = self._records
        match data:
            case PublishSchedule():
                schedule = parsed(data.text)
                return publish.publish(records.register, schedule, data.text, data.standing)
            case InstallSchedule():
                text = bundled_text(data.name)
                return publish.install(records.register, text, bool(data.await_approval))
            case DecideSchedule():
                return publish.decide(records, data, authid)
            case variations.SubmitNotice():
                return submit.submit(records, data, today)
            case variations.NoticeDecision():
                return decide.decide(records, data, today, authid)
            case variations.SetDefaultPrices():
                return default_prices.set_default(records, data, today, authid)
            case variations.RecordUndertaking():
                return default_prices.undertake(records, data, authid)
        return self._copy(data)

    def _copy(self, event: Message) -> list[Message]:
        records = self._records
        match event:
            case QuantitiesStated():
                known = records.quantities.get((event.network, event.year))
                if known is None or known.statement < event.statement:
                    return [variations.QuantitiesNoted(noted=event)]
            case AdjustmentFixed():
                if records.adjustments.get((event.arrangement, event.year)) != event:
                    return [variations.AdjustmentNoted(noted=event)]
            case ArrangementAdded() if records.added.get(event.name) != event.text:
                return [variations.ArrangementNoted(noted=event)]
        return []

    def _deem(self, day: date) -> Iterator[list[Message]]:
        """Deems overdue notices approved. One that does not comply is left for a person."""
        for notice in self._records.notices.values():
            if notice.by_clock and not notice.decision and notice.decide_by < day:
                deem = variations.ApproveNotice(
                    notice=notice.name, revision=notice.latest.revision, day=day, deemed=True
                )
                with suppress(Refusal), refusing():
                    yield decide.approve(self._records, notice, deem, day)

    def _start_default_prices(self, day: date) -> Iterator[list[Message]]:
        """Puts default prices in force for each year that has begun without any.

        It skips a year if the last prices were entered after they ended, since that is history and
        the next may be entered too. A default that lacks its CPI is tried again each day, and shows
        as overdue.
        """
        for arrangement, starts in list(unpriced_years(self._records)):
            last = self._records.register.on(arrangement.network, starts - ONE_DAY)
            if last and market_day(last.since) < starts <= day:
                year = arrangement.year_name(starts)
                command = variations.SetDefaultPrices(arrangement=arrangement.name, year=year)
                with suppress(Refusal), refusing():
                    yield default_prices.set_default(self._records, command, day, None)
