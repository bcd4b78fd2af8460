"""Files of reads: our own columns, and AEMO's consumption and interval data, in one layout."""

from collections.abc import Sequence
from datetime import date
from typing import Any, get_args

from pydantic import ValidationError

from haulage_contracts.periods import Period
from haulage_contracts.submissions import Meter, ReadingSubmitted, ReadSubmitted, ReadType
from haulage_files.errors import RowError
from haulage_files.imports import meters
from haulage_files.imports.columns import (
    CALCULATED_AT,
    CHECK_DIGIT,
    CURRENT_DATE,
    ENERGY,
    FROM,
    MIRN,
    PREVIOUS_DATE,
    STAMPS,
    TO,
    calculated_at_of,
    mirn_of,
    period_of,
)
from haulage_files.imports.read_marks import MARKS, is_adjustment, is_plugged
from haulage_files.tables import fields
from haulage_files.tables.fields import Field, folded
from haulage_files.tables.layouts import Layout
from haulage_files.tables.records import Column, Record

_TYPES: dict[str, ReadType] = {
    **{code: name for name in get_args(ReadType) for code in (name, name[0])},
    "estimate": "estimated",
    "substitute": "substituted",
}

_TYPE = fields.choice(_TYPES, "type", "read_type", "type_of_read")
DAY = fields.day("gas_day", "gas_date", "date", "day", "read_date", "reading_date")
HOUR = fields.text(
    *("hour", "hr", "ti", "gas_hour", "hour_of_day", "hour_number", "trading_interval"),
    *("hour_beginning", "hour_starting", "hour_start", "hour_ending", "hour_end"),
)
TIME = fields.text("time", "start_time", "time_of_day", "interval")
HOURS = tuple(
    fields.energy(
        *(f"{stem}{n}" for stem in ("hr", "hour", "h") for n in (f"{hour:02}", hour)),
        in_mj=(f"consumption_hr{hour:02}", f"consumption_hr{hour}"),
    )
    for hour in range(1, 25)
)
_VOLUME_AS_ENERGY = fields.energy("volume")
_ATTRIBUTES = meters.METER | {
    "first_day": FROM,
    "last_day": TO,
    "day": DAY,
    "energy_mj": ENERGY,
    "previous_index": meters.PREVIOUS_INDEX,
    "current_index": meters.INDEX,
    "index": meters.INDEX,
    "volume": meters.VOLUME,
    "calculated_at": CALCULATED_AT,
}


class _ReadsLayout(Layout):
    def bind(self, titles: Sequence[str]) -> dict[Field[Any], tuple[Column, ...]]:
        """Settles the headers whose meaning depends on the columns beside them."""
        columns = super().bind(titles)
        if CURRENT_DATE in columns and columns.keys().isdisjoint((PREVIOUS_DATE, TO)):
            first = columns[CURRENT_DATE][0]
            if DAY in columns and folded(first.title) == "currentdate":
                # In a MIBB report, this is when the report was made.
                del columns[CURRENT_DATE]
                parse = CALCULATED_AT.parsers["calculatedat"]
                columns.setdefault(CALCULATED_AT, (first._replace(parse=parse),))
            elif DAY not in columns and HOURS[0] in columns:
                # In SA and WA's interval data, Current_Read_Date is the gas day itself.
                columns[DAY] = columns.pop(CURRENT_DATE)
        as_energy = columns.pop(_VOLUME_AS_ENERGY, None)
        if as_energy and columns.keys().isdisjoint((ENERGY, HOURS[0], *meters.PLAIN_QUANTITIES)):
            columns[ENERGY] = as_energy
        if HOURS[0] in columns:
            columns.pop(HOUR, None)
        return columns


READS = _ReadsLayout(
    required=[MIRN],
    optional=[
        *(CHECK_DIGIT, FROM, PREVIOUS_DATE, _TYPE, HOUR, TIME, _VOLUME_AS_ENERGY),
        *(*STAMPS, *HOURS, *MARKS, *meters.METERED),
    ],
    one_of={
        "the days (from and to, previous_read_date and current_read_date, or gas_day)": (
            TO,
            CURRENT_DATE,
            DAY,
        ),
        "the energy with its unit (mj, gj or tj) or the index or volume (m3, ccf or litres)": (
            *(ENERGY, HOURS[0]),
            *meters.QUANTITIES,
        ),
    },
    together=[(FROM, TO)],
)


def read_of(
    record: Record, *, to_is_read_date: bool = False
) -> ReadSubmitted | ReadingSubmitted | None:
    """Returns None for a read that covers no days and used no gas."""
    try:
        return _read_of(record, to_is_read_date)
    except ValidationError as error:
        raise record.refusal(error, _ATTRIBUTES) from None


def _read_of(record: Record, to_is_read_date: bool) -> ReadSubmitted | ReadingSubmitted | None:
    mirn, energy_mj, hourly_mj = mirn_of(record), record.get(ENERGY), _hourly_mj(record)
    calculated_at, read_type = calculated_at_of(record), record.get(_TYPE) or "actual"
    adjustment, plugged = is_adjustment(record, read_type), is_plugged(record)
    states_energy = energy_mj is not None or hourly_mj is not None
    meter, previous_index, index, volume = meters.metered_of(record, states_energy=states_energy)
    if index is not None and previous_index is None and not (energy_mj or hourly_mj or volume):
        day = _reading_day(record, is_stated=energy_mj is not None)
        if day is not None:
            return ReadingSubmitted(
                mirn=mirn,
                day=day,
                index=index,
                type=read_type,
                meter=meter or Meter(),
                adjustment=adjustment,
                plugged=plugged,
                calculated_at=calculated_at,
            )
    if energy_mj is None and record.has(ENERGY) and (hourly_mj, index, volume) == (None,) * 3:
        record.need(ENERGY)
    if end := repeated_read_date(record, to_is_read_date=to_is_read_date):
        if energy_mj or (not states_energy and (volume or previous_index != index)):
            raise RowError(
                record.title(end),
                f"{record.need(end)} is the date of the previous read too, so there is no day to "
                "bill its gas on: mend the date, or add the gas to the read before or after",
            )
        return None
    first_day, last_day = _period(record, to_is_read_date)
    return ReadSubmitted(
        mirn=mirn,
        first_day=first_day,
        last_day=last_day,
        energy_mj=energy_mj,
        type=read_type,
        meter=meter,
        previous_index=previous_index,
        current_index=index,
        volume=volume if previous_index is None or index is None else None,
        hourly_mj=hourly_mj,
        adjustment=adjustment,
        plugged=plugged,
        calculated_at=calculated_at,
    )


def repeated_read_date(record: Record, *, to_is_read_date: bool) -> Field[date] | None:
    """Returns the column of the row's read date, if the previous read has that date too."""
    if start := record.get(FROM):
        return TO if to_is_read_date and start == record.get(TO) else None
    end = CURRENT_DATE if record.has(CURRENT_DATE) else DAY
    return end if (start := record.get(PREVIOUS_DATE)) and start == record.get(end) else None


def _reading_day(record: Record, *, is_stated: bool) -> date | None:
    """Returns the day of a lone index reading, unless the row says that a period used no gas."""
    start = record.get(PREVIOUS_DATE) or record.get(FROM)
    if is_stated and start:
        return None
    return record.get(CURRENT_DATE) or record.get(DAY)


def _period(record: Record, to_is_read_date: bool) -> Period:
    if record.has(DAY) and all(record.get(end) is None for end in (FROM, TO, CURRENT_DATE)):
        day = record.need(DAY)
        if record.get(PREVIOUS_DATE):
            return period_of(record, current_date=DAY)
        if meters.has_previous_index(record) and "read" in record.title(DAY).lower():
            raise RowError(record.title(PREVIOUS_DATE), "is needed with a previous index")
        return Period(day, day)
    return period_of(record, to_is_read_date=to_is_read_date)


def _hourly_mj(record: Record) -> tuple[int, ...] | None:
    if not record.has(HOURS[0]) or all(record.get(hour) is None for hour in HOURS):
        return None
    hourly_mj = tuple(record.need(hour) for hour in HOURS)
    if (least := min(hourly_mj)) < 0:
        raise RowError(record.title(HOURS[hourly_mj.index(least)]), "is negative")
    return hourly_mj
