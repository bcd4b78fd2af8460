"""Finds and words the figures behind a charge's energy, for the command line and the console."""

from decimal import Decimal

from haulage_contracts.api.billing import Explanation
from haulage_contracts.api.metering import EnergyWorking


def working_query(charge: Explanation) -> dict[str, object] | None:
    """What to ask metering, to get the working as it was when the charge was made."""
    if (read := charge.usage.read) is None:
        return None
    days = {"first_day": read.first_day, "last_day": read.last_day}
    return {"record": read.record, **days, "as_at": charge.recorded_at.isoformat()}


def energy_facts(found: EnergyWorking) -> dict[str, str]:
    """Each figure that the read has, under its label."""
    indexes = None
    if found.previous_index is not None and found.current_index is not None:
        indexes = f"{found.previous_index:f} to {found.current_index:f}"
        indexes += ", rolled over" if found.rolled_over else ""
    facts = {
        "Meter": found.meter,
        "Indexes": indexes,
        "Volume": _figure(found.volume, " litres" if found.units == "hot-water" else " m³"),
        "Multiplier": _figure(found.multiplier),
        "Pressure factor": _figure(found.pressure_factor),
        "Heating value": _figure(found.heating_value, " MJ/m³"),
        "Common factor": _figure(found.common_factor, " MJ a litre"),
        "Energy": found.working,
    }
    return {label: fact for label, fact in facts.items() if fact}


def _figure(value: Decimal | None, unit: str = "") -> str | None:
    return None if value is None else f"{value:,f}{unit}"
