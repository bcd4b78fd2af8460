"""Files of shippers' daily flows, their notices that assign gas, and their injection volumes."""

from typing import Any, get_args

from pydantic import ValidationError

from haulage_contracts.flows import (
    AssignmentSubmitted,
    DeliveryTariff,
    Direction,
    FlowSubmitted,
    InjectionVolume,
    InjectionVolumeSubmitted,
    Serves,
    Settlement,
)
from haulage_files.imports.columns import CALCULATED_AT, CHECK_DIGIT, MIRN, mirn_of
from haulage_files.imports.stream import Import
from haulage_files.market.tariff_energy import (
    REPORT_TIME,
    TARIFF_ENERGY,
    TARIFFED_ZONE,
    TariffEnergy,
)
from haulage_files.tables import fields
from haulage_files.tables.fields import Field
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table

_DIRECTIONS: dict[str, Direction] = {
    "injection": "injection",
    "withdrawal": "withdrawal",
    **dict.fromkeys(("injections", "injected", "inject", "inj", "i"), "injection"),
    **dict.fromkeys(("withdrawals", "withdrawn", "withdraw", "wdl", "w"), "withdrawal"),
}
_TARIFFS: dict[str, DeliveryTariff] = {"D": "D", "V": "V", "Tariff D": "D", "Tariff V": "V"}
_SETTLEMENTS: dict[str, Settlement] = {
    "estimate": "estimate",
    "final": "final",
    **dict.fromkeys(("estimated", "preliminary", "e", "p"), "estimate"),
    # A revision is a later final.
    **dict.fromkeys(("f", "revision", "revised", "r"), "final"),
}

_GAS_DAY = fields.day("gas_day", "gas_date", "day", "date")
_SHIPPER = fields.code("shipper", "participant", "market_participant")
_DIRECTION = fields.choice(_DIRECTIONS, "direction", "flow_direction")
_ZONE = fields.code("zone", "zone_name", "zone_number")
_ENERGY = fields.energy("", "energy", "quantity", "flow")
_TARIFF = fields.choice(_TARIFFS, "tariff", "tariff_type")
_SETTLEMENT = fields.choice(_SETTLEMENTS, "settlement", "status")
_SERVES: Field[Serves] = fields.choice({code: code for code in get_args(Serves)}, "serves")
_TARIFF_D = fields.energy("tariff_d")
_DUAFG = fields.energy("duafg")
_ASSIGNEE = fields.code("assignee", "assigned_to")
_RECEIVED_ON = fields.day("received_on", "received")
_YEAR = fields.whole("year")
_MATCHED_ZONE = fields.code("matched_zone", "matched_to")
_FIRST_MONTH = fields.whole("first_month")
_ATTRIBUTES: dict[str, Field[Any]] = {
    "gas_day": _GAS_DAY,
    "shipper": _SHIPPER,
    "zone": _ZONE,
    "energy_mj": _ENERGY,
    "tariff_d_mj": _TARIFF_D,
    "duafg_mj": _DUAFG,
    "assignee": _ASSIGNEE,
    "received_on": _RECEIVED_ON,
    "year": _YEAR,
    "matched_zone": _MATCHED_ZONE,
    "first_month": _FIRST_MONTH,
    "calculated_at": CALCULATED_AT,
}

FLOWS = Layout(
    required=[_GAS_DAY, _SHIPPER, _DIRECTION, _ENERGY],
    optional=[
        CHECK_DIGIT,
        _TARIFF,
        _SETTLEMENT,
        _SERVES,
        _TARIFF_D,
        _DUAFG,
        CALCULATED_AT,
        REPORT_TIME,
    ],
    one_of={"zone or mirn": (_ZONE, MIRN)},
    otherwise=[TARIFF_ENERGY],
)
ASSIGNMENTS = Layout(
    required=[_GAS_DAY, _SHIPPER, _ASSIGNEE, _ZONE, _ENERGY, _RECEIVED_ON],
    optional=[CALCULATED_AT],
)
VOLUMES = Layout(
    required=[_YEAR, _SHIPPER, _ZONE, _ENERGY],
    optional=[_MATCHED_ZONE, _FIRST_MONTH, CALCULATED_AT],
)


def open_flows(table: Table) -> Import:
    if not table.has(TARIFFED_ZONE):
        return Import(table, flow_of)
    of_the_report = TariffEnergy(table).flow_of
    return Import(table, lambda row: (of_the_report if row.has(TARIFFED_ZONE) else flow_of)(row))


def flow_of(record: Record) -> FlowSubmitted:
    try:
        return FlowSubmitted(
            gas_day=record.need(_GAS_DAY),
            shipper=record.need(_SHIPPER),
            direction=record.need(_DIRECTION),
            mirn=record.get(MIRN) and mirn_of(record),
            zone=record.get(_ZONE),
            energy_mj=record.need(_ENERGY),
            settlement=record.get(_SETTLEMENT) or "estimate",
            tariff=record.get(_TARIFF),
            serves=record.get(_SERVES),
            tariff_d_mj=record.get(_TARIFF_D),
            duafg_mj=record.get(_DUAFG),
            calculated_at=record.get(CALCULATED_AT) or record.get(REPORT_TIME),
        )
    except ValidationError as error:
        raise record.refusal(error, _ATTRIBUTES) from None


def assignment_of(record: Record) -> AssignmentSubmitted:
    try:
        return AssignmentSubmitted(
            gas_day=record.need(_GAS_DAY),
            shipper=record.need(_SHIPPER),
            assignee=record.need(_ASSIGNEE),
            zone=record.need(_ZONE),
            energy_mj=record.need(_ENERGY),
            received_on=record.need(_RECEIVED_ON),
            calculated_at=record.get(CALCULATED_AT),
        )
    except ValidationError as error:
        raise record.refusal(error, _ATTRIBUTES) from None


def volume_of(record: Record) -> InjectionVolumeSubmitted:
    """Reads an injection volume. A row with no shipper is the forecast for all shippers."""
    first_month = record.get(_FIRST_MONTH)
    try:
        return InjectionVolumeSubmitted(
            year=record.need(_YEAR),
            shipper=record.get(_SHIPPER),
            volume=InjectionVolume(
                zone=record.need(_ZONE),
                matched_zone=record.get(_MATCHED_ZONE),
                energy_mj=record.need(_ENERGY),
                first_month=1 if first_month is None else first_month,
            ),
            calculated_at=record.get(CALCULATED_AT),
        )
    except ValidationError as error:
        raise record.refusal(error, _ATTRIBUTES) from None
