"""What the sender of a shipper's record is told about it."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from haulage_contracts.envelope import Fate
from haulage_contracts.flows import FlowSubmitted
from haulage_metering.transmission.records import Record, name_of, slot_of
from haulage_metering.transmission.sentences import in_brief
from haulage_metering.transmission.verdicts import Judge, Verdict

_NAMED = 3
_UNTIMED = {"calculated_at": None, "restore": None}


class Remarks(NamedTuple):
    held: str | None = None
    warning: str | None = None
    fate: Fate | None = None


def remarks_on(judge: Judge, record: Record[Any], rivals: Sequence[Record[Any]]) -> Remarks:
    """What follows from adding a record to its rivals, which do not include it."""
    rivals = judge.near(record, rivals) if rivals else rivals
    verdict = judge.verdict(record, rivals)
    held = verdict.held or judge.unpriced(record)
    if verdict.held or not rivals:
        return Remarks(held)
    if by := verdict.superseded_by:
        if says_the_same(record, by):
            return Remarks(held)
        warning = f"it is not billed, since {why_superseded(record, by)}"
        return Remarks(held, f"{warning}; {way_back(judge, record, rivals)}", "superseded")
    replaced = [
        each for each in _displaced(judge, record, rivals) if not says_the_same(record, each)
    ]
    # It is the ordinary course for a final to replace an estimate, so that needs no warning.
    corrected = [each for each in replaced if not _is_final_over_estimate(record, each)]
    warnings = [
        _replaces(judge, record, corrected, rivals),
        _under_another_tariff(judge, record, rivals),
    ]
    return Remarks(
        held, "; ".join(filter(None, warnings)) or None, "replaced" if replaced else None
    )


def says_the_same(one: Record[Any], other: Record[Any]) -> bool:
    """Whether they differ only in their times."""
    return bool(one.sent.__dict__ | _UNTIMED == other.sent.__dict__ | _UNTIMED)


def why_superseded(record: Record[Any], by: Record[Any]) -> str:
    how = "replaces estimates" if _is_final_over_estimate(by, record) else "is later"
    return f"{_named([by])} {how}"


def way_back(judge: Judge, record: Record[Any], rivals: Sequence[Record[Any]]) -> str:
    if by := as_if_restored(judge, record, rivals).superseded_by:
        return f"to bill it, run `haulage withdraw {name_of(by)}`"
    return f"to bill it, import it with --restore or run `haulage restore {name_of(record)}`"


def as_if_restored(judge: Judge, record: Record[Any], rivals: Sequence[Record[Any]]) -> Verdict:
    latest = max(each.calculated_at for each in (record, *rivals))
    return judge.verdict(record._replace(calculated_at=latest + latest.resolution), rivals)


def _displaced(
    judge: Judge, record: Record[Any], rivals: Sequence[Record[Any]]
) -> list[Record[Any]]:
    if type(record.sent) is FlowSubmitted:
        after = judge.standing([record, *rivals])
        gone = (pair[1] for pair in judge.standing(rivals) if pair not in after)
        return list({each.number: each for each in gone}.values())
    latest = judge.latest_like(record, rivals)
    return [latest] if latest else []


def _replaces(
    judge: Judge,
    record: Record[Any],
    replaced: Sequence[Record[Any]],
    rivals: Sequence[Record[Any]],
) -> str | None:
    if not replaced:
        return None
    summed = ", and is not added to it" if slot_of(record.sent).kind == "flow" else ""
    verdict = as_if_restored(judge, replaced[0], [record, *rivals])
    if verdict.held:
        return f"it replaces {_named(replaced)}, which is now held: {verdict.held}"
    way = (
        "withdraw this to bring that back"
        if verdict.superseded_by
        else f"`haulage restore {name_of(replaced[0])}` brings that back"
    )
    return f"it replaces {_named(replaced)}{summed}; {way}"


def _under_another_tariff(
    judge: Judge, record: Record[Any], rivals: Sequence[Record[Any]]
) -> str | None:
    """A final that has no estimate under its own tariff, beside one that stands under the other."""
    sent = record.sent
    if type(sent) is not FlowSubmitted or sent.settlement != "final" or not sent.energy_mj:
        return None
    tariffs = {figure.flow.tariff for figure in judge.figures(record)}
    estimates = [each for each in rivals if each.sent.settlement == "estimate"]
    if None in tariffs or any(
        f.flow.tariff in tariffs for e in estimates for f in judge.figures(e)
    ):
        return None
    for (flow, _), each in judge.standing([record, *rivals]):
        if flow.settlement == "estimate" and flow.tariff and flow.energy_mj:
            return (
                f"{_named([each])} is under Tariff {flow.tariff}, so it is billed as well as this "
                f"final; if the final takes its place, run `haulage withdraw {name_of(each)}`"
            )
    return None


def _is_final_over_estimate(one: Record[Any], other: Record[Any]) -> bool:
    settlements = [getattr(each.sent, "settlement", None) for each in (one, other)]
    return settlements == ["final", "estimate"]


def _named(records: Iterable[Record[Any]]) -> str:
    names = [f"{in_brief(each.sent)} ({name_of(each)})" for each in records]
    return ", ".join(names[:_NAMED]) + (
        f" and {len(names) - _NAMED} more" if names[_NAMED:] else ""
    )
