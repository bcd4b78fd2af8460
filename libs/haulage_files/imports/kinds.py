"""The kinds of file that can be imported, and how each is treated."""

from typing import Literal, NamedTuple

Kind = Literal[
    "points",
    "reads",
    "orders",
    "flows",
    "assignments",
    "volumes",
    "indices",
    "heating-values",
    "parties",
    "codes",
    "charges",
    "disputes",
    "payments",
    "rates",
]

ACCOUNT_UNDO = "account-undo"
"""The kind that is recorded for the undoing of an import that billing decided."""
HEATING_UNDO = "heating-values-undo"


class Treatment(NamedTuple):
    label: str
    service: str
    """The service that decides the file's rows."""
    accounts: Literal["points", "shippers"] | None
    """Whose charges the rows can change. Only a change to points' charges can be previewed."""


KINDS: dict[Kind, Treatment] = {
    "reads": Treatment("Meter reads", "metering", "points"),
    "points": Treatment("Delivery points", "metering", "points"),
    "orders": Treatment("Service orders", "metering", "points"),
    "flows": Treatment("Shippers’ flows", "metering", "shippers"),
    "assignments": Treatment("Shippers’ assignments", "metering", "shippers"),
    "volumes": Treatment("Injection volumes", "metering", "shippers"),
    "indices": Treatment("CPI or weather", "passthrough", None),
    "heating-values": Treatment("Heating values", "tariffs", None),
    "codes": Treatment("Market codes", "billing", None),
    "parties": Treatment("Parties", "billing", None),
    "disputes": Treatment("Disputes", "billing", None),
    "charges": Treatment("Manual charges", "billing", None),
    "payments": Treatment("Payments", "billing", None),
    "rates": Treatment("Reference rates for interest", "billing", None),
}


def service_of(kind: str | None) -> str:
    """The service that decided an import's rows, or an undo's."""
    if kind in KINDS:
        return KINDS[kind].service
    return {ACCOUNT_UNDO: "billing", HEATING_UNDO: "tariffs"}.get(kind or "", "metering")
