"""Payments: the list, and taking one back."""

from fastapi import APIRouter, HTTPException, Response

from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.queries import every, page
from haulage_console.pages.support.visit import Operator, StaffOrRetailer
from haulage_contracts.api.receivables import Payment
from haulage_contracts.receivables import RestorePayment, WithdrawPayment

router = APIRouter()


@router.get("/payments")
async def payments(visit: StaffOrRetailer) -> Response:
    query = {name: visit.asked.get(name) for name in ("invoice", "reference", "unmatched")}
    everything = not query["unmatched"]
    found = await page(visit, "billing/payments", Payment, with_withdrawn=everything, **query)
    return visit.show("payments", payments=found)


@router.get("/payments/amend")
async def confirm_amendment(visit: Operator) -> Response:
    reference = checked(WithdrawPayment, visit.asked).reference
    found = await every(
        visit, "billing/payments", Payment, reference=reference, with_withdrawn=True
    )
    if not found:
        raise HTTPException(404, f"no payment has the reference {reference}")
    return visit.show("confirm_payment", payment=found[0])


@router.post("/payments/withdraw")
async def withdraw(visit: Operator) -> Response:
    done = await command(visit, "billing", checked(WithdrawPayment, visit.typed))
    return visit.go_to("payments", done=done)


@router.post("/payments/restore")
async def restore(visit: Operator) -> Response:
    done = await command(visit, "billing", checked(RestorePayment, visit.typed))
    return visit.go_to("payments", done=done)
