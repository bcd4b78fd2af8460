"""The journal for the general ledger, and the names of its accounts."""

import io

from fastapi import APIRouter, Response

from haulage_console.api.estimates import Estimator
from haulage_console.pages.estimates import days_asked
from haulage_console.pages.support.commands import command
from haulage_console.pages.support.forms import checked
from haulage_console.pages.support.queries import PAGE_ROWS, backends, every, get
from haulage_console.pages.support.templates import HEADERS
from haulage_console.pages.support.visit import Operator, Staff, Visit
from haulage_contracts.api.estimates import JournalDays
from haulage_contracts.api.receivables import Journal, JournalAccount, JournalLine
from haulage_contracts.receivables import NameJournalAccount
from haulage_files.exports.safe_csv import write_csv
from haulage_runtime.http.paging import PageRequest, page_of

router = APIRouter()


@router.get("/journal")
async def journal(visit: Staff) -> Response:
    found = await _journal(visit)
    lines = page_of(found.lines, PageRequest(PAGE_ROWS, visit.asked.get("after")))
    accounts = await every(visit, "billing/journal/accounts", JournalAccount)
    return visit.show("journal", journal=found, lines=lines, accounts=accounts)


@router.get("/journal/export")
async def export(visit: Staff) -> Response:
    found, text = await _journal(visit), io.StringIO()
    rows = ([value for _, value in line] for line in found.lines)
    write_csv([list(JournalLine.model_fields), *rows], text)
    name = {"Content-Disposition": f'attachment; filename="journal-{found.last_day}.csv"'}
    return Response(text.getvalue(), headers=HEADERS | name, media_type="text/csv")


@router.post("/journal/accounts")
async def rename(visit: Operator) -> Response:
    done = await command(visit, "billing", checked(NameJournalAccount, visit.typed))
    return visit.go_to("journal", done=done)


async def _journal(visit: Visit) -> Journal:
    if "unread" in visit.asked:
        estimator = Estimator(backends(visit), visit.caller)
        return await estimator.journal(days_asked(visit, JournalDays))
    query = {name: visit.asked.get(name) for name in ("first_day", "last_day")}
    return await get(visit, "billing/journal", Journal, **query)
