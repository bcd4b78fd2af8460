"""What the service knows: versions, notices, and the facts copied from other services."""

from dataclasses import dataclass, field
from datetime import date, datetime
from functools import lru_cache

from haulage_contracts import variations
from haulage_contracts.envelope import Message
from haulage_contracts.indices import AdjustmentFixed
from haulage_contracts.pricing import YearPriced
from haulage_contracts.quantities import QuantitiesStated
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_rating.schedule.document import Document
from haulage_rating.spelling import closest, hint
from haulage_regulation.arrangement import (
    Arrangement,
    arrangement_names,
    bundled_arrangement,
    load_arrangement,
)
from haulage_runtime.faults import Refusal
from haulage_tariffs.schedules.register import Register
from haulage_tariffs.variations.notice import Notice

_parsed = lru_cache(maxsize=64)(load_arrangement)


@lru_cache(maxsize=64)
def _network_of(text: str) -> object:
    """Reads an arrangement's network alone, since a later release may have written the rest."""
    heading = Document(text, "arrangement").content.get("arrangement")
    return heading.get("network") if isinstance(heading, dict) else None


@dataclass
class Records:
    register: Register = field(default_factory=Register)
    notices: dict[str, Notice] = field(default_factory=dict)
    prices_set: dict[str, variations.PricesSet] = field(default_factory=dict)
    """By version."""
    held: dict[str, variations.NoticeSubmitted] = field(default_factory=dict)
    """The revision that held-over prices were worked out from, by their version."""
    priced: dict[tuple[str, str], YearPriced] = field(default_factory=dict)
    """By network and year."""
    quantities: dict[tuple[str, str], QuantitiesStated] = field(default_factory=dict)
    """By network and year."""
    adjustments: dict[tuple[str, str], AdjustmentFixed] = field(default_factory=dict)
    """By arrangement and year."""
    added: dict[str, str] = field(default_factory=dict)
    """The texts of users' arrangements, by name."""

    def apply(self, event: Message, time: datetime, authid: str | None) -> None:
        match event:
            case SchedulePublished() | ScheduleDecided():
                self.register.apply(event, time)
            case variations.NoticeSubmitted():
                notice = self.notices.setdefault(event.notice, Notice(event.notice))
                notice.submissions.append(event)
                notice.submitters.update([authid] if authid else [])
            case variations.NoticeExtended():
                self.notices[event.notice].extensions.append(event)
            case variations.NoticeApproved() | variations.NoticeRejected():
                self.notices[event.notice].decisions.append(event)
            case variations.PricesSet():
                self.prices_set[event.version] = event
                if event.notice:
                    self.notices[event.notice].replaced_by = event
                    if event.cause == "held-over":
                        self.held[event.version] = self.notices[event.notice].latest
            case YearPriced():
                self.priced[event.network, event.year] = event
            case variations.QuantitiesNoted(noted=stated):
                self.quantities[stated.network, stated.year] = stated
            case variations.AdjustmentNoted(noted=fixed):
                self.adjustments[fixed.arrangement, fixed.year] = fixed
            case variations.ArrangementNoted(noted=added):
                self.added[added.name] = added.text

    def notice(self, name: str) -> Notice:
        if name not in self.notices:
            like = closest(name, self.notices)
            advice = f"; did you mean {like}?" if like else ""
            raise Refusal(f"no notice is called {name}{advice}")
        return self.notices[name]

    def notices_for(self, network: str, year: str) -> list[Notice]:
        """Lists a year's notices, in the order in which they were last given to the regulator."""
        found = (n for n in self.notices.values() if n.latest.network == network)
        return sorted((n for n in found if n.latest.year == year), key=lambda n: n.latest.day)

    def approved_notice(self, version: str) -> Notice | None:
        found = (n for n in self.notices.values() if n.is_approved and n.latest.version == version)
        return next(found, None)

    def arrangement(self, name: str) -> Arrangement:
        if name in self.added:
            return _parsed(self.added[name], name)
        if name not in (names := self._arrangement_names()):
            raise Refusal(f"no arrangement is called {name}; {hint(name, names)}")
        return bundled_arrangement(name)

    def arrangement_on(self, network: str, day: date) -> Arrangement | None:
        """Returns the latest arrangement to have begun by a day.

        It may have ended, since it still says what prices follow it.
        """
        others = {name for name, text in self.added.items() if _network_of(text) != network}
        every = (self.arrangement(name) for name in self._arrangement_names() if name not in others)
        begun = (a for a in every if a.network == network and a.period.first_day <= day)
        return max(begun, key=lambda each: each.period.first_day, default=None)

    def _arrangement_names(self) -> list[str]:
        return sorted({*arrangement_names(), *self.added})
