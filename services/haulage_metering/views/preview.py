"""Decides submissions on a decider that is then thrown away, so that nothing is recorded."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.api.outcomes import OutcomeCounts
from haulage_contracts.api.preview import Rejection, Revisions
from haulage_contracts.api.revision import NetRevision
from haulage_contracts.envelope import Envelope
from haulage_contracts.reassessment import ReassessPoint
from haulage_contracts.submissions import Submission
from haulage_contracts.usage import Revision, Usage
from haulage_metering.state import open_decider
from haulage_runtime.batch import TICK
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Decider, Input

MAX_ANSWER_BYTES = 8_000_000
"""Of revisions, so that one request can take them to billing."""


async def preview(database: AsyncConnection, sent: Sequence[Envelope[Submission]]) -> Revisions:
    # As in the log, each is later than the last, so a file's later row corrects an earlier one.
    now = datetime.now(UTC)
    inputs = [
        Input(each.data, now + place * TICK, source=each.source, id=each.id)
        for place, each in enumerate(sent)
    ]
    points: dict[str, list[tuple[str, Input]]] = defaultdict(list)
    for each, given in zip(sent, inputs, strict=True):
        points[each.data.mirn].append((each.id, given))
    return await asyncio.to_thread(revise, await open_decider(database, 0, inputs), points)


def revise(decider: Decider, points: dict[str, list[tuple[str, Input]]]) -> Revisions:
    """Whole points, for as long as they fit. `points` has each one's inputs, with their ids."""
    taken: list[_Trial] = []
    room, left_out, not_reached = MAX_ANSWER_BYTES, 0, []
    for place, (mirn, inputs) in enumerate(points.items()):
        trial = _Trial(decider, mirn, inputs)
        size = len(trial.revision.model_dump_json(exclude_none=True)) + 1
        if size > MAX_ANSWER_BYTES:
            left_out += len(inputs)
        elif size > room:
            not_reached = list(points)[place:]
            break
        else:
            taken.append(trial)
            room -= size
    return Revisions(
        outcomes=OutcomeCounts(**Counter(outcome for each in taken for outcome in each.outcomes)),
        rejections=[rejection for each in taken for rejection in each.rejections],
        left_out=left_out,
        revisions=[t.revision for t in taken if t.concerns_billing],
        not_reached=not_reached,
    )


class _Trial:
    """One point's inputs. Usage that one adds and a later one withdraws comes to nothing."""

    def __init__(self, decider: Decider, mirn: str, inputs: Sequence[tuple[str, Input]]) -> None:
        self.outcomes: list[str] = []
        self.rejections: list[Rejection] = []
        added: dict[int, Usage] = {}
        withdrawn: list[int] = []
        for id, given in inputs:
            try:
                [event] = decider.decide(given)
            except Refusal as refusal:
                self.outcomes.append("rejected")
                self.rejections.append(Rejection(id=id, reason=str(refusal)))
                continue
            self.outcomes.append(event.outcome[0])
            if isinstance(event, Revision):
                withdrawn += [each for each in event.withdrawn if added.pop(each, None) is None]
                added |= {usage.number: usage for usage in event.added}
        reassess = any(isinstance(given.data, ReassessPoint) for _, given in inputs)
        self.concerns_billing = bool(added or withdrawn or reassess)
        self.revision = NetRevision(
            account=mirn, reassess=reassess, added=tuple(added.values()), withdrawn=tuple(withdrawn)
        )
