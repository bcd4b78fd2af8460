"""Price controls: a year's caps, the test of a notice, proposals, defaults and deadlines."""

from haulage_contracts.notices import Move, Tilt
from haulage_regulation.control.caps import adjustments, carried_forward, factors
from haulage_regulation.control.compliance import check
from haulage_regulation.control.prices.listed_table import listed_table
from haulage_regulation.control.prices.paired_table import paired_table
from haulage_regulation.control.prices.proposal import propose_table
from haulage_regulation.control.prices.quantities import average_volume_price, quantity_sold
from haulage_regulation.control.prices.rows import PriceTable
from haulage_regulation.control.prices.versions import (
    default_schedule,
    held_over_schedule,
    propose_schedule,
)
from haulage_regulation.control.rules import ControlRules
from haulage_regulation.control.timetable import (
    Progress,
    deadlines,
    submit_by,
    takes_effect,
)
from haulage_regulation.control.working import MissingInputs

__all__ = [
    "ControlRules",
    "MissingInputs",
    "Move",
    "PriceTable",
    "Progress",
    "Tilt",
    "adjustments",
    "average_volume_price",
    "carried_forward",
    "check",
    "deadlines",
    "default_schedule",
    "factors",
    "held_over_schedule",
    "listed_table",
    "paired_table",
    "propose_schedule",
    "propose_table",
    "quantity_sold",
    "submit_by",
    "takes_effect",
]
