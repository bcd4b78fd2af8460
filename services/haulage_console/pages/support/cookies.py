"""The two cookies: the token of whoever is signed in, and a secret for the sign-in form."""

from typing import Literal

from fastapi import Request, Response

Purpose = Literal["session", "sign-in"]

LIFE_SECONDS = 12 * 3600


def read_cookie(request: Request, purpose: Purpose) -> str:
    return request.cookies.get(_name(request, purpose), "")


def set_cookie(request: Request, response: Response, purpose: Purpose, value: str) -> None:
    """Sets a cookie, or removes it if the value is empty."""
    response.set_cookie(
        _name(request, purpose),
        value,
        max_age=LIFE_SECONDS if value else 0,
        httponly=True,
        samesite="lax",
        secure="https" in (request.url.scheme, request.headers.get("x-forwarded-proto")),
    )


def _name(request: Request, purpose: Purpose) -> str:
    """Names the cookie for its port, since a browser shares cookies among a host's local stacks."""
    port = request.headers.get("host", "").rpartition(":")[2]
    return (
        f"haulage-{purpose}-{port}" if port.isascii() and port.isdigit() else f"haulage-{purpose}"
    )
