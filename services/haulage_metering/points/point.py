"""One delivery point while a batch is decided: its records, and what has been published."""

from datetime import datetime
from typing import NamedTuple

from haulage_contracts.usage import Hold, Usage
from haulage_metering.points import fingerprints
from haulage_metering.points.records import Cover, Record, cover_of
from haulage_metering.reads.meter_read import sent_read
from haulage_metering.usage.days import ByDay
from haulage_metering.usage.derive import Derivation
from haulage_metering.usage.short_path import Frontier


class Changes(NamedTuple):
    new: list[Usage | Hold]
    ended: list[Cover]


class Point:
    def __init__(self, records: list[Record], covers: list[Cover]) -> None:
        self.records = records
        self._loaded = covers
        self._indexed: ByDay[Cover] | None = None
        self._fresh: list[Usage | Hold] = []
        self._last_number = max([record.last_cover for record in records], default=0)
        self._seen = {record.fingerprint: record.calculated_at for record in records}
        self._frontier: Frontier | None = None
        self._derivation: Derivation | None = None

    @property
    def derivation(self) -> Derivation:
        self._derivation = self._derivation or Derivation(self.records)
        return self._derivation

    @property
    def _covers(self) -> ByDay[Cover]:
        """Brought up to date only when asked for, which the usual read never does."""
        self._indexed = self._indexed or ByDay(self._loaded)
        self._indexed.replace((), map(cover_of, self._fresh))
        self._fresh.clear()
        return self._indexed

    def has_seen(self, fingerprint: int, own_time: datetime | None) -> bool:
        """Whether a submission is equal to an earlier one, and has no later time of its own."""
        seen_at = self._seen.get(fingerprint)
        return seen_at is not None and (own_time is None or own_time <= seen_at)

    def holds_on(self, record: int) -> list[Cover]:
        return [cover for cover in self._covers if cover.cause and cover.record == record]

    def is_superseded(self, read: Record) -> bool:
        """Whether the read that is being considered has lost its days to another."""
        if self._derivation is None:
            return False
        near = self._derivation.verdicts.overlapping(sent_read(read, released=False))
        return all(v.read.record != read.number or v.finding == "overruled" for v in near)

    def consider(self, record: Record) -> Changes:
        """What a new record changes. `accept` or `abandon` must follow."""
        if record.kind not in ("read", "reading"):
            self._derivation = Derivation([*self.records, record])
            return self._difference(self._derivation.covers(), list(self._covers))
        if self._derivation is None:
            if self._frontier is None:
                covers = self._covers if self._indexed else self._loaded
                self._frontier = Frontier(self.records, covers)
            if (new := self._frontier.extend(record, self._last_number + 1)) is not None:
                return Changes(self._numbered(new), [])
        months = self.derivation.add(record)
        if months is None:
            return Changes([], [])
        derived = self.derivation.covers_over(months)
        return self._difference(derived, self._covers.overlapping(months))

    def is_out_of_line(self) -> bool:
        """Whether today's rules give other usage or holds than have been published."""
        return any(self._difference(self.derivation.covers(), list(self._covers)))

    def accept(self, record: Record, changes: Changes) -> None:
        self.records.append(record)
        self._seen[record.fingerprint] = record.calculated_at
        if changes.ended:
            self._covers.replace(changes.ended, ())
        self._fresh += changes.new
        self._last_number += len(changes.new)

    def abandon(self) -> None:
        self._frontier = self._derivation = None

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
