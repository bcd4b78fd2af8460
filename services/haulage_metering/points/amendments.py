"""Which of a point's records count, once reviews, withdrawals and restores are taken in."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import Literal, NamedTuple

from haulage_contracts.amendments import RestoreRecord, WithdrawRecords
from haulage_contracts.submissions import ReviewRead
from haulage_metering.points.records import DECISIONS, Record

_LONG_AGO = datetime(1990, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)


class NotInEffect(NamedTuple):
    """What became of a record that is not billed."""

    state: Literal["held", "superseded", "refused", "withdrawn"]
    cause: str
    way_back: str | None = None
    """What to do instead, if restoring it would not help."""


class Amended:
    """The latest decision about a record holds. A decision that is withdrawn counts for nothing."""

    def __init__(self, history: Sequence[Record]) -> None:
        self.left_out: dict[int, NotInEffect] = {}
        self.released: dict[int, int] = {}
        """The record of the review that released each fingerprint."""
        self._history = history = _with_true_times(history)
        self._restored: dict[int, Record] = {}
        for decision in reversed(history):
            if decision.kind in DECISIONS and decision.number not in self.left_out:
                self._take(decision)
        self.records = list(self._counted())
        """The data that counts, each record at the time that ranks it."""

    def _take(self, decision: Record) -> None:
        by = f"by record {decision.number}"
        if decision.kind == "withdrawal":
            withdrawal = decision.parsed(WithdrawRecords)
            for number in withdrawal.records:
                self._leave_out(number, NotInEffect("withdrawn", f"it was withdrawn {by}"))
        elif decision.kind == "restore":
            if (number := decision.parsed(RestoreRecord).record) not in self.left_out:
                self._restored.setdefault(number, decision)
        elif decision.kind == "review":
            review = decision.parsed(ReviewRead)
            fingerprint = self._history[review.record - 1].fingerprint
            if review.decision == "release":
                self.released.setdefault(fingerprint, decision.number)
                return
            for each in self._history[: decision.number]:
                if each.fingerprint == fingerprint:
                    self._leave_out(each.number, NotInEffect("refused", f"it was refused {by}"))

    def _leave_out(self, number: int, why: NotInEffect) -> None:
        if number not in self._restored:
            self.left_out.setdefault(number, why)

    def _counted(self) -> Iterator[Record]:
        """Of records that say the same, only the latest counts, whichever arrived first."""
        latest: dict[int, Record] = {}
        for record in self._history:
            if record.kind in DECISIONS or record.number in self.left_out:
                continue
            if restore := self._restored.get(record.number):
                record = record._replace(calculated_at=restore.calculated_at, has_own_time=True)
            if twin := latest.get(record.fingerprint):
                old, record = sorted((twin, record), key=lambda each: each.calculated_at)
                cause = f"record {record.number} says the same, with a later time"
                self.left_out[old.number] = NotInEffect("superseded", cause)
            latest[record.fingerprint] = record
        return iter(sorted(latest.values(), key=lambda each: each.number))


def _with_true_times(history: Sequence[Record]) -> Sequence[Record]:
    """Mends the times of records that were received while the clock was ahead.

    A later record with an earlier receipt shows which those are. Each is put just after the
    record before it, so that any correction sent since outranks it.
    """
    if all(one.received_at <= other.received_at for one, other in pairwise(history)):
        return history
    earliest, wrong = history[-1].received_at, set()
    for record in reversed(history):
        if record.received_at > earliest:
            wrong.add(record.number)
        earliest = min(earliest, record.received_at)
    mended, last = [], _LONG_AGO
    for record in history:
        if record.number not in wrong:
            last = last if record.has_own_time else record.received_at
        elif not record.has_own_time:
            last += _TICK
            record = record._replace(calculated_at=last)
        mended.append(record)
    return mended
