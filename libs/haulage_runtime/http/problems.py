"""Every error leaves as problem+json."""

from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from sqlalchemy.exc import DBAPIError
from starlette.exceptions import HTTPException

from haulage_contracts.api.answers import Problem
from haulage_contracts.mistakes import describe, printable
from haulage_runtime.faults import Busy, LogFault, NotReady, Refusal
from haulage_runtime.retries import OUTAGES, explain, full_disk

PROBLEM_JSON = "application/problem+json"
EXPECTED = (HTTPException, RequestValidationError, Refusal, NotReady, LogFault, *OUTAGES)


def problem_of(error: Exception) -> Problem:
    match error:
        case HTTPException():
            status, detail = error.status_code, error.detail
        case RequestValidationError():
            status, detail = 422, describe(error.errors())
        case Refusal():
            status, detail = 422, str(error)
        case DBAPIError() if str(getattr(error.orig, "sqlstate", "")).startswith("22"):
            status, detail = 422, "a value is out of range, or holds a character that is not text"
        case _ if isinstance(error, EXPECTED) or full_disk(error):
            status, detail = 503, explain(error)
        case _:
            status, detail = 500, "Haulage has a fault; the service's log has the details"
    detail = "\n".join(map(printable, detail.splitlines()))
    return Problem(title=HTTPStatus(status).phrase, status=status, detail=detail)


async def problem_response(_: Request, error: Exception) -> Response:
    problem = problem_of(error)
    headers = dict(getattr(error, "headers", None) or {})
    if problem.status == 503:
        headers["Retry-After"] = "5" if isinstance(error, Busy) else "1"
    return Response(problem.model_dump_json(), problem.status, headers, PROBLEM_JSON)


def answer_with_problems(app: FastAPI) -> None:
    for kind in (*EXPECTED, Exception):
        app.add_exception_handler(kind, problem_response)
