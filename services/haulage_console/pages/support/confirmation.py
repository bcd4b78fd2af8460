"""Tells whether what a visitor confirms is still what their page showed.

A form carries a digest of its figures. They are worked out again when it comes back, and if they
differ the page asks again.
"""

from hashlib import sha256

from pydantic_core import to_json

from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.preview import Impact, Preview
from haulage_runtime.faults import Refusal

STALE = "the figures have changed since they were shown, so nothing was done. Look at them again"


def digest(*shown: object) -> str:
    return sha256(to_json(shown)).hexdigest()[:32]


def amounts(found: Preview | None) -> object:
    """Returns what a preview says of the ledger, without the fate of each submission."""
    return found and found.model_dump(include={*Impact.model_fields, "left_out"})


def is_spent(found: Preview) -> bool:
    """Says whether metering would refuse a decision or find it done, which it is left to say."""
    return bool(found.rejections or found.outcomes.duplicate)


def is_current(visit: Visit, figures: str) -> bool:
    return visit.typed.get("figures") == figures


def check_current(visit: Visit, figures: str) -> None:
    if not is_current(visit, figures):
        raise Refusal(STALE)


def asked_again(question: str) -> str:
    """Puts the reason for asking again above a question's HTML."""
    return fill("stale", stale=STALE) + question
