"""Counting in calendar months."""

from datetime import date

from haulage_contracts.periods import Period


def months_after(day: date, months: int) -> date:
    """Returns the same day of a later month, or that month's last day if it is too short."""
    years, month = divmod(day.month - 1 + months, 12)
    last_day = Period.month_of(date(day.year + years, month + 1, 1)).last_day
    return last_day.replace(day=min(day.day, last_day.day))
