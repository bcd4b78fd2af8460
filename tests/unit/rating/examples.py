"""Short ways to set up a rating test."""

from datetime import date
from pathlib import Path

from haulage_contracts.periods import Period
from haulage_contracts.standing import Terms
from haulage_rating import (
    Metered,
    Schedule,
    bundled,
    bundled_names,
    bundled_text,
    bundled_version,
    load_schedule,
    quote,
)

DISTRIBUTION = [name for name in bundled_names() if isinstance(bundled_version(name), Schedule)]
HOUSEHOLD = Terms(tariff_class="VI-Coastal", cycle="quarterly")
SEASONAL_TEXT = (Path(__file__).parents[3] / "docs/examples/seasonal-2026.yaml").read_text()
SEASONAL = load_schedule(SEASONAL_TEXT)


def days(first, last):
    return Period(date.fromisoformat(first), date.fromisoformat(last))


def site(tariff_class, **facts):
    """Terms with every fact that any class needs."""
    usual = {
        "cycle": "quarterly",
        "cd_gj": 700,
        "mdq_gj": 120,
        "mhq_gj": 20,
        "runs": "single",
        "distance_km": "7.2",
        "meter_m3h": 10,
    }
    return Terms(tariff_class=tariff_class, **usual | facts)


def lines_of(schedule, terms, period, energy_mj=0, daily_mj=None):
    """The lines of a one-segment quote, by price."""
    (segment,) = quote(bundled(schedule), terms, Metered(period, energy_mj, daily_mj))
    return {line.price: line for line in segment.lines}


def edited_text(*replacements, name="jgn-2018-19"):
    text = SEASONAL_TEXT if name == SEASONAL.name else bundled_text(name)
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def edited(*replacements, name="jgn-2018-19"):
    return load_schedule(edited_text(*replacements, name=name))


def version_for(first, last, fixed="51.189"):
    """The 2018 schedule on other days, perhaps with another VI-Coastal fixed charge."""
    return edited(
        ("first_day: 2018-07-01", f"first_day: {first}"),
        ("last_day: 2019-06-30", f"last_day: {last}"),
        ("VI-Coastal: 51.189", f"VI-Coastal: {fixed}"),
    )
