"""Gathers a replay's amounts by class, retailer, component and site."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

from haulage_billing.replay.profiles import Profile, mirn_of
from haulage_billing.replay.rerate import Rerated
from haulage_billing.replay.scenario import Scenario
from haulage_rating.plans.bulk import Integers

_MERGE_AFTER_ROWS = 500_000


class BySite:
    """Billed and replayed cents for each site. It holds a row a site, however many charges."""

    def __init__(self) -> None:
        self._parts = [np.zeros((3, 0), np.int64)]
        self._unmerged = 0

    def add(self, sites: Integers, billed: Integers, replayed: Integers) -> None:
        self._parts.append(np.stack([sites, billed, replayed]))
        self._unmerged += len(sites)
        if self._unmerged > max(_MERGE_AFTER_ROWS, self._parts[0].shape[1]):
            self.columns()

    def columns(self) -> tuple[Integers, Integers, Integers]:
        """Sites in order, with what each was billed and what it is replayed at."""
        if self._unmerged:
            rows = np.concatenate(self._parts, axis=1)
            order = np.argsort(rows[0], kind="stable")
            sites = rows[0][order]
            firsts = np.flatnonzero(np.concatenate([[True], sites[1:] != sites[:-1]]))
            sums = [np.add.reduceat(cents[order], firsts) for cents in rows[1:]]
            self._parts, self._unmerged = [np.stack([sites[firsts], *sums])], 0
        sites, billed, replayed = self._parts[0]
        return sites, billed, replayed


class Tally:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.versions: set[str] = set()
        self.billed: Counter[tuple[str, str]] = Counter()
        """By a heading, such as `class`, and a name under it."""
        self.replayed: Counter[tuple[str, str]] = Counter()
        self.sites, self.held = BySite(), BySite()
        self.not_rated: dict[str, BySite] = defaultdict(BySite)
        self.unknown: list[str] = []
        self.names: dict[int, str] = {}
        """Of the sites that are not MIRNs."""

    def name(self, site: int) -> str:
        return self.names.get(site) or mirn_of(site)

    def add(self, profile: Profile, result: Rerated) -> None:
        self.versions |= result.versions
        sites = result.sites
        billed, replayed = _total(result.billed, sites), _total(result.replayed, sites)
        rated = np.ones(len(sites), bool)
        for reason, refused in result.not_rated.items():
            if (rows := refused & rated).any():
                self.not_rated[reason].add(sites[rows], billed[rows], 0 * billed[rows])
            rated &= ~refused
        if not rated.any():
            return
        by_site = self.sites if profile.version else self.held
        by_site.add(sites[rated], billed[rated], replayed[rated])
        if profile.version:
            for sums, side in ((self.billed, result.billed), (self.replayed, result.replayed)):
                for component, amounts in side.items():
                    cents = int(amounts[rated].sum())
                    sums["component", component] += cents
                    sums["class", profile.terms.tariff_class or "Ancillary"] += cents
                    sums["retailer", profile.retailer] += cents


def _total(components: Mapping[str, Integers], sites: Integers) -> Integers:
    return sum(components.values(), np.zeros_like(sites))
