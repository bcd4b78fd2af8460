"""The billing service's routes about disputes. A retailer sees only its own."""

from datetime import UTC, datetime
from io import BytesIO
from typing import Annotated, Literal

from anyio import to_thread
from fastapi import APIRouter, HTTPException, Query, Response
from sqlalchemy import ColumnElement, select
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_billing.routes import FOR_RETAILERS_TOO
from haulage_billing.statements.disputes.queries import load_disputes
from haulage_billing.statements.disputes.tables import disputes
from haulage_billing.statements.disputes.views import step_of, summary_of
from haulage_billing.statements.parties.queries import load_parties
from haulage_billing.statements.parties.register import buyer_kind
from haulage_contracts.api.access import Caller
from haulage_contracts.api.answers import Page
from haulage_contracts.api.disputes import DisputeDetail, DisputeSummary
from haulage_contracts.disputes import Dispute, State
from haulage_contracts.parties import Party
from haulage_contracts.periods import market_day
from haulage_contracts.values import GasDay, Name
from haulage_files.errors import FileError
from haulage_files.market.billing_messages import MARKETS, Envelope
from haulage_files.market.disputes import resolution_cells, write_csv_file, write_messages
from haulage_files.market.payloads import DISPUTE_RESOLUTION
from haulage_runtime.faults import Refusal
from haulage_runtime.http.access import Asker
from haulage_runtime.http.dependencies import AsAt, Snapshot
from haulage_runtime.http.paging import Paging, page
from haulage_runtime.store.tables import live, recorded_by

router = APIRouter(dependencies=FOR_RETAILERS_TOO)


@router.get("/disputes")
async def list_disputes(
    database: Snapshot,
    caller: Asker,
    paging: Paging,
    state: State | None = None,
    retailer: Name | None = None,
    network: Name | None = None,
    invoice: Name | None = None,
    transaction_id: Name | None = None,
    as_at: AsAt = None,
) -> Page[DisputeSummary]:
    """Disputes, newest first. Those of unknown lines are among them, with a warning."""
    query = select(disputes.c.body).where(live(disputes, as_at))
    query = query.where(*_chosen(caller, retailer, network, invoice))
    if state:
        query = query.where(disputes.c.state == state)
    if transaction_id:
        query = query.where(disputes.c.transaction_id == transaction_id.upper())
    return await page(database, query, [disputes.c.serial], paging, summary_of, descending=True)


@router.get("/disputes/{number}")
async def show_dispute(
    database: Snapshot, caller: Asker, number: Name, as_at: AsAt = None
) -> DisputeDetail:
    """One dispute and its history. `/bills/{charge}` explains its line."""
    query = select(disputes).filter_by(number=number.upper()).order_by(disputes.c.revision)
    query = query.where(recorded_by(disputes, as_at), *_chosen(caller))
    if not (rows := (await database.execute(query)).all()):
        raise HTTPException(404, f"there is no dispute {number}")
    return DisputeDetail(**dict(summary_of(rows[-1])), history=list(map(step_of, rows)))


@router.get(
    "/dispute-resolutions",
    response_class=Response,
    responses={200: {"content": {"text/csv": {}, "application/zip": {}}}},
)
async def export_resolutions(
    database: Snapshot,
    caller: Asker,
    retailer: Annotated[Name | None, Query(description="A retailer's token supplies it.")] = None,
    network: Name | None = None,
    invoice: Name | None = None,
    first_day: Annotated[GasDay | None, Query(description="Of resolution.")] = None,
    last_day: GasDay | None = None,
    format: Literal["csv", "asexml"] = "csv",
    as_at: AsAt = None,
) -> Response:
    """AEMO's resolution file for one retailer: as CSV, or as a zip of aseXML messages."""
    if not (buyer := retailer or caller.retailer):
        raise Refusal("name the retailer, since a resolution file goes to only one")
    day = disputes.c.resolved_on
    chosen = [day.is_not(None), *_chosen(caller, retailer, network, invoice)]
    if first_day:
        chosen.append(day >= first_day)
    if last_day:
        chosen.append(day <= last_day)
    resolved = await load_disputes(database, *chosen, as_at=as_at)
    rows, file = ((each.number, resolution_cells(each)) for each in resolved), BytesIO()
    try:
        if format == "csv":
            await to_thread.run_sync(write_csv_file, DISPUTE_RESOLUTION, rows, file)
        else:
            envelope = await _envelope(database, resolved, network, buyer, as_at)
            await to_thread.run_sync(write_messages, envelope, DISPUTE_RESOLUTION, rows, file)
    except FileError as error:
        raise Refusal(str(error)) from None
    ending, media_type = ("csv", "text/csv") if format == "csv" else ("zip", "application/zip")
    name = {"Content-Disposition": f'attachment; filename="dispute-resolutions.{ending}"'}
    return Response(file.getvalue(), headers=name, media_type=media_type)


async def _envelope(
    database: AsyncConnection,
    resolved: list[Dispute],
    network: str | None,
    retailer: str,
    as_at: datetime | None,
) -> Envelope:
    """Addresses the messages from the parties' details on the day of the export."""
    networks = {network} if network else {each.line.network for each in resolved if each.line}
    if len(networks) != 1:
        raise Refusal("name the network, since a message comes from exactly one")
    (code,), now = networks, datetime.now(UTC)
    parties, day = await load_parties(database, as_at), market_day(as_at or now)
    seller = parties.on("network", code, day) or Party()
    buyer = parties.on(buyer_kind(code.lower()), retailer, day) or Party()
    market = MARKETS.get(seller.state or "")
    if not (market and seller.participant_id and buyer.participant_id):
        needs = {
            f"the participant_id of {code}": seller.participant_id,
            f"the participant_id of {retailer}": buyer.participant_id,
            f"a state with a gas market for {code}": market,
        }
        lacking = ", ".join(need for need, given in needs.items() if not given)
        raise Refusal(f"aseXML messages need {lacking}: import the parties")
    names = seller.legal_name or "", buyer.legal_name or ""
    return Envelope(market, seller.participant_id, buyer.participant_id, now, *names)


def _chosen(
    caller: Caller,
    retailer: str | None = None,
    network: str | None = None,
    invoice: str | None = None,
) -> list[ColumnElement[bool]]:
    if caller.retailer and (retailer or caller.retailer).upper() != caller.retailer:
        raise HTTPException(403, f"this token sees only the disputes of {caller.retailer}")
    wanted = {
        "retailer": caller.retailer or (retailer and retailer.upper()),
        "network": network and network.lower(),
        "invoice": invoice and invoice.upper(),
    }
    return [disputes.c[name] == value for name, value in wanted.items() if value]
