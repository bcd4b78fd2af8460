"""Turns the check's findings into the rows of AEMO's dispute notification."""

from haulage_bill_check.verdicts import Cause, Verdict
from haulage_contracts.values import dollars
from haulage_files.market.disputes import amount_cells, comment_cell, point_cells
from haulage_files.market.payloads import Cell
from haulage_rating import gst_cents

_REASONS: dict[Cause, str] = {
    "days": "BDDF",
    "energy": "QDFG",
    "class": "NDFG",
    "version": "RDFG",
    "sum": "TOTD",
    "unknown": "TOTD",
    "fee": "ESDF",
    "demand": "MDQ",
    "gst": "OTHR",
    "cancel": "OTHR",
}


class Notification:
    """Gathers a row for each line that was found wrong. An unchecked line is not disputed."""

    def __init__(self) -> None:
        self._rows: dict[tuple[str, str], tuple[str, list[Cell]]] = {}
        self.unnamed: list[str] = []
        """The places of wrong lines that give no invoice number or no transaction id."""

    @property
    def rows(self) -> list[tuple[str, list[Cell]]]:
        return list(self._rows.values())

    def add(self, verdict: Verdict) -> Verdict:
        if (row := verdict.row) is None or verdict.result not in ("differs", "billed twice"):
            return verdict
        if not (row.invoice and row.transaction):
            self.unnamed.append(verdict.place)
            return verdict
        gst = row.gst_cents
        if gst is None:
            gst = gst_cents(row.amount_cents, row.transaction_day or row.period.last_day)
        cells = [
            *point_cells(row.mirn),
            *(row.invoice, row.transaction, row.transaction_day),
            *amount_cells(row.sign * row.amount_cents, row.sign * gst),
            "DUPL" if verdict.result == "billed twice" else _REASONS[verdict.cause or "unknown"],
            comment_cell(_comment(verdict)),
        ]
        self._rows.setdefault((row.invoice, row.transaction), (verdict.place, cells))
        return verdict


def _comment(verdict: Verdict) -> str:
    expected = verdict.expected_cents
    is_other = expected is not None and expected != verdict.billed_cents
    amount = f"expected ${dollars(expected or 0)} before GST" if is_other else None
    return "; ".join(filter(None, (amount, verdict.detail))) or verdict.result
