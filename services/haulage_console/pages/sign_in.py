"""Signing in with a token, and out again."""

import re
import secrets
from urllib.parse import unquote

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from haulage_console.pages.support.cookies import read_cookie, set_cookie
from haulage_console.pages.support.forms import csrf_token, filled_in, read_form
from haulage_console.pages.support.templates import HEADERS, respond
from haulage_console.pages.support.visit import Anyone

router = APIRouter()

_TOKEN = re.compile(r"[ -~]{1,2000}")
# A browser takes `//host` and `/\host` for another site.
_OWN_PAGE = re.compile(r"/[a-z?][!-~]{0,2000}")


@router.get("/sign-in")
async def sign_in_form(request: Request) -> Response:
    return _form(request, request.query_params.get("next", ""))


@router.post("/sign-in")
async def sign_in(request: Request) -> Response:
    form = await read_form(request, read_cookie(request, "sign-in"))
    await form.close()
    typed = filled_in(form)
    token, wanted = typed.get("token", ""), typed.get("next", "")
    if "/sign-in#" in token:  # The whole link was pasted.
        token = unquote(token.partition("#")[2])
    if not (_TOKEN.fullmatch(token) and await request.app.state.identify(request, token)):
        return _form(request, wanted, "that token is unknown or revoked")
    response = RedirectResponse(wanted if _OWN_PAGE.fullmatch(wanted) else "/", 303, HEADERS)
    set_cookie(request, response, "session", token)
    return response


@router.post("/sign-out")
async def sign_out(visit: Anyone) -> Response:
    response = visit.go_to("sign-in")
    set_cookie(visit.request, response, "session", "")
    return response


def _form(request: Request, wanted: str, refusal: str | None = None) -> Response:
    secret = read_cookie(request, "sign-in") or secrets.token_urlsafe()
    values = {"visit": None, "csrf": csrf_token(secret), "wanted": wanted, "refusal": refusal}
    response = respond("sign_in", 403 if refusal else 200, **values)
    set_cookie(request, response, "sign-in", secret)
    return response
