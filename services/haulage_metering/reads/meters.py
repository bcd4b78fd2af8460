"""What can be told from a meter's own details."""

from decimal import Decimal

from haulage_contracts.submissions import Meter

HEATING_VALUES = Decimal(25), Decimal(50)
PRESSURE_FACTORS = Decimal("0.8"), Decimal(100)


def meter_key(meter: Meter) -> str | None:
    """Numbers that differ only in case, spacing or leading zeros are one meter."""
    if meter.number is None:
        return None
    return "".join(meter.number.split()).upper().lstrip("0") or "0"


def odd_factor(meter: Meter) -> str | None:
    """Says so if a gas meter's heating value or pressure factor cannot be believed."""
    if meter.units == "hot-water":
        return None
    for name, value, (least, most), unit in (
        ("heating value", meter.heating_value, HEATING_VALUES, " MJ/m³"),
        ("pressure factor", meter.pressure_factor, PRESSURE_FACTORS, ""),
    ):
        if value is not None and not least <= value <= most:
            return f"its {name} of {value.normalize():f} is outside {least} to {most}{unit}"
    return None
