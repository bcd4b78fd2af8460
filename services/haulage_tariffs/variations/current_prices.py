"""Which of last year's prices a variation starts from, when several versions priced that year."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction

from haulage_contracts.exact import to_places
from haulage_contracts.notices import Compliance, Sold
from haulage_contracts.periods import Period
from haulage_regulation.arrangement import Arrangement
from haulage_regulation.control.prices.names import some_of
from haulage_regulation.control.prices.price_list import PriceList
from haulage_runtime.faults import Refusal
from haulage_tariffs.schedules.register import Register, Registered
from haulage_tariffs.state import Records


def pricing(register: Register, network: str, year: Period) -> list[tuple[Period, Registered]]:
    """Lists the versions that priced a year, each with its days, in order of those days."""
    spans = (
        (days.within(year), version)
        for version in register.approved(network)
        for days in register.in_force(version)
        if days.overlaps(year)
    )
    return sorted(spans, key=lambda span: span[0])


class LastYear:
    """The versions that priced the tariff year before the one that holds `day`."""

    def __init__(self, records: Records, arrangement: Arrangement, day: date) -> None:
        year, network = arrangement.tariff_year(day, -1), arrangement.network
        self._records, self._name = records, arrangement.year_name(day, -1)
        self._spans = pricing(records.register, network, year)
        if not self._spans or self._spans[-1][0].last_day < year.last_day:
            raise Refusal(
                f"no {network} schedule is in force on {year.last_day}, so there are no prices to "
                "vary"
            )
        self.closing = self._spans[-1][1]
        self._lists = {each.version: PriceList(each.schedule) for _, each in self._spans}

    def current(self, sold: Sequence[Sold], named: str | None) -> Registered:
        """Returns the version to test against. The closing one must stand for the whole year."""
        if named:
            found = self._records.register.find(named)
            if found.version not in self._lists:
                raise Refusal(f"{found.version} cannot be current, since {self._story}")
            return found
        self._check(
            [(each.tariff, each.component) for each in sold if each.quantity],
            "If they are seasons, publish the year as one schedule with `seasons`. If one version "
            "replaced the others for good, name it as `current` in the basis file.",
        )
        return self.closing

    def for_default(self) -> Registered:
        """Returns the version that default prices scale."""
        keys = [(each.tariff_class, each.key) for each in self.closing.schedule.prices()]
        self._check(keys, "Submit a notice, or record the prices as an undertaking.")
        return self.closing

    def notes(self, current: Registered, test: Compliance) -> Iterator[str]:
        """Says which prices were taken as current, and how they compare with the whole year's."""
        if len(self._lists) == 1:
            return
        yield f"{current.version} is taken as current, and {self._story}"
        inside = [each for each in test.weights if each.basket]
        taken = test.factors["current_revenue"]
        earned, days = Fraction(0), sum(span.days for span, _ in self._spans)
        for span, version in self._spans:
            for each in inside:
                rate = self._rate(version.version, each.tariff, each.component)
                rate = Fraction(each.current) if rate is None else rate
                earned += rate * Fraction(each.quantity) * span.days / days
        if earned and earned != taken:
            yield (
                f"Against all the prices of {self._name}, weighted by their days, the ratio is "
                f"{to_places(test.ratio * taken / earned, 6)}"
            )

    @property
    def _story(self) -> str:
        spans = [f"{version.version} for {days}" for days, version in self._spans]
        return f"{self._name} was priced by {some_of(spans)}"

    def _check(self, keys: Sequence[tuple[str, str]], advice: str) -> None:
        # An approved notice's prices were tested against that year's cap, and replace the earlier.
        if len(self._lists) == 1 or self._records.approved_notice(self.closing.version):
            return
        differing = [
            " ".join(key)
            for key in dict.fromkeys(keys)
            if len({self._rate(version, *key) for version in self._lists} - {None}) > 1
        ]
        if differing:
            raise Refusal(
                f"{self._story}. They differ on {some_of(differing)}, so taking "
                f"{self.closing.version} as current would misstate the year's revenue. {advice}"
            )

    def _rate(self, version: str, tariff: str, component: str) -> Fraction | None:
        """Returns None if the version lacks the tariff, and zero if it lacks only the component."""
        prices = self._lists[version]
        if found := prices.find(tariff, component):
            return Fraction(found.rate)
        return Fraction(0) if prices.has_class(tariff) else None
