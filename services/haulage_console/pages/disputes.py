"""Disputes: the list, raising one, and deciding it beside its line's explanation."""

from typing import Annotated, get_args

from fastapi import APIRouter, Response

from haulage_console.pages.charges import explained
from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked, typed_dollars
from haulage_console.pages.support.queries import download, first, get, page
from haulage_console.pages.support.visit import StaffOrRetailer, Visit, admit
from haulage_contracts import disputes
from haulage_contracts.api.disputes import DisputeDetail, DisputeSummary
from haulage_contracts.envelope import Message
from haulage_runtime.faults import Refusal

router = APIRouter()

Party = Annotated[Visit, admit("operator", "retailer")]

_EXPORT = ("retailer", "network", "first_day", "last_day", "format")


@router.get("/disputes")
async def list_disputes(visit: StaffOrRetailer) -> Response:
    chosen = {name: visit.asked.get(name) for name in ("state", "retailer", "invoice")}
    found = await page(visit, "billing/disputes", DisputeSummary, **chosen)
    states = get_args(disputes.State)
    return visit.show("disputes", disputes=found, states=states, reasons=disputes.REASONS)


@router.get("/disputes/new")
async def dispute_form(visit: Party) -> Response:
    return visit.show("raise_dispute", reasons=disputes.REASONS)


@router.post("/disputes")
async def raise_dispute(visit: Party) -> Response:
    try:
        asked = checked(disputes.DisputeLine, visit.typed)
        done = await command(visit, "billing", asked)
    except Refusal as refusal:
        return visit.show("raise_dispute", reasons=disputes.REASONS, refusal=str(refusal))
    line = {"invoice": asked.invoice, "transaction_id": asked.transaction_id}
    found = await first(visit, "billing/disputes", DisputeSummary, 1, **line)
    if done == "sent" or not found.items:
        return visit.go_to("disputes", done=done)
    return visit.go_to("disputes", found.items[0].dispute, done=done)


@router.get("/disputes/resolutions")
async def export(visit: StaffOrRetailer) -> Response:
    chosen = {name: value for name, value in visit.asked.items() if name in _EXPORT}
    if visit.as_at:
        chosen["as_at"] = visit.as_at.isoformat()
    return await download(visit, "billing/dispute-resolutions", None, **chosen)


@router.get("/disputes/{number}")
async def dispute(visit: StaffOrRetailer, number: str) -> Response:
    return await _dispute_page(visit, number)


@router.post("/disputes/{number}")
async def decide(visit: Party, number: str) -> Response:
    try:
        done = await command(visit, "billing", _decision(number, visit.typed))
    except Refusal as refusal:
        return await _dispute_page(visit, number, str(refusal))
    return visit.go_to("disputes", number, done=done)


async def _dispute_page(visit: Visit, number: str, refusal: str | None = None) -> Response:
    found = await get(visit, f"billing/disputes/{number}", DisputeDetail)
    line = await explained(visit, found.charge) if found.charge else {"charge": None}
    return visit.show("dispute", dispute=found, reasons=disputes.REASONS, refusal=refusal, **line)


def _decision(number: str, typed: dict[str, str]) -> Message:
    match typed.get("decision"):
        case "uphold" | "decline" as decision:
            winner = "retailer" if decision == "uphold" else "network"
            facts = {"winner": winner, "agreed": typed_dollars(typed, "agreed")}
            return checked(disputes.ResolveDispute, typed, dispute=number, **facts)
        case "reopen":
            return checked(disputes.ReopenDispute, typed, dispute=number)
        case "withdraw":
            return checked(disputes.WithdrawDispute, typed, dispute=number)
    raise Refusal("choose a decision")
