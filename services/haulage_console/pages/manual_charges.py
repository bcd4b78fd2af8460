"""Manual charges and credits: listing them, recording one, and withdrawing one."""

from fastapi import APIRouter, HTTPException, Response

from haulage_console.pages.support.commands import command, warned_command
from haulage_console.pages.support.forms import FormReader, typed_note
from haulage_console.pages.support.queries import each_of, page
from haulage_console.pages.support.visit import Operator, Staff, Visit
from haulage_contracts.api.billing import ManualCharge
from haulage_contracts.manual_charges import RecordManualCharge, WithdrawManualCharge
from haulage_runtime.faults import Refusal

router = APIRouter()


@router.get("/manual-charges")
async def manual_charges(visit: Staff) -> Response:
    return await _list_page(visit)


@router.post("/manual-charges")
async def record(visit: Operator) -> Response:
    form = FormReader(visit.typed)
    try:
        amount, gst = form.dollars("amount"), "gst" in visit.typed
        # What a person types is meant, even if it repeats a charge that was withdrawn.
        charge = form.finish(form.part(RecordManualCharge, amount=amount, gst=gst, restore=True))
        done, warning = await warned_command(visit, "billing", charge)
    except Refusal as refusal:
        return await _list_page(visit, refusal=str(refusal))
    if warning:
        return await _list_page(visit, warning=warning)
    return visit.go_to("manual-charges", done=done)


@router.get("/manual-charges/withdraw")
async def withdraw_form(visit: Operator, charge: str) -> Response:
    return visit.show("withdraw_charge", charge=await _named(visit, charge))


@router.post("/manual-charges/withdraw")
async def withdraw(visit: Operator) -> Response:
    charge = await _named(visit, visit.typed.get("charge", ""))
    try:
        asked = WithdrawManualCharge(
            network=charge.network, reference=charge.reference, note=typed_note(visit.typed)
        )
        if charge.withdrawn_at:  # Its reference may since have been given to another charge.
            raise Refusal("it has already been withdrawn")
        return visit.go_to("manual-charges", done=await command(visit, "billing", asked))
    except Refusal as refusal:
        return visit.show("withdraw_charge", charge=charge, refusal=str(refusal))


async def _list_page(
    visit: Visit, refusal: str | None = None, warning: str | None = None
) -> Response:
    charges = await page(visit, "billing/manual-charges", ManualCharge)
    return visit.show("manual_charges", charges=charges, refusal=refusal, warning=warning)


async def _named(visit: Visit, charge: str) -> ManualCharge:
    async for each in each_of(visit, "billing/manual-charges", ManualCharge):
        if each.charge == charge:
            return each
    raise HTTPException(404, f"there is no manual charge {charge}")
