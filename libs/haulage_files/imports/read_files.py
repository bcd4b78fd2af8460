"""Opens a file of reads, after the checks that take the whole file to make."""

from functools import partial

from haulage_files.imports.clocks import clock_of
from haulage_files.imports.columns import ENERGY, FROM, PREVIOUS_DATE, TO
from haulage_files.imports.hours import HourlyImport
from haulage_files.imports.meters import WITH_UNITS
from haulage_files.imports.read_dates import doubt_read_dates, refuse_read_dates
from haulage_files.imports.reads import read_of, repeated_read_date
from haulage_files.imports.stream import Import
from haulage_files.tables.records import Record
from haulage_files.tables.table import Table


def open_reads(table: Table, *, to_is_read_date: bool) -> Import:
    def covers_no_days(record: Record) -> bool:
        is_repeated = repeated_read_date(record, to_is_read_date=to_is_read_date)
        return is_repeated is not None and message_of(record) is None

    message_of, clock = partial(read_of, to_is_read_date=to_is_read_date), clock_of(table)
    rows = HourlyImport(table, message_of, clock) if clock else Import(table, message_of)
    has_periods = table.has(TO) and not (clock and clock.column is FROM)
    if has_periods and to_is_read_date:
        rows.passed_over.extend(doubt_read_dates(table))
    elif has_periods:
        refuse_read_dates(table)
    if table.has(PREVIOUS_DATE) or (has_periods and to_is_read_date):
        reason = "a read on the same date as the one before covers no days, and it used no gas"
        rows.name_passed_over(covers_no_days, reason)
    if table.has(ENERGY) and (titles := [t for f in WITH_UNITS for t in table.titles_of(f)]):
        rows.passed_over.append(f"{', '.join(titles)}, in each row that states its energy")
    return rows
