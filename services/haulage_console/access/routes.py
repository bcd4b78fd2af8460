"""The routes that make, list and revoke tokens."""

import asyncio
from contextlib import suppress
from typing import Any
from uuid import uuid4

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy import Row, select

from haulage_console.access.keyring import Keyring, digest_of, new_token
from haulage_console.access.projection import tokens
from haulage_contracts.api.access import Caller, NewToken, TokenSummary
from haulage_contracts.api.answers import Page
from haulage_contracts.envelope import Message, enclose
from haulage_contracts.tokens import CreateToken, Grant, RevokeToken, TokenName
from haulage_runtime.faults import NotReady
from haulage_runtime.http.access import Asker, allow
from haulage_runtime.http.dependencies import AsAt, Projection, Snapshot
from haulage_runtime.http.paging import Paging, page
from haulage_runtime.store.database import Database
from haulage_runtime.store.tables import outcomes, recorded_by

router = APIRouter(dependencies=[allow()])

SOURCE = "/haulage/console"
DECIDE_SECONDS = 30


@router.post("/tokens", status_code=201)
async def create_token(
    request: Request, response: Response, projection: Projection, caller: Asker, grant: Grant
) -> NewToken:
    """Make a token. This answer is the only place where it is ever shown."""
    token = new_token()
    command = CreateToken(grant=grant, digest=digest_of(token))
    if refused := await _decide(request, projection, caller, command):
        raise HTTPException(409, refused)
    response.headers["Cache-Control"] = "no-store"
    return NewToken(**dict(grant), token=token)


@router.get("/tokens")
async def list_tokens(database: Snapshot, paging: Paging, as_at: AsAt = None) -> Page[TokenSummary]:
    """Every token, oldest first, with those that have been revoked."""

    def build(row: Row[Any]) -> TokenSummary:
        revoked_later = as_at and row.ended_at and row.ended_at > as_at
        return TokenSummary(
            name=row.name,
            role=row.role,
            retailer=row.retailer,
            created_at=row.recorded_at,
            created_by=row.by,
            revoked_at=None if revoked_later else row.ended_at,
        )

    query = select(tokens).where(recorded_by(tokens, as_at))
    return await page(database, query, [tokens.c.sequence], paging, build)


@router.delete("/tokens/{name}", status_code=204)
async def revoke_token(
    request: Request, projection: Projection, caller: Asker, name: TokenName
) -> None:
    """Revoke a token. It has stopped working by the time that this answers."""
    if refused := await _decide(request, projection, caller, RevokeToken(name=name)):
        raise HTTPException(404, refused)


async def _decide(
    request: Request, projection: Database, caller: Caller, command: Message
) -> str | None:
    """Why the command was refused, if it was."""
    keyring: Keyring = request.app.state.keyring
    id = uuid4().hex
    await request.app.state.inboxes.send(caller, [enclose(command, SOURCE, id)])
    query = select(outcomes.c.reason).where(outcomes.c.source == SOURCE, outcomes.c.id == id)
    with suppress(TimeoutError):
        async with asyncio.timeout(DECIDE_SECONDS):
            while True:
                with suppress(NotReady):
                    async with projection.snapshot() as database:
                        decided = (await database.execute(query)).first()
                    if decided:
                        await keyring.catch_up()
                        return decided.reason  # type: ignore[no-any-return]
                await asyncio.sleep(0.02)
    raise NotReady("the request is in the log but is not yet decided; see `haulage token list`")
