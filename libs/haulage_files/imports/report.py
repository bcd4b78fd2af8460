"""Works out what became of an import's rows, from the outcomes that the services recorded."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from haulage_contracts.api.outcomes import OutcomeCounts, SubmissionOutcome

_WORST_FIRST = ("rejected", "held", "accepted", "duplicate")


class Fate(NamedTuple):
    line: int
    outcome: str
    reason: str | None


def counts_of(decided: OutcomeCounts, billed: OutcomeCounts, unreadable: int) -> OutcomeCounts:
    """A row that was accepted counts as held if billing could not price it."""
    unpriced = min(billed.held, decided.accepted)
    return OutcomeCounts(
        accepted=decided.accepted - unpriced,
        duplicate=decided.duplicate,
        held=decided.held + unpriced,
        rejected=decided.rejected + unreadable,
    )


def remarked_on(service: str) -> list[tuple[str, str]]:
    """Each service and outcome whose reasons the sender needs to see, worst first."""
    return [(service, "rejected"), (service, "held"), ("billing", "held"), (service, "accepted")]


def fates_of(unreadable: Mapping[int, str], outcomes: Iterable[SubmissionOutcome]) -> list[Fate]:
    """One for each row, worst first. A row with outcomes from two services takes the worse."""
    every = [Fate(line, "rejected", reason) for line, reason in unreadable.items()]
    every += (Fate(int(each.id), each.outcome, each.reason) for each in outcomes)
    every.sort(key=lambda fate: (_WORST_FIRST.index(fate.outcome), not fate.reason, fate.line))
    worst: dict[int, Fate] = {}
    for fate in every:
        worst.setdefault(fate.line, fate)
    return list(worst.values())
