"""What a replay asks: which usage, and under which versions."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from haulage_billing.ledger.pricing import distribution, terms_under
from haulage_billing.ledger.versions import KnownVersions
from haulage_billing.replay.profiles import Profile
from haulage_contracts.api.replay import ReplayRequest
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.standing import Terms
from haulage_contracts.usage import Usage
from haulage_rating import (
    NotRated,
    Schedule,
    ScheduleError,
    Version,
    classify,
    counterpart,
    load_version,
)
from haulage_rating.spelling import folded
from haulage_runtime.faults import Refusal

ALWAYS = Period(date(1900, 1, 1), date(2999, 12, 31))


@dataclass(frozen=True)
class Scenario:
    asked: ReplayRequest
    known_versions: KnownVersions
    schedule: Version | None
    """The one version for every day, or None for those in force."""
    network: str | None
    period: Period
    whole_charges: bool
    """Take all of each charge that touches the period, as rebilling does."""

    @classmethod
    def of(cls, asked: ReplayRequest, known_versions: KnownVersions) -> "Scenario":
        if name := asked.if_approved or asked.if_set_aside:
            changed = known_versions.find(name)
            if not (asked.if_approved and known_versions.is_approved(changed.version)):
                known_versions.learn(
                    changed.version, "approved" if asked.if_approved else "set-aside"
                )
            return cls(asked, known_versions, None, changed.network, changed.period, True)
        schedule = known_versions.find(asked.schedule) if asked.schedule else None
        if asked.text is not None:
            try:
                schedule = load_version(asked.text)
            except ScheduleError as error:
                raise Refusal(str(error)) from None
        network = asked.network or (schedule.network if schedule else None)
        period = Period(asked.first_day or ALWAYS.first_day, asked.last_day or ALWAYS.last_day)
        return cls(asked, known_versions, schedule, network, period, False)

    @property
    def assigns_afresh(self) -> bool:
        return self.asked.assign_afresh or self.whole_charges

    def rates_in_bulk(self, profile: Profile) -> bool:
        """A profile lacks the facts that assign a class, so fresh assignment needs each usage."""
        return profile.plain and not self.assigns_afresh

    def wants(self, profile: Profile) -> bool:
        tariff_class = self.asked.tariff_class
        return (
            not profile.transmission
            and self.network in (None, profile.network)
            and self.asked.retailer in (None, profile.retailer)
            and (
                not tariff_class or folded(tariff_class) == folded(profile.terms.tariff_class or "")
            )
        )

    def spans(self, network: str) -> list[tuple[Period, Version]]:
        """Every run of days that has a version."""
        if self.schedule:
            return [(ALWAYS, self.schedule)]
        periods = [each.period for each in self.known_versions.approved if each.network == network]
        edges = sorted({day for first, last in periods for day in (first, last + ONE_DAY)})
        found: list[tuple[Period, Version]] = []
        for first, after in pairwise(edges):
            try:
                [(_, schedule)] = self.known_versions.calendar.spans(network, Period(first, first))
            except NotRated:
                continue
            if found and found[-1][1] == schedule and found[-1][0].last_day + ONE_DAY == first:
                first = found.pop()[0].first_day
            found.append((Period(first, after - ONE_DAY), schedule))
        return found

    def terms_of(self, usage: Usage, version: Version, profile: Profile) -> Terms:
        """Gives the terms for a usage that is rated by itself."""
        if not (self.schedule and profile.version and usage.read):
            return terms_under(version, usage)
        if not self.assigns_afresh:
            return self.terms_under(version, profile)
        standing = usage.standing
        if folded(standing.tariff_class or "auto") != "auto":
            stated = self.terms_under(version, profile).tariff_class
            standing = standing.model_copy(update={"tariff_class": stated})
        return classify(distribution(version), standing).terms

    def terms_under(self, version: Version, profile: Profile) -> Terms:
        """Only a replay under a named version crosses a change of classes. Billing never does."""
        if self.schedule is None:
            return profile.terms
        schedule, stated = distribution(version), profile.terms.tariff_class or ""
        others = [self.known_versions.schedule(profile.version)] if profile.version else []
        having = (
            each
            for each in (*others, schedule, *self.known_versions.known)
            if isinstance(each, Schedule) and each.find_class(stated)
        )
        if (billed_under := next(having, None)) is None:
            return profile.terms  # No version has the class, and rating will say what is near it.
        return counterpart(profile.terms, schedule, billed_under)
