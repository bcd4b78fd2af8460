"""What the service knows: arrangements, claims, indices and the adjustments that are fixed."""

from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache

from haulage_contracts.claims import ClaimEvent
from haulage_contracts.envelope import Message
from haulage_contracts.indices import (
    AdjustmentFixed,
    ArrangementAdded,
    FixAdjustment,
    IndicesRecorded,
)
from haulage_contracts.pricing import PricingNoted, YearPriced
from haulage_rating.spelling import closest, hint
from haulage_regulation.arrangement import (
    Arrangement,
    arrangement_names,
    bundled_arrangement,
    load_arrangement,
)
from haulage_regulation.claims.adjustment import adjust
from haulage_regulation.claims.claim import Claim, evolve
from haulage_regulation.claims.recovery import Recovery, carries_into
from haulage_regulation.indices.control_inputs import InPrices
from haulage_regulation.indices.values import Indices
from haulage_runtime.faults import Refusal

_parsed = lru_cache(maxsize=64)(load_arrangement)


@dataclass
class Register:
    added: dict[str, str] = field(default_factory=dict)
    """The texts of users' arrangements, by name."""
    claims: dict[str, Claim] = field(default_factory=dict)
    indices: Indices = field(default_factory=Indices)
    adjustments: dict[tuple[str, str], AdjustmentFixed] = field(default_factory=dict)
    """By arrangement and year."""
    priced: dict[tuple[str, str], YearPriced] = field(default_factory=dict)
    """By network and year."""

    def apply(self, event: Message, authid: str | None = None) -> None:
        if isinstance(event, ClaimEvent):
            self.claims[event.claim] = evolve(self.claims.get(event.claim), event, authid)
        elif isinstance(event, IndicesRecorded):
            for value in event.values:
                self.indices.put(value, event.calculated_at)
        elif isinstance(event, ArrangementAdded):
            self.added[event.name] = event.text
        elif isinstance(event, AdjustmentFixed):
            self.adjustments[event.arrangement, event.year] = event
        elif isinstance(event, PricingNoted):
            self.priced[event.noted.network, event.noted.year] = event.noted

    @property
    def arrangement_names(self) -> list[str]:
        return sorted({*arrangement_names(), *self.added})

    def arrangement(self, name: str) -> Arrangement:
        if name in self.added:
            return _parsed(self.added[name], name)
        if name not in (names := self.arrangement_names):
            raise Refusal(f"no arrangement is called {name}; {hint(name, names)}")
        return bundled_arrangement(name)

    def claim(self, name: str) -> Claim:
        if name not in self.claims:
            like = closest(name, self.claims)
            raise Refusal(
                f"no claim is called {name}" + (f"; did you mean {like}?" if like else "")
            )
        return self.claims[name]

    def claims_under(self, arrangement: Arrangement) -> list[Claim]:
        """Gives an arrangement's own claims, and those that the one before carries forward."""
        earlier = {
            name
            for name in {claim.notice.arrangement for claim in self.claims.values()}
            if carries_into(self.arrangement(name), arrangement)
        }
        names = {arrangement.name, *earlier}
        return [claim for claim in self.claims.values() if claim.notice.arrangement in names]

    def recovery(self, command: FixAdjustment) -> Recovery:
        arrangement = self.arrangement(command.arrangement)
        is_fixed = (arrangement.name, command.year) in self.adjustments
        day = arrangement.year_named(command.year).first_day
        return Recovery(arrangement, day, keeps_claims=is_fixed and not command.with_claims)

    def adjust(self, command: FixAdjustment) -> AdjustmentFixed:
        """Works out the adjustment that fixing a year now would give."""
        recovery = self.recovery(command)
        arrangement, day = recovery.arrangement, recovery.first_day
        claims = self.claims_under(arrangement)
        return adjust(recovery, command, self.indices, claims, self._in_prices(arrangement, day))

    def _in_prices(self, arrangement: Arrangement, day: date) -> InPrices:
        """Finds the year whose factors last year's prices still hold.

        Default and held-over prices keep the factors before them. An undertaking has none.
        """
        while (period := arrangement.tariff_year(day, -1)).first_day > arrangement.period.first_day:
            day, year = period.first_day, arrangement.year_name(period.first_day)
            priced = self.priced.get((arrangement.network, year))
            last = priced.prices[-1] if priced and priced.prices else None
            if not last or last.days.last_day < period.last_day or last.cause == "notice":
                fixed = self.adjustments.get((arrangement.name, year))
                return InPrices(year, fixed.factors if fixed else None)
            if last.cause == "undertaking":
                break
        return InPrices(None)
