"""An arrangement's `claims.yaml`: its defined events, thresholds and deadlines."""

from calendar import monthrange
from datetime import date, timedelta
from typing import Annotated

from pydantic import Field

from haulage_contracts.values import GasDay
from haulage_rating.business_days import BusinessDays
from haulage_rating.schedule.sections import Code, Faults, Number, Section, Sentence
from haulage_regulation.arrangement import Arrangement

Count = Annotated[int, Field(ge=1, le=1000)]
Codes = Annotated[tuple[Code, ...], Field(max_length=50)]


class Cited(Section):
    clause: Sentence


class Limit(Cited):
    """A length of time, counted from the day after something happens."""

    business_days: Count | None = None
    days: Count | None = None
    months: Count | None = None

    def faults(self) -> Faults:
        if [self.business_days, self.days, self.months].count(None) != 2:
            yield (), "give one of business_days, days and months"

    def after(self, day: date, calendar: BusinessDays) -> date:
        if self.months:
            year, month = divmod(day.year * 12 + day.month - 1 + self.months, 12)
            return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
        if self.days:
            return day + timedelta(days=self.days)
        return calendar.after(day, self.business_days or 0)

    def __str__(self) -> str:
        if self.business_days:
            return f"{self.business_days} business days"
        return f"{self.days} days" if self.days else f"{self.months} months"


class DefinedEvent(Cited):
    title: Sentence
    since: GasDay | None = None
    """This is given if the event's definition reaches back before the arrangement's period."""
    anticipated_by: GasDay | None = None
    final_notice: Limit | None = None
    above_policy_limit: bool = False


class NoticeLimit(Limit):
    not_for: Codes = ()


class Threshold(Cited):
    """The least cost that is material. If it has no percentage, the regulator judges that."""

    percent: Number | None = None
    not_for: Codes = ()
    only_within_year: bool = False


class Decision(Cited):
    within: Limit | None = None
    until_effect: bool = False
    """The regulator has until the day before the claim takes effect."""
    deemed: bool = False
    extendable: bool = False
    at_most: Limit | None = None

    def faults(self) -> Faults:
        if self.within and self.until_effect:
            yield ("until_effect",), "give either within or until_effect"
        if (self.deemed or self.extendable) and not (self.within or self.until_effect):
            yield (), "there is no deadline to extend or to pass: give within or until_effect"


class Effect(Cited):
    """A claim takes effect with the next tariff year, unless it does so on notice."""

    on_notice: Limit | None = None
    within_year: NoticeLimit | None = None
    """The notice needed by a claim that asks for a day within a tariff year."""


class Factor(Cited):
    question: Sentence
    only_for: Codes = ()


class ClaimRules(Cited):
    events: dict[Code, DefinedEvent] = Field(min_length=1, max_length=50)
    refused_events: dict[Code, Cited] = Field(default_factory=dict, max_length=50)
    notify_within: NoticeLimit | None = None
    threshold: Threshold | None = None
    decision: Decision
    takes_effect: Effect
    checklist: dict[Code, Factor] = Field(default_factory=dict, max_length=40)
    true_up: Cited
    carry_forward: Cited | None = None

    def faults(self) -> Faults:
        named: dict[tuple[str, ...], tuple[str, ...]] = {
            ("checklist", code, "only_for"): each.only_for for code, each in self.checklist.items()
        }
        for path, rule in (
            (("notify_within",), self.notify_within),
            (("threshold",), self.threshold),
            (("takes_effect", "within_year"), self.takes_effect.within_year),
        ):
            named[*path, "not_for"] = rule.not_for if rule else ()
        for where, codes in named.items():
            yield from ((where, f"{c} is not in events") for c in codes if c not in self.events)
        if self.decision.until_effect and not self.takes_effect.on_notice:
            yield ("decision", "until_effect"), "needs takes_effect.on_notice"


def claim_rules(arrangement: Arrangement) -> ClaimRules:
    return arrangement.section("claims", ClaimRules)
