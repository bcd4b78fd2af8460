"""Decides rows of parties and market codes, and their withdrawal."""

from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.statements.answers import Answer
from haulage_billing.statements.parties.queries import Fact, Filed, load_filed
from haulage_contracts.envelope import Fate, Message
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.parties import (
    MarketCodeRecorded,
    PartyRecorded,
    PartyRecordsWithdrawn,
    RecordMarketCode,
    RecordParty,
    WithdrawParty,
    party_code,
)
from haulage_rating.spelling import folded, hint
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input

_WAY_BACK = "to make it stand again, import it with --restore"


async def decide_facts(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    filed = await load_filed(database)
    by_subject: dict[object, list[Filed]] = defaultdict(list)
    for each in filed:
        by_subject[_subject(each.fact)].append(each)
    answers: list[Answer] = []
    for fact in (g.data for g in inputs if isinstance(g.data, RecordParty | RecordMarketCode)):
        earlier = by_subject[_subject(fact)]
        if not isinstance(event := _decide(fact, earlier, len(filed) + 1), InputRepeated):
            filed.append(Filed(len(filed) + 1, fact))
            earlier.append(filed[-1])
        answers.append([event])
    return answers


def _decide(fact: Fact, earlier: Sequence[Filed], record: int) -> Message:
    """`earlier` are the rows about the same thing from the same day."""
    says = _says(fact)
    known = {name: v for each in earlier if each.counts for name, v in _says(each.fact).items()}
    changed = [name for name, value in says.items() if known.get(name, value) != value]
    twins = [each for each in earlier if _says(each.fact) == says]
    if twins and twins[-1].counts and not changed:
        return InputRepeated()
    if twins and not fact.restore:
        why = f"its {' and '.join(changed)} was replaced" if twins[-1].counts else "was withdrawn"
        reason = f"it repeats an earlier row, but {'that ' * (not twins[-1].counts)}{why}"
        return InputRepeated(reason=f"{reason}; {_WAY_BACK}", fate="superseded")
    replaced = ", ".join(f"the {name} {known[name]}" for name in changed)
    fate: Fate | None = "replaced" if changed else None
    warning = f"it replaces {replaced}" if changed else None
    if isinstance(fact, RecordParty):
        return PartyRecorded(record=record, fact=fact, warning=warning, fate=fate)
    return MarketCodeRecorded(record=record, fact=fact, warning=warning, fate=fate)


def _subject(fact: Fact) -> tuple[object, ...]:
    if isinstance(fact, RecordParty):
        return fact.kind, party_code(fact.kind, fact.code), fact.first_day
    return fact.kind, fact.network, folded(fact.name)


def _says(fact: Fact) -> dict[str, object]:
    if isinstance(fact, RecordParty):
        return {name: value for name, value in fact.party if value is not None}
    return {"code": fact.code}


async def decide_withdrawal(database: AsyncConnection, inputs: Sequence[Input]) -> list[Answer]:
    [asked] = [given.data for given in inputs if isinstance(given.data, WithdrawParty)]
    code = party_code(asked.kind, asked.code)
    of_kind = [
        (e, _subject(e.fact)) for e in await load_filed(database) if e.fact.kind == asked.kind
    ]
    rows = [e for e, (_, its, day) in of_kind if its == code and asked.first_day in (None, day)]
    if not rows:
        since = f" from {asked.first_day}" if asked.first_day else ""
        codes = sorted({str(subject[1]) for _, subject in of_kind})
        advice = "" if code in codes else f"; {hint(code, codes)}"
        raise Refusal(f"there is no row for the {asked.kind} {code}{since}{advice}")
    return [_withdrawn(rows, asked.note) or [InputRepeated()]]


async def undo(database: AsyncConnection, import_id: str, note: str | None) -> list[Message]:
    return _withdrawn([e for e in await load_filed(database) if e.import_id == import_id], note)


def _withdrawn(rows: Sequence[Filed], note: str | None) -> list[Message]:
    records = tuple(each.record for each in rows if each.counts)
    return [PartyRecordsWithdrawn(records=records, note=note)] if records else []
