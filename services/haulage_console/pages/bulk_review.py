"""Releasing or refusing every held read of one cause or one import."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import TypeAdapter, ValidationError

from haulage_console.api.preview import preview
from haulage_console.pages.held import held_filters
from haulage_console.pages.support.carried_file import pack, packed_size, unpack
from haulage_console.pages.support.commands import SOURCE, commands
from haulage_console.pages.support.confirmation import amounts, asked_again, digest, is_current
from haulage_console.pages.support.forms import typed_note
from haulage_console.pages.support.progress import Step, show_working
from haulage_console.pages.support.queries import backends, each_of
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Operator, Visit, admit
from haulage_contracts.api.by_point import ByPoint
from haulage_contracts.api.decisions import Review, reads_under
from haulage_contracts.api.metering import HeldRead
from haulage_contracts.api.preview import Preview
from haulage_contracts.envelope import enclose
from haulage_contracts.mirn import Mirn
from haulage_contracts.submissions import RecordNumber, ReviewRead
from haulage_runtime.faults import Refusal

router = APIRouter()

_MAX_SHOWN_BYTES = 20 * 2**20  # This holds a million reads.
_READS = TypeAdapter(list[tuple[Mirn, RecordNumber]])

Confirmer = Annotated[Visit, admit("operator", max_bytes=packed_size(_MAX_SHOWN_BYTES))]


@router.get("/review/{decision}")
async def review_form(visit: Operator, decision: Review) -> Response:
    _check_chosen(visit)
    if visit.as_at:
        return visit.show("bulk_review", decision=decision)
    return show_working(visit, "bulk_review", partial(_impact, visit, decision), decision=decision)


@router.post("/review/{decision}")
async def review(visit: Confirmer, decision: Review) -> Response:
    """Decides the reads that the page showed, and none that has been held since."""
    _check_chosen(visit)
    try:
        reads = _READS.validate_json(unpack(visit.typed.get("shown", ""), _MAX_SHOWN_BYTES))
    except ValidationError:
        raise Refusal("the list of reads did not come back whole: open the page again") from None
    reviews = _reviews(reads, decision, typed_note(visit.typed))

    async def work(step: Step) -> str:
        if not is_current(visit, digest(amounts(await _preview(visit, reviews, step)))):
            return asked_again(await _impact(visit, decision, step))
        return await commands(visit, reviews, step, f"{decision.title()}d")

    return show_working(visit, "bulk_review", work, decision=decision)


def _check_chosen(visit: Visit) -> None:
    if not held_filters(visit):
        raise Refusal("choose a cause or an import under Held first")


def _reviews(reads: list[tuple[str, int]], decision: Review, note: str | None) -> list[ReviewRead]:
    return [ReviewRead(mirn=mirn, record=r, decision=decision, note=note) for mirn, r in reads]


async def _preview(visit: Visit, reviews: list[ReviewRead], step: Step) -> Preview:
    sent = (enclose(each, SOURCE, str(n)) for n, each in enumerate(reviews))
    return await preview(backends(visit), ByPoint(sent), step.begin("Working out the impact"))


async def _impact(visit: Visit, decision: Review, step: Step) -> str:
    holds = each_of(visit, "metering/held", HeldRead, **held_filters(visit))
    reads = reads_under([hold async for hold in holds])
    found = await _preview(visit, _reviews(reads, decision, None), step)
    refused = {reads[int(each.id)]: each.reason for each in found.rejections}
    kept = [read for read in reads if read not in refused]
    values = {"count": len(kept), "refused": refused, "shown": pack(_READS.dump_json(kept))}
    values["figures"] = digest(amounts(found))
    return fill("confirm_bulk_review", visit=visit, decision=decision, preview=found, **values)
