"""Where a point is, in a schedule's terms: a region, and a location found from its postcode."""

from collections.abc import Sequence
from typing import NamedTuple

from haulage_contracts.standing import Standing
from haulage_rating.assignment.criteria import Locations, category_and_location
from haulage_rating.errors import NotRated
from haulage_rating.spelling import folded, hint


class Whereabouts(NamedTuple):
    locations: Locations
    postcode: str | None
    region: str | None
    zone: str | None
    """The location that lists the postcode."""

    def reason(self, tariff_class: str) -> str | None:
        """Says why the point is in a class's location. Returns None if it is not known to be."""
        location = folded(category_and_location(tariff_class)[1])
        if self.zone and folded(self.zone) == location:
            return f"is at {self.postcode}, in location {self.zone} ({self.locations.clause})"
        if self.region and folded(self.region) == location:
            return f"is in the {self.region} region ({self.locations.clause})"
        return None

    def rules_out(self, tariff_class: str) -> bool:
        location = folded(category_and_location(tariff_class)[1])
        if not location or self.reason(tariff_class):
            return False
        if location in self.locations.by_region:
            return self.region is not None
        return self.postcode is not None or self._beyond_postcodes

    def obstacle(self, tariff_classes: Sequence[str]) -> str:
        """Says why the point cannot be placed in any of the given classes."""
        clause = self.locations.clause
        wanted = {folded(category_and_location(name)[1]) for name in tariff_classes}
        regions = [name for key, name in self.locations.by_region.items() if key in wanted]
        by_postcode = len(regions) < len(wanted)
        if self.zone and by_postcode:
            return f"{self.postcode} is in location {self.zone} ({clause})"
        if self._beyond_postcodes or (self.region and not by_postcode):
            return f"the point is in the {self.region} region ({clause})"
        give_region = f"its region ({', '.join(regions)})" if regions and not self.region else ""
        if self.postcode and self.locations.postcodes:
            advice = f"; give {give_region}" if give_region else ""
            return f"postcode {self.postcode} is not listed in any location ({clause}){advice}"
        facts = filter(None, ["its postcode" if self.locations.postcodes else "", give_region])
        return f"the point's location is not known ({clause}); give {' or '.join(facts)}"

    @property
    def _beyond_postcodes(self) -> bool:
        return _beyond_postcodes(self.locations, self.region)


def locate(locations: Locations, standing: Standing) -> Whereabouts:
    region = None
    if standing.region and locations.regions:
        region = locations.by_region.get(folded(standing.region))
        if region is None:
            advice = hint(standing.region, locations.regions)
            raise NotRated(f"{standing.region} is not a region ({locations.clause}); {advice}")
    postcode, locality = standing.postcode, standing.locality
    if not _beyond_postcodes(locations, region):
        # The exceptions come first: 2505-BHP before 2505, and Appin before 2560.
        for place in (postcode and locality and f"{postcode}-{locality}", locality, postcode):
            if place and (zone := locations.by_postcode.get(folded(place))):
                return Whereabouts(locations, place, region or locations.postcodes_are_in, zone)
    return Whereabouts(locations, postcode, region, None)


def _beyond_postcodes(locations: Locations, region: str | None) -> bool:
    return region is not None and locations.postcodes_are_in not in (None, region)
