"""Files of periods to price, and of points to assign a class to."""

from haulage_contracts.lines import Segment
from haulage_contracts.values import MAX_ENERGY_MJ
from haulage_files.errors import RowError
from haulage_files.imports.columns import (
    CURRENT_DATE,
    ENERGY,
    FROM,
    PREVIOUS_DATE,
    STANDING,
    TO,
    period_of,
    standing_of,
)
from haulage_files.tables import fields
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Record
from haulage_rating import Assignment, Metered, Schedule, classify, quote

SCHEDULE = fields.text("schedule")

QUOTES = Layout(
    required=[],
    optional=[SCHEDULE, FROM, PREVIOUS_DATE, *STANDING.values()],
    one_of={
        "the days (from and to, or previous_read_date and current_read_date)": (TO, CURRENT_DATE),
        "the energy with its unit (mj, gj or tj)": (ENERGY,),
    },
    together=[(FROM, TO), (PREVIOUS_DATE, CURRENT_DATE)],
)

FACTS = Layout(
    required=[],
    optional=[SCHEDULE],
    one_of={"a point's facts, such as postcode or annual_gj": list(STANDING.values())},
)


def segments_of(record: Record, schedule: Schedule) -> tuple[Segment, ...]:
    period, energy_mj = period_of(record), record.need(ENERGY)
    if not 0 <= energy_mj <= MAX_ENERGY_MJ:
        raise RowError(record.title(ENERGY), f"must be from 0 to {MAX_ENERGY_MJ:,} MJ")
    standing = standing_of(record)
    # A quote prices the class that it is asked to, even one whose criteria are not met.
    is_stated = (standing.tariff_class or "auto").lower() != "auto"
    terms = standing if is_stated else classify(schedule, standing).terms
    return quote(schedule, terms, Metered(period, energy_mj))


def assignment_of(record: Record, schedule: Schedule) -> Assignment:
    return classify(schedule, standing_of(record))
