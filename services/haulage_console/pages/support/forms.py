"""Reads a posted form, up to a limit, and only if one of our own pages sent it."""

import hmac
from collections.abc import Mapping
from decimal import Decimal
from typing import TypeVar

from fastapi import HTTPException, Request
from pydantic import BaseModel, ValidationError
from starlette.datastructures import FormData
from starlette.types import Message

from haulage_contracts.mistakes import describe
from haulage_contracts.values import Remark
from haulage_files.tables.numbers import Notation, parse_number
from haulage_runtime.faults import Refusal

M = TypeVar("M", bound=BaseModel)

MAX_FORM_BYTES = 2**20
_MAX_FIELDS = 200
_NOT_OURS = "this form is out of date, or came from another site: open its page again"


class _Noted(BaseModel):
    note: Remark | None = None


def csrf_token(secret: str) -> str:
    """Derives a form's token from the cookie, so only a page served to its holder has it."""
    return hmac.new(secret.encode(), b"haulage form", "sha256").hexdigest()


async def read_form(request: Request, secret: str, max_bytes: int = MAX_FORM_BYTES) -> FormData:
    """Reads a posted form, which the caller must close."""
    if not secret or request.headers.get("sec-fetch-site") in ("cross-site", "same-site"):
        raise HTTPException(403, _NOT_OURS)
    received = 0

    async def receive() -> Message:
        nonlocal received
        message = await request.receive()
        received += len(message.get("body", b""))
        if received > max_bytes:
            raise HTTPException(413, f"this form takes at most {max_bytes // 2**20} MB")
        return message

    form = await Request(request.scope, receive).form(
        max_files=1, max_fields=_MAX_FIELDS, max_part_size=max_bytes
    )
    if not hmac.compare_digest(ascii(form.get("csrf")), ascii(csrf_token(secret))):
        await form.close()
        raise HTTPException(403, _NOT_OURS)
    return form


def filled_in(fields: Mapping[str, object]) -> dict[str, str]:
    """Drops the blank fields, which a browser sends although the visitor said nothing in them."""
    return {
        name: value.strip().replace("\r\n", "\n")
        for name, value in fields.items()
        if isinstance(value, str) and value.strip()
    }


def checked(model: type[M], typed: Mapping[str, object], /, **more: object) -> M:
    """Builds a model from the form's fields, ignoring those that the model does not have."""
    given = {name: typed[name] for name in model.model_fields if name in typed}
    try:
        return model.model_validate(given | more)
    except ValidationError as error:
        # Pydantic also calls a list too short when its only items were refused.
        errors = [e for e in error.errors() if e["type"] != "too_short" or not e["input"]]
        raise Refusal(describe(errors)) from None


def typed_dollars(typed: Mapping[str, str], name: str) -> Decimal | None:
    """Reads an amount as people write it, such as `$1,500,000`."""
    if name not in typed:
        return None
    try:
        if "%" in typed[name]:
            raise ValueError("give dollars, not a percentage")
        return parse_number(typed[name][:100], Notation())
    except ValueError as error:
        raise Refusal(f"{name}: {error}") from None


def typed_note(typed: Mapping[str, str]) -> str | None:
    return checked(_Noted, typed).note
