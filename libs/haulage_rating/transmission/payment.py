"""When an invoice is due, interest, and how long an error can be corrected for (clause F.2)."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from haulage_contracts.flows import InterestUsage
from haulage_contracts.lines import Line, Segment
from haulage_contracts.values import dollars
from haulage_rating.business_days import MELBOURNE
from haulage_rating.errors import NotRated
from haulage_rating.interest import YEAR_DAYS, Lateness, simple_interest_cents
from haulage_rating.labels import Label
from haulage_rating.months import months_after
from haulage_rating.schedule.prices import EXACT
from haulage_rating.transmission.schedule import TransmissionSchedule
from haulage_rating.transmission.spans import Spans, over

INTEREST = Label.INTEREST.value


def due_date(schedule: TransmissionSchedule, received_on: date) -> date:
    return MELBOURNE.after(received_on, schedule.file.terms.payment_business_days)


def interest(
    schedule: TransmissionSchedule,
    amount_cents: int,
    due_on: date,
    settled_on: date,
    reference_percent: Decimal,
) -> Line:
    """Works out simple interest for the days after `due_on`. It is negative on a credit."""
    if not reference_percent.is_finite() or not 0 <= reference_percent <= 100:
        raise NotRated(
            f"the reference rate must be from 0 to 100 per cent, not {reference_percent}"
        )
    margin = schedule.file.terms.interest_margin_percent
    percent = EXACT.add(reference_percent, margin)
    days = max((settled_on - due_on).days, 0)
    return Line(
        component=INTEREST,
        price=INTEREST,
        quantity=Decimal(dollars(amount_cents)),
        unit="$",
        rate=percent.scaleb(-2, EXACT),
        fraction=f"{days}/{YEAR_DAYS}",
        amount_cents=simple_interest_cents([Lateness(amount_cents, percent, days)]),
        clause=f"F.2: {reference_percent}% plus {margin} points",
    )


def interest_segment(versions: Spans, usage: InterestUsage) -> Segment:
    [(day, schedule)], basis = over(versions, usage.priced_over), usage.basis
    cents = int(basis.amount.scaleb(2))
    line = interest(schedule, cents, basis.due_on, basis.settled_on, basis.reference_percent)
    working = f"on {usage.reference}, due {basis.due_on} and settled {basis.settled_on}"
    explained = replace(line, clause=f"{line.clause}, {working}")
    return Segment(*day, schedule.version, INTEREST, 0, (explained,))


def check_correction(schedule: TransmissionSchedule, gas_day: date, found_on: date) -> None:
    """Raises `NotRated` if an error was found too late to be adjusted."""
    months = schedule.file.terms.correction_months
    if found_on > (last_day := months_after(gas_day, months)):
        raise NotRated(
            f"an error in the gas of {gas_day} was found on {found_on}, more than {months} "
            f"months later, so it is not adjusted (F.2); the last day was {last_day}"
        )
