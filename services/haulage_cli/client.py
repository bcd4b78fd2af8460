"""The command line's way into a running Haulage: the same HTTP API that anyone may use."""

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any, BinaryIO, TypeVar
from urllib.parse import quote
from uuid import uuid4

import httpx
import typer
from pydantic import BaseModel, ValidationError
from pydantic_core import to_json

from haulage_cli.terminal.options import home
from haulage_cli.terminal.output import CannotRun, say
from haulage_cli.terminal.progress import progress
from haulage_contracts.api.answers import NDJSON, Page, Problem
from haulage_contracts.api.outcomes import SubmissionOutcome, in_batches
from haulage_contracts.api.reports import ReportReader
from haulage_contracts.api.status import SystemStatus
from haulage_contracts.envelope import Envelope, Message, enclose

M = TypeVar("M", bound=BaseModel)

SOURCE = "/haulage/cli"
_PAGE = 5000
_TRIES = 4


class Unavailable(CannotRun):
    """Haulage cannot answer now, but may if it is asked again."""


class Forbidden(CannotRun):
    pass


class NotFound(CannotRun):
    pass


class Conflict(CannotRun):
    """The request conflicts with something that is already recorded."""


class Client:
    """Calls the API. Each path is the part that follows `/v1`."""

    def __init__(self, url: str, token: str) -> None:
        token = token.strip()
        if not (token and token.isascii() and token.isprintable()):
            raise CannotRun("HAULAGE_TOKEN holds characters that no token has")
        if "@" in url or "#" in url:  # Messages show the address, so it must hold no secret.
            raise CannotRun("give Haulage's address alone, and put the token in HAULAGE_TOKEN")
        if not url.startswith(("http://", "https://")):
            raise CannotRun(f"{url} is not an address that begins with http:// or https://")
        self.url = url.rstrip("/")
        # A browser never sends what follows the #, so the token reaches no server's log.
        self.sign_in_link = f"{self.url}/sign-in#{quote(token, safe='')}"
        loopback = url.startswith("http://127.0.0.1:")
        self._http = httpx.Client(
            headers={"authorization": f"Bearer {token}"},
            timeout=httpx.Timeout(30, read=None),
            trust_env=not loopback,  # A proxy cannot reach it.
            verify=not loopback,  # Loading certificates is slow, and plain HTTP has none.
        )

    def get(self, path: str, model: type[M], **query: Any) -> M:
        with self._request("GET", path, query) as response:
            return model.model_validate_json(response.read())

    def items(self, path: str, model: type[M], **query: Any) -> Iterator[M]:
        """Every item of a paged list."""
        pages: Any = Page
        query = {"limit": _PAGE, **query}
        while True:
            page = self.get(path, pages[model], **query)
            yield from page.items
            if page.next is None:
                return
            query["after"] = page.next

    def post(self, path: str, model: type[M], body: object = None) -> M:
        with self._request("POST", path, body=body) as response:
            return model.model_validate_json(response.read())

    def delete(self, path: str) -> None:
        with self._request("DELETE", path) as response:
            response.read()

    def work(
        self, description: str, path: str, model: type[M], body: object = None, **query: Any
    ) -> M:
        """Starts long work, and shows its progress."""
        with (
            self._request("POST", path, query, body, NDJSON) as r,
            progress(description) as tell,
        ):
            reader = ReportReader(model, tell, _error)
            for part in r.iter_bytes():
                if result := reader.take(part):
                    return result
        raise Unavailable("Haulage stopped before it had answered")

    def download(self, path: str, target: BinaryIO, body: object = None, **query: Any) -> None:
        with self._request("POST" if body else "GET", path, query, body) as response:
            for part in response.iter_bytes():
                target.write(part)

    def submit(self, envelopes: Sequence[Envelope[Message]]) -> None:
        """Sends messages, and returns once they are in the log."""
        for tries_left in reversed(range(_TRIES)):
            try:
                with self._request("POST", "/submissions", body=envelopes) as response:
                    response.read()
                return
            except Unavailable:
                if not tries_left:
                    raise
                time.sleep(2)

    def catch_up(self, description: str = "Waiting for the services") -> None:
        self.work(description, "/settle", SystemStatus)

    def command(self, message: Message, description: str = "Deciding") -> SubmissionOutcome:
        """Sends one message, and waits for all that follows from it. Exits with 1 if rejected."""
        id = uuid4().hex
        self.submit([enclose(message, SOURCE, id)])
        self.catch_up(description)
        outcome = self.get("/outcomes", Page[SubmissionOutcome], source=SOURCE, id=id).items[0]
        if outcome.outcome == "rejected":
            say(f"Refused: {outcome.reason}")
            raise typer.Exit(1)
        return outcome

    def commands(self, messages: Sequence[Message], description: str) -> list[SubmissionOutcome]:
        """Sends many messages to metering and waits for them. Returns those that it rejected."""
        source = f"{SOURCE}/{uuid4().hex}"
        with progress("Sending") as tell:
            for batch in in_batches(messages, source):
                self.submit(batch)
                tell(int(batch[-1].id), len(messages))
        self.catch_up(description)
        query = {"source": source, "outcome": "rejected"}
        return list(self.items("/metering/outcomes", SubmissionOutcome, **query))

    @contextmanager
    def _request(
        self,
        method: str,
        path: str,
        query: dict[str, Any] | None = None,
        body: object = None,
        accept: str = "*/*",
    ) -> Iterator[httpx.Response]:
        given = {name: _text(value) for name, value in (query or {}).items() if value is not None}
        content = _json(body)
        headers = {"accept": accept, "content-type": "application/json"}
        url = f"{self.url}/v1{quote(path)}"
        try:
            with self._http.stream(
                method, url, params=given, content=content, headers=headers
            ) as r:
                if not r.is_success:
                    raise _error(_problem(r))
                yield r
        except (httpx.TransportError, httpx.InvalidURL) as error:
            raise Unavailable(f"Haulage at {self.url} did not answer: {error}") from None


def connect() -> Client:
    """Connects to a remote Haulage if a URL is given, or else to the home's local stack."""
    url, token = os.environ.get("HAULAGE_URL"), os.environ.get("HAULAGE_TOKEN")
    if url:
        if not token:
            raise CannotRun("a remote Haulage needs a token: put it in HAULAGE_TOKEN")
        return Client(url, token)
    from haulage_local.stack import running

    if (stack := running(home())) is None:
        raise CannotRun(f"Haulage is not running in {home()}. Start it with `haulage up --detach`.")
    return Client(stack.url, token or stack.token)


def _json(body: object) -> bytes | None:
    """Encodes a request's body. Bytes are taken to be JSON already."""
    if body is None or isinstance(body, bytes):
        return body
    return to_json(body, exclude_none=True, serialize_as_any=True)


def _text(value: Any) -> Any:
    return value.isoformat() if isinstance(value, date) else value


def _problem(response: httpx.Response) -> Problem:
    try:
        return Problem.model_validate_json(response.read())
    except ValidationError:
        detail = f"{response.url.netloc.decode()} answered {response.status_code}; is it Haulage?"
        return Problem(title=response.reason_phrase, status=response.status_code, detail=detail)


def _error(problem: Problem) -> CannotRun:
    kinds = {403: Forbidden, 404: NotFound, 409: Conflict, 503: Unavailable}
    return kinds.get(problem.status, CannotRun)(problem.detail)
