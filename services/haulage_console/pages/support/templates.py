"""Fills templates. Everything is escaped, and the browser is told to trust nothing else."""

from hashlib import sha256
from pathlib import Path

from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

from haulage_console.pages.support.mistakes import Mistakes
from haulage_console.pages.support.wording import FILTERS

STATIC = Path(__file__).parents[1] / "static"

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}

_templates = Environment(
    loader=PackageLoader("haulage_console.pages"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.filters.update({each.__name__: each for each in FILTERS})
# This goes in each static file's address, so that no browser keeps an earlier release's file.
_templates.globals["release"] = sha256(
    b"".join(path.read_bytes() for path in sorted(STATIC.iterdir()))
).hexdigest()[:10]


def fill(template: str, /, **values: object) -> str:
    mistakes = Mistakes(values.get("refusal"))
    return _templates.get_template(f"{template}.html").render(values, mistakes=mistakes)


def respond(template: str, status: int = 200, /, **values: object) -> HTMLResponse:
    return HTMLResponse(fill(template, **values), status, HEADERS)
