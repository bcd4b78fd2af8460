"""Shows errors as pages to a browser, and as problem+json to the API's callers."""

from fastapi import FastAPI, Request, Response
from fastapi.responses import RedirectResponse
from starlette.datastructures import URL

from haulage_console.pages.support.templates import HEADERS, respond
from haulage_runtime.http.problems import EXPECTED, problem_of, problem_response


async def mark_as_page(request: Request) -> None:
    request.state.is_page = True


def answer_with_pages(app: FastAPI) -> None:
    for kind in (*EXPECTED, Exception):
        app.add_exception_handler(kind, _answer)


async def _answer(request: Request, error: Exception) -> Response:
    problem, path = problem_of(error), request.scope["path"]
    strayed = "text/html" in request.headers.get("accept", "") and problem.status in (404, 405)
    if not getattr(request.state, "is_page", strayed and not path.startswith("/v1/")):
        return await problem_response(request, error)
    if problem.status == 401:
        address = URL("/sign-in")
        if request.method == "GET" and (path != "/" or request.scope["query_string"]):
            wanted = request.scope["raw_path"] + b"?" + request.scope["query_string"]
            address = address.include_query_params(next=wanted.decode("latin-1").rstrip("?"))
        return RedirectResponse(address, 303, HEADERS)
    visit = getattr(request.state, "visit", None)
    response = respond("error", problem.status, visit=visit, problem=problem)
    if problem.status == 503:
        response.headers["Retry-After"] = "5"
    return response
