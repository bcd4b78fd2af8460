"""Prints a quote of shippers' flows."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from haulage_cli.terminal.output import Column, Format, say, show_json, show_rows
from haulage_contracts.values import dollars, gigajoules

# The readers and the rating library are imported where they are used, so that --help is quick.
if TYPE_CHECKING:
    from haulage_rating import TransmissionSchedule
    from haulage_rating.transmission import FlowsQuote, QuotedLine

_UNMATCHED = "unmatched"
_LINE_COLUMNS = (
    *map(Column, ("shipper", "charge", "from", "to", "zone", "price", "matched_to")),
    *(Column(key, numeric=True) for key in ("gj", "rate", "amount")),
    Column("clause"),
)
_MATCH_COLUMNS = (
    *map(Column, ("gas_day", "shipper", "zone", "tariff")),
    Column("gj", numeric=True),
    *map(Column, ("matched_to", "injected_by")),
    Column("km", "km", numeric=True),
    Column("prices"),
)


def show_quote(
    schedule: "TransmissionSchedule",
    priced: "FlowsQuote",
    refused: list[dict[str, str]],
    format: Format,
    *,
    with_matches: bool,
) -> None:
    lines = list(priced.lines())
    withdrawal, injection = (
        dollars(sum(each.line.amount_cents for each in lines if each.charge == charge))
        for charge in ("withdrawal", "injection")
    )
    if format == Format.json:
        result = {
            "version": schedule.version,
            "withdrawal_amount": withdrawal,
            "injection_amount": injection,
            "distances_are_estimates": schedule.distances_are_estimates,
            "lines": list(map(_line_row, lines)),
            "peak_days": priced.peak_days,
            "refused": refused,
        }
        show_json(result | {"matches": list(_match_rows(priced))} if with_matches else result)
    elif with_matches:
        show_rows(_match_rows(priced), _MATCH_COLUMNS, format, empty="No gas was withdrawn.")
    elif format == Format.csv:
        show_rows(map(_line_row, lines), _LINE_COLUMNS, format)
    else:
        for charge, amount, title in (
            ("withdrawal", withdrawal, f"Withdrawal charges under {schedule.version}"),
            ("injection", injection, "Annual injection charges, on the peak days in this file"),
        ):
            # One injection line can be matched to every zone, which is too wide for a table.
            hidden = ("charge", "matched_to") if charge == "injection" else ("charge",)
            columns = [column for column in _LINE_COLUMNS if column.key not in hidden]
            rows = [_line_row(each) for each in lines if each.charge == charge]
            show_rows([*rows, {"shipper": "Total", "amount": amount}], columns, format, title=title)
    if format != Format.json and schedule.distances_are_estimates:
        say(f"Gas is matched by the distances in {schedule.name}, which are estimates.")


def _line_row(quoted: "QuotedLine") -> dict[str, object]:
    ends = quoted.matched_mj
    matched_to = "; ".join(
        (zone or _UNMATCHED) + (f" {gigajoules(energy_mj)}" if len(ends) > 1 else "")
        for zone, energy_mj in ends.most_common()
    )
    return {
        "shipper": quoted.shipper,
        "charge": quoted.charge,
        "from": quoted.period.first_day,
        "to": quoted.period.last_day,
        "zone": quoted.zone,
        "price": quoted.line.price,
        "matched_to": matched_to,
        "gj": quoted.line.quantity,
        "rate": quoted.line.rate,
        "amount": dollars(quoted.line.amount_cents),
        "clause": quoted.line.clause,
    }


def _match_rows(priced: "FlowsQuote") -> Iterator[dict[str, object]]:
    for shipper, (match, distance_km, prices) in priced.matches():
        yield {
            "gas_day": match.gas_day,
            "shipper": shipper,
            "zone": match.zone,
            "tariff": match.tariff,
            "gj": gigajoules(match.energy_mj),
            "matched_to": match.injection_zone or _UNMATCHED,
            "injected_by": match.injector,
            "km": distance_km,
            "prices": " + ".join(price.key for price in prices),
        }
