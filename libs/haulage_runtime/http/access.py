"""Which roles may use a route. A route that does not say cannot be served."""

import secrets
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import SecretStr, ValidationError

from haulage_contracts.api.access import Caller, Role

CALLER_HEADER = "haulage-caller"
STAFF: tuple[Role, ...] = ("viewer", "operator", "regulator")
OUTSIDERS: tuple[Role, ...] = ("publisher", "retailer")
"""They send messages, and are told the outcomes of their own alone."""
ADMIN = Caller(name="admin", role="admin")

Identify = Callable[[Request, str], Awaitable[Caller | None]]
"""Whose a bearer token is. An app keeps one as `state.identify`."""

_Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


async def _caller(request: Request, bearer: _Bearer) -> Caller:
    identify: Identify = request.app.state.identify
    if bearer and (caller := await identify(request, bearer.credentials)):
        return caller
    detail = "that token is unknown or revoked" if bearer else "give a bearer token"
    raise HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})


Asker = Annotated[Caller, Depends(_caller)]


def require(caller: Caller, *roles: Role) -> None:
    if caller.role != "admin" and caller.role not in roles:
        allowed = " or ".join(roles or ["admin"])
        raise HTTPException(403, f"this needs the role {allowed}, not {caller.role}")


@dataclass(frozen=True)
class Allowed:
    roles: tuple[Role, ...]

    async def __call__(self, caller: Asker) -> None:
        require(caller, *self.roles)


def allow(*roles: Role) -> Any:
    """A dependency for a route or a router. An admin is always allowed."""
    return Depends(Allowed(roles))


def is_token(given: str, token: SecretStr) -> bool:
    return secrets.compare_digest(given.encode(), token.get_secret_value().encode())


def trust_console(service_token: SecretStr) -> Identify:
    """The console shows this service's token, and names the user for whom it asks."""

    async def identify(request: Request, token: str) -> Caller | None:
        if not is_token(token, service_token):
            return None
        try:
            return Caller.model_validate_json(request.headers.get(CALLER_HEADER, ""))
        except ValidationError:
            detail = f"the service token needs a {CALLER_HEADER} header with a name and a role"
            raise HTTPException(401, detail, {"WWW-Authenticate": "Bearer"}) from None

    return identify
