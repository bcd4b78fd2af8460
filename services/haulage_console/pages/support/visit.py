"""One request for a page: who is asking, as at when, and with which form."""

from collections.abc import AsyncIterator
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from typing import Annotated, Any
from urllib.parse import quote, urlencode

from fastapi import Depends, HTTPException, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import TypeAdapter
from starlette.datastructures import FormData

from haulage_console.pages.support.cookies import read_cookie
from haulage_console.pages.support.forms import MAX_FORM_BYTES, csrf_token, filled_in, read_form
from haulage_console.pages.support.templates import HEADERS, respond
from haulage_contracts.api.access import Caller, Role
from haulage_contracts.periods import MARKET_TIME, market_day
from haulage_contracts.values import Moment
from haulage_runtime.faults import Refusal
from haulage_runtime.http.access import STAFF, require

_MOMENT: TypeAdapter[datetime] = TypeAdapter(Moment)


@dataclass
class Visit:
    request: Request
    caller: Caller
    csrf: str
    as_at: datetime | None = None
    form: FormData = field(default_factory=FormData)
    away: dict[str, str] = field(default_factory=dict)
    """The services that did not answer for this page, each with the reason."""

    @property
    def asked(self) -> dict[str, str]:
        return filled_in(self.request.query_params)

    @property
    def typed(self) -> dict[str, str]:
        return filled_in(self.form)

    @property
    def today(self) -> date:
        return market_day(self.as_at)

    @property
    def is_future(self) -> bool:
        # A time that was typed runs to the end of its second.
        return self.as_at is not None and self.as_at.replace(microsecond=0) > datetime.now(UTC)

    @property
    def is_staff(self) -> bool:
        return self.may(*STAFF)

    def may(self, *roles: Role) -> bool:
        return self.caller.role in ("admin", *roles)

    def link(self, /, *path: object, **query: object) -> str:
        """The address of a page, as at the same time as this one."""
        given = {
            name: value.isoformat() if isinstance(value, date) else value
            for name, value in ({"as_at": self.as_at} | query).items()
            if value is not None
        }
        address = "/" + "/".join(quote(str(part), safe="@") for part in path)
        return f"{address}?{urlencode(given)}" if given else address

    def here(self, /, **changes: object) -> str:
        """Returns this page's address with some changes. By default its list starts again."""
        return self.link(*self.path, **(self.choices | changes))

    @property
    def path(self) -> list[str]:
        return [part for part in self.request.scope["path"].split("/") if part]

    @property
    def choices(self) -> dict[str, object]:
        """The page's query, without the time and the place in a list."""
        return {k: v for k, v in self.asked.items() if k not in ("as_at", "after", "done")}

    def show(self, template: str, /, **values: object) -> Response:
        """Renders a page. A `refusal` is shown above it, and its form keeps what was typed."""
        return respond(template, 422 if values.get("refusal") else 200, visit=self, **values)

    def go_to(self, *path: object, **query: object) -> Response:
        return RedirectResponse(self.link(*path, **query), 303, HEADERS)


def parse_as_at(text: str) -> datetime:
    """Reads a time, in market time if it has no zone. It runs to the end of the second shown."""
    try:
        time = datetime.fromisoformat(text + "T23:59:59" * (len(text) == len("2018-07-01")))
        if time.tzinfo is None:
            time = time.replace(tzinfo=MARKET_TIME, microsecond=time.microsecond or 999_999)
        return _MOMENT.validate_python(time).astimezone(MARKET_TIME)
    except ValueError:
        raise Refusal(
            f"as at: {text[:40]!r} is not a time from 1990 to 2199, such as 2019-08-01T09:30"
        ) from None


async def signed_in(request: Request) -> Visit | None:
    """Finds who is signed in. It checks on every request, so revoking a token acts at once."""
    token = read_cookie(request, "session")
    caller = await request.app.state.identify(request, token) if token else None
    return Visit(request, caller, csrf_token(token)) if caller else None


def admit(*roles: Role, max_bytes: int = MAX_FORM_BYTES) -> Any:
    """Makes the dependency that every page has, so none can forget the role or the CSRF token."""

    async def visit_of(request: Request) -> AsyncIterator[Visit]:
        if (visit := await signed_in(request)) is None:
            raise HTTPException(401, "sign in first")
        request.state.visit = visit
        if "as_at" in visit.asked:
            visit.as_at = parse_as_at(visit.asked["as_at"])
        require(visit.caller, *roles)
        if request.method == "POST":
            if visit.as_at:
                raise HTTPException(409, "the past cannot be changed: return to now first")
            visit.form = await read_form(request, read_cookie(request, "session"), max_bytes)
        try:
            yield visit
        finally:
            await visit.form.close()

    return Depends(visit_of)


Anyone = Annotated[Visit, admit(*STAFF, "publisher", "retailer")]
Staff = Annotated[Visit, admit(*STAFF)]
StaffOrRetailer = Annotated[Visit, admit(*STAFF, "retailer")]
Operator = Annotated[Visit, admit("operator")]
Regulator = Annotated[Visit, admit("regulator")]
