"""A transmission schedule's rules other than its prices, in words that can be compared."""

from collections.abc import Iterator

from haulage_rating.schedule.prices import tidy
from haulage_rating.transmission.schedule import TransmissionSchedule


def transmission_rules(schedule: TransmissionSchedule) -> Iterator[tuple[str, str]]:
    file = schedule.file
    for term, value in file.terms:
        yield term.replace("_", " "), str(value)
    for name, source in file.injection_zones.items():
        yield f"injection zone {name}", ", ".join([name, *source.also_called])
        yield from ((f"meter {mirn}", f"injection at {name}") for mirn in source.meters)
    postcodes: dict[str, list[str]] = {}
    for name, zone in file.withdrawal_zones.items():
        facts = [f"zone {zone.number}", zone.kind, *zone.also_called]
        if zone.on_pipeline_from:
            facts.append(f"on the pipeline from {zone.on_pipeline_from}")
        facts += (f"beyond {z} from {source}" for source, z in sorted(zone.deemed_beyond.items()))
        yield f"withdrawal zone {name}", ", ".join(facts)
        yield from ((f"meter {mirn}", f"withdrawal at {name}") for mirn in zone.meters)
        for postcode in zone.postcodes:
            postcodes.setdefault(postcode, []).append(name)
    for postcode, names in postcodes.items():
        yield f"postcode {postcode}", " and ".join(sorted(names))
    yield "basis of distances", file.distances.basis
    for pair in schedule.pairs:
        yield f"distance from {' to '.join(pair)}", f"{tidy(schedule.distance_km(*pair)):f} km"
