"""Reads a claim's notice from its form, and writes a recorded notice back as that form's fields."""

from collections.abc import Mapping
from decimal import Decimal

from haulage_console.pages.support.forms import FormReader
from haulage_contracts.claims import MAX_COST_YEARS, ClaimNotice, Cost, PolicyLimits

_ROWS_AT_A_TIME = 5
_AMOUNTS = ("amount", "recovered", "smoothed_revenue")
# This stands in for rows that have mistakes, so that the rest of the form is still checked.
_ANY_COST = Cost(year="any", amount=Decimal(0))


def cost_rows(typed: Mapping[str, str]) -> int:
    """Says how many rows of costs the form shows."""
    said = typed.get("rows", "")
    shown = int(said) if said.isdecimal() and len(said) < 3 else 0
    return min(max(shown, _ROWS_AT_A_TIME) + _ROWS_AT_A_TIME * ("more" in typed), MAX_COST_YEARS)


def typed_notice(typed: Mapping[str, str]) -> ClaimNotice:
    reader = FormReader(typed)
    arrangement, _, event = typed.get("defined_event", "").partition("/")
    if not (arrangement and event):
        reader.refuse("defined_event", "Choose an event")
        arrangement = event = "any"
    limits = None
    if typed.keys() & PolicyLimits.model_fields.keys():
        limits = reader.part(
            PolicyLimits, **{name: reader.dollars(name) for name in PolicyLimits.model_fields}
        )
    costs = _costs(reader, typed) or [_ANY_COST]
    return reader.finish(
        reader.part(
            ClaimNotice, arrangement=arrangement, event=event, costs=costs, policy_limits=limits
        )
    )


def as_typed(notice: ClaimNotice) -> dict[str, str]:
    fields = notice.model_dump(exclude={"costs", "policy_limits"})
    fields |= dict(notice.policy_limits or ())
    for row, cost in enumerate(notice.costs, 1):
        # An amount of nil is still an answer, but nil recovered and an unticked box are blank.
        fields |= {f"{name}-{row}": value for name, value in cost if value or name == "amount"}
    fields["defined_event"] = f"{notice.arrangement}/{notice.event}"
    fields["rows"] = len(notice.costs) + 1
    return {name: str(value) for name, value in fields.items() if value is not None}


def _costs(reader: FormReader, typed: Mapping[str, str]) -> list[Cost]:
    rows = range(1, MAX_COST_YEARS + 1)
    used = [row for row in rows if any(f"{name}-{row}" in typed for name in Cost.model_fields)]
    costs: dict[str, tuple[int, Cost]] = {}
    for row in used or [1]:
        amounts = {name: reader.dollars(f"{name}-{row}") for name in _AMOUNTS}
        cost = reader.part(Cost, f"{{}}-{row}", **amounts)
        if cost and (first := costs.setdefault(cost.year, (row, cost))[0]) != row:
            reader.refuse(f"year-{row}", f"Row {first} has this year too: give one total a year")
    return [cost for _, cost in costs.values()]
