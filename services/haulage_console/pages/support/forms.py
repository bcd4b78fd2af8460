"""Reads a posted form, up to a limit, and only if one of our own pages sent it."""

import hmac
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, TypeVar, cast

from fastapi import HTTPException, Request
from pydantic import BaseModel, ValidationError
from starlette.datastructures import FormData
from starlette.types import Message

from haulage_console.pages.support.mistakes import in_plain_words
from haulage_contracts.values import Remark
from haulage_files.tables.numbers import Notation, parse_number
from haulage_runtime.faults import Refusal

M = TypeVar("M", bound=BaseModel)

MAX_FORM_BYTES = 2**20
_MAX_FIELDS = 200
_MAX_FILES = 3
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
        max_files=_MAX_FILES, max_fields=_MAX_FIELDS, max_part_size=max_bytes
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


class FormReader:
    """Reads a form in several parts, and keeps every mistake, so that all are shown at once."""

    def __init__(self, typed: Mapping[str, object]) -> None:
        self._typed = typed
        self._mistakes: dict[str, str] = {}

    def refuse(self, name: str, said: str) -> None:
        """Notes a mistake in a field. A field keeps its first, which is the cause of any other."""
        self._mistakes.setdefault(name, said)

    def dollars(self, name: str) -> Decimal | None:
        """Reads an amount as people write it, such as `$1,500,000`."""
        if name not in self._typed:
            return None
        try:
            if "%" in (text := str(self._typed[name])):
                raise ValueError("give dollars, not a percentage")
            return parse_number(text[:100], Notation())
        except ValueError as error:
            self.refuse(name, str(error))
            return None

    def part(self, model: type[M], names: str = "{}", /, **more: object) -> M | None:
        """Builds a model from the fields that it has, and from any of `more` that is not None.

        `names` turns the model's field into the form's, as `{}-3` does for the third row.
        """
        fields = {field: names.format(field) for field in model.model_fields}
        given = {field: self._typed[name] for field, name in fields.items() if name in self._typed}
        try:
            return model.model_validate(given | {k: v for k, v in more.items() if v is not None})
        except ValidationError as refused:
            for error in refused.errors():
                self._note(error, fields)
            return None

    def _note(self, error: Mapping[str, Any], fields: Mapping[str, str]) -> None:
        said = in_plain_words(error)
        if error["loc"]:
            self.refuse(fields.get(error["loc"][0], str(error["loc"][0])), said)
            return
        # A rule over several fields begins with the one that breaks it.
        name = fields.get(re.split("[ ,]", said)[0], "")
        for field in fields:
            said = said.replace(field, field.replace("_", " "))
        self.refuse(name, said)

    def check(self) -> None:
        """Raises `Refusal` if any part had a mistake."""
        if self._mistakes:
            lines = (f"{name}: {said}" if name else said for name, said in self._mistakes.items())
            raise Refusal("\n".join(lines))

    def finish(self, built: M | None) -> M:
        """Returns what was built, if no part had a mistake."""
        self.check()
        return cast(M, built)


def checked(model: type[M], typed: Mapping[str, object], /, **more: object) -> M:
    """Builds a model from the form's fields, ignoring those that the model does not have."""
    reader = FormReader({name: value for name, value in typed.items() if name not in more})
    return reader.finish(reader.part(model, **more))


def typed_dollars(typed: Mapping[str, str], name: str) -> Decimal | None:
    reader = FormReader(typed)
    amount = reader.dollars(name)
    reader.check()
    return amount


def typed_note(typed: Mapping[str, str]) -> str | None:
    return checked(_Noted, typed).note
