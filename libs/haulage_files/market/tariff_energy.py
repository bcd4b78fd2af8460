"""MIBB's report INT267, in which a row holds a zone's injection and its two withdrawals."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache
from typing import Any, NamedTuple

from pydantic import ValidationError

from haulage_contracts.flows import DeliveryTariff, Direction, FlowSubmitted, Settlement
from haulage_files.errors import RowError
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table
from haulage_rating import NotRated, TransmissionSchedule, bundled_names, bundled_version
from haulage_rating.transmission.flow_zones import resolve


class _Flow(NamedTuple):
    energy: Field[int]
    direction: Direction
    tariff: DeliveryTariff | None


def _parse_id(cell: str, _: object) -> str:
    """A spreadsheet may save company 12 as 12.0, which must not become another shipper."""
    return re.sub(r"^([0-9]+)[.,]0+$", r"\1", cell)


_FLOWS = (
    _Flow(fields.energy("inject"), "injection", None),
    _Flow(fields.energy("wdrawn_d"), "withdrawal", "D"),
    _Flow(fields.energy("wdrawn_v"), "withdrawal", "V"),
)
_EXTRACTS = {
    code: name for name in ("preliminary", "final", "revision") for code in (name[0], name)
}

REPORT_TIME = fields.moment("current_date")
TARIFFED_ZONE = fields.field(("transmission_tariffed_zone",), _parse_id)
_COMPANY = fields.field(("company_id",), _parse_id)
_GAS_DATE = fields.day("gas_date")
_EXTRACT = fields.choice(_EXTRACTS, "extract_type")
_ATTRIBUTES: dict[str, Field[Any]] = {
    "gas_day": _GAS_DATE,
    "shipper": _COMPANY,
    "zone": TARIFFED_ZONE,
    "calculated_at": REPORT_TIME,
}

TARIFF_ENERGY = Layout(
    required=[_COMPANY, _GAS_DATE, TARIFFED_ZONE, _EXTRACT, *(flow.energy for flow in _FLOWS)],
    optional=[REPORT_TIME],
    turns=len(_FLOWS),
)


class TariffEnergy:
    """Reads the flows of one report."""

    def __init__(self, table: Table) -> None:
        self._with_gas: set[tuple[str | None, int]] = set()
        self._times_of_finals: set[datetime | None] = set()
        for record in table:
            with suppress(RowError):  # The row is named when it is read.
                if record.get(_FLOWS[record.turn].energy):
                    self._with_gas.add((record.get(TARIFFED_ZONE), record.turn))
                if record.get(_EXTRACT) == "final":
                    self._times_of_finals.add(record.get(REPORT_TIME))

    def flow_of(self, record: Record) -> FlowSubmitted | None:
        """Returns the flow in one of the row's columns, or None if that has nothing to send."""
        try:
            nil = self._nil_flow(record)
        except RowError:
            if record.turn:
                return None  # The row's first turn has named the fault.
            raise
        column = _FLOWS[record.turn].energy
        if (energy_mj := record.get(column)) is None:
            return None
        if not energy_mj:
            # A nil must replace an earlier figure, but the report also has one where no gas can go.
            return nil if (nil.zone, record.turn) in self._with_gas or _can_flow(nil) else None
        try:
            return FlowSubmitted.model_validate(dict(nil) | {"energy_mj": energy_mj})
        except ValidationError as error:
            raise record.refusal(error, {"energy_mj": column}) from None

    def _nil_flow(self, record: Record) -> FlowSubmitted:
        extract, made = record.need(_EXTRACT), record.get(REPORT_TIME)
        settlement: Settlement = "estimate" if extract == "preliminary" else "final"
        if made and extract == "revision" and made in self._times_of_finals:
            made += timedelta(seconds=1)  # A revision is a later final, even in one report with it.
        try:
            return FlowSubmitted(
                gas_day=record.need(_GAS_DATE),
                shipper=record.need(_COMPANY),
                direction=_FLOWS[record.turn].direction,
                zone=record.need(TARIFFED_ZONE),
                tariff=_FLOWS[record.turn].tariff,
                energy_mj=0,
                settlement=settlement,
                calculated_at=made,
            )
        except ValidationError as error:
            raise record.refusal(error, _ATTRIBUTES) from None


def _can_flow(flow: FlowSubmitted) -> bool:
    for schedule in _bundled_schedules():
        with suppress(NotRated):
            return bool(resolve(schedule, flow))
    return False


@cache
def _bundled_schedules() -> list[TransmissionSchedule]:
    versions = map(bundled_version, bundled_names())
    return [version for version in versions if isinstance(version, TransmissionSchedule)]
