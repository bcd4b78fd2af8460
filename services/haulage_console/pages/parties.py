"""Parties and market codes: listing them, recording a party's details, and withdrawing them."""

from typing import get_args

from fastapi import APIRouter, HTTPException, Response

from haulage_console.pages.support.commands import command, warned_command
from haulage_console.pages.support.forms import FormReader, checked
from haulage_console.pages.support.queries import every
from haulage_console.pages.support.visit import Operator, Staff, Visit
from haulage_contracts.api.billing import MarketCode, RegisteredParty
from haulage_contracts.parties import (
    Party,
    PartyKind,
    RecordParty,
    State,
    WithdrawParty,
    party_code,
)
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.get("/parties")
async def parties(visit: Staff) -> Response:
    return await _list_page(visit)


@router.post("/parties")
async def record(visit: Operator) -> Response:
    try:
        form = FormReader(visit.typed)
        party = form.part(Party, guarantee=form.dollars("guarantee"))
        # What a person types is meant, even if it repeats details that were since replaced.
        fact = form.finish(form.part(RecordParty, party=party, restore=True))
        done, warning = await warned_command(visit, "billing", fact)
    except Refusal as refusal:
        return await _list_page(visit, refusal=str(refusal))
    return (
        await _list_page(visit, warning=warning) if warning else visit.go_to("parties", done=done)
    )


@router.get("/parties/withdraw")
async def withdraw_form(visit: Operator) -> Response:
    return await _withdraw_page(visit, checked(WithdrawParty, visit.asked))


@router.post("/parties/withdraw")
async def withdraw(visit: Operator) -> Response:
    asked = checked(WithdrawParty, visit.typed)
    try:
        return visit.go_to("parties", done=await command(visit, "billing", asked))
    except Refusal as refusal:
        return await _withdraw_page(visit, asked, str(refusal))


async def _list_page(
    visit: Visit, refusal: str | None = None, warning: str | None = None
) -> Response:
    return visit.show(
        "parties",
        parties=await every(visit, "billing/parties", RegisteredParty),
        codes=await every(visit, "billing/market-codes", MarketCode),
        kinds={kind: kind.capitalize() for kind in get_args(PartyKind)},
        states={"": ""} | {state: state for state in get_args(State)},
        refusal=refusal,
        warning=warning,
    )


async def _withdraw_page(
    visit: Visit, asked: WithdrawParty, refusal: str | None = None
) -> Response:
    code = party_code(asked.kind, asked.code)
    rows = [
        each
        for each in await every(visit, "billing/parties", RegisteredParty)
        if (each.kind, each.code) == (asked.kind, code)
        and asked.first_day in (None, each.first_day)
    ]
    if not rows:
        raise HTTPException(404, f"there are no such details of {asked.kind} {code}")
    return visit.show("withdraw_party", asked=asked, parties=rows, refusal=refusal)
