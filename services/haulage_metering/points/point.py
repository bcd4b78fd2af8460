"""One delivery point while a batch is decided: its records, and what has been published."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from haulage_contracts.periods import Period
from haulage_contracts.usage import Hold, Usage
from haulage_metering.heating.values import HeatingValues
from haulage_metering.points import fingerprints
from haulage_metering.points.amendments import NotInEffect
from haulage_metering.points.records import DECISIONS, RULES_REVISION, Cover, Record, cover_of
from haulage_metering.usage.days import ByDay, Dated, joined
from haulage_metering.usage.derive import Derivation
from haulage_metering.usage.short_path import Frontier


class Changes(NamedTuple):
    new: list[Usage | Hold]
    ended: list[Cover]
    displaced: Sequence[Record] = ()
    """Records that were not set aside before, and now are."""
    set_aside: NotInEffect | None = None
    """Why the new record is itself set aside."""


class Point:
    def __init__(
        self, records: list[Record], covers: list[Cover], heating: HeatingValues | None = None
    ) -> None:
        self.records, self._heating = records, heating
        self._loaded = covers
        self._indexed: ByDay[Cover] | None = None
        self._fresh: list[Usage | Hold] = []
        self._last_number = max([record.last_cover for record in records], default=0)
        self._seen = {record.fingerprint: record for record in records}
        self._frontier: Frontier | None = None
        self._derivation: Derivation | None = None
        self._may_be_out_of_line = bool(records) and records[0].rules != RULES_REVISION

    @property
    def derivation(self) -> Derivation:
        self._derivation = self._derivation or Derivation(self.records, self._heating)
        return self._derivation

    @property
    def _covers(self) -> ByDay[Cover]:
        """They are brought up to date only when asked for, which the usual read never does."""
        self._indexed = self._indexed or ByDay(self._loaded)
        self._indexed.replace((), map(cover_of, self._fresh))
        self._fresh.clear()
        return self._indexed

    def twin_of(self, record: Record) -> Record | None:
        """The latest record that says the same."""
        return self._seen.get(record.fingerprint)

    def holds_on(self, record: int) -> list[Cover]:
        return [cover for cover in self._covers if cover.cause and cover.record == record]

    def not_in_effect(self, record: Record) -> NotInEffect | None:
        """Why a record is not billed, if it is not. What has been published decides that."""
        near: Iterable[Cover] = self._covers
        if record.kind == "read" and record.first_day and record.last_day:
            near = self._covers.overlapping(Period(record.first_day, record.last_day))
        own = {each.cause for each in near if each.record == record.number} - {"incomplete-month"}
        if own == {None} and record.kind == "read":
            return None
        if causes := sorted(filter(None, own)):
            holds = (each for each in self.derivation.covers() if type(each) is Hold)
            reasons = (hold.reason for hold in holds if hold.record == record.number)
            return NotInEffect("held", next(reasons, causes[0]))
        return self.derivation.set_aside(record) or self._lost_to_earlier_rules(record, near)

    def _lost_to_earlier_rules(self, record: Record, near: Iterable[Cover]) -> NotInEffect | None:
        if record.kind != "read" or not self._may_be_out_of_line:
            return None
        derived = (each for each in self.derivation.covers() if type(each) is Usage and each.read)
        due = [each for each in derived if each.read and each.read.record == record.number]
        published = {cover.fingerprint for cover in near}
        if all(fingerprints.of_cover(each) in published for each in due):
            return None
        way_back = "`haulage reassess` shows what today's rules would bill"
        return NotInEffect("superseded", "earlier rules set it aside", way_back)

    def is_out_of_line(self) -> bool:
        """Whether today's rules give other usage or holds than have been published."""
        changes = self._difference(self.derivation.covers(), list(self._covers))
        return bool(changes.new or changes.ended)

    def consider(self, record: Record) -> Changes:
        """What a new record changes. `accept` or `abandon` must follow."""
        follows_on = not self.records or record.received_at >= self.records[-1].received_at
        if record.kind in ("read", "reading") and follows_on and not self.twin_of(record):
            if changes := self._by_the_short_path(record):
                return changes
            self._may_be_out_of_line = self._may_be_out_of_line and self.is_out_of_line()
            if not self._may_be_out_of_line and (changes := self._near(record)):
                return changes
        return self._afresh(record)

    def accept(self, record: Record, changes: Changes) -> None:
        self.records.append(record)
        self._seen[record.fingerprint] = record
        if changes.ended:
            self._covers.replace(changes.ended, ())
        self._fresh += changes.new
        self._last_number += len(changes.new)

    def abandon(self) -> None:
        self._frontier = self._derivation = None

    def _by_the_short_path(self, record: Record) -> Changes | None:
        if self._derivation:
            return None
        if self._frontier is None:
            self._frontier = Frontier(self.records, self._covers if self._indexed else self._loaded)
        new = self._frontier.extend(record, self._last_number + 1)
        return None if new is None else Changes(self._numbered(new), [])

    def _near(self, record: Record) -> Changes | None:
        """Derives only the months that a read or a reading can change."""
        derivation = self.derivation
        if (found := derivation.add(record)) is None:
            return None
        months, before = found
        changes = self._difference(derivation.covers_over(months), self._covers.overlapping(months))
        used = [v.read for v in before if v.state != "superseded"]
        numbers = sorted({number for read in used for number in read.readings or (read.record,)})
        candidates = (self.records[number - 1] for number in numbers)
        displaced = [each for each in candidates if derivation.set_aside(each)]
        return changes._replace(displaced=displaced, set_aside=derivation.set_aside(record))

    def _afresh(self, record: Record) -> Changes:
        before = self.derivation if self.records else None
        after = self._derivation = Derivation([*self.records, record], self._heating)
        changes = self._difference(covers := after.covers(), list(self._covers))
        if before is None:
            return changes
        if self._may_be_out_of_line and record.kind == "conversion":
            changes = self._within(changes, [v for v in after.verdicts if v.read.unconverted])
        elif self._may_be_out_of_line and record.kind != "reassessment":
            changes = self._within(changes, _days_that_differ(before.covers(), covers))
        is_of_reads = record.kind in ("read", "reading")
        kinds = ("read", "reading") if is_of_reads else (record.kind,)
        candidates = (r for r in self.records if record.kind in DECISIONS or r.kind in kinds)
        displaced = [r for r in candidates if after.set_aside(r) and not before.set_aside(r)]
        return changes._replace(displaced=displaced, set_aside=after.set_aside(record))

    def _within(self, changes: Changes, days: Sequence[Dated]) -> Changes:
        """Leaves what earlier rules made of other days as it is, until the point is reassessed."""
        touched = ByDay(joined(days))
        # Days are only ever changed whole, so that none is billed twice or dropped.
        runs = _overlapping_runs([*changes.new, *changes.ended])
        chosen = ByDay(run for run in runs if touched.overlapping(run))
        return Changes(
            self._numbered([each for each in changes.new if chosen.overlapping(each)]),
            [each for each in changes.ended if chosen.overlapping(each)],
        )

    def _difference(self, derived: list[Usage | Hold], published: list[Cover]) -> Changes:
        wanted = {fingerprints.of_cover(each): each for each in derived}
        known = {cover.fingerprint for cover in published}
        new = [each for fingerprint, each in wanted.items() if fingerprint not in known]
        new.sort(key=lambda each: each.first_day)
        ended = [cover for cover in published if cover.fingerprint not in wanted]
        return Changes(self._numbered(new), sorted(ended, key=lambda cover: cover.number))

    def _numbered(self, new: list[Usage | Hold]) -> list[Usage | Hold]:
        return [
            each if each.number == number else each.model_copy(update={"number": number})
            for number, each in enumerate(new, start=self._last_number + 1)
        ]


def _days_that_differ(before: list[Usage | Hold], after: list[Usage | Hold]) -> list[Dated]:
    old, new = ({fingerprints.of_cover(each): each for each in side} for side in (before, after))
    return [(old | new)[fingerprint] for fingerprint in old.keys() ^ new.keys()]


def _overlapping_runs(items: Iterable[Dated]) -> list[Period]:
    """Joins those that share a day, but not those that only meet."""
    runs: list[Period] = []
    for first_day, last_day in sorted((each.first_day, each.last_day) for each in items):
        if runs and first_day <= runs[-1].last_day:
            runs[-1] = Period(runs[-1].first_day, max(runs[-1].last_day, last_day))
        else:
            runs.append(Period(first_day, last_day))
    return runs
