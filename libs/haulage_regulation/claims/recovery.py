"""Which approved amounts a tariff year's prices pass through, and their time value."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from haulage_contracts.claims import ClaimRecovered, RecoverClaim, YearAmount
from haulage_contracts.indices import ClaimLeftOut, PassedThrough
from haulage_contracts.periods import ONE_DAY
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.claims.amounts import money, to_cents, total
from haulage_regulation.claims.apportionment import apportion
from haulage_regulation.claims.claim import Claim
from haulage_regulation.claims.rules import claim_rules
from haulage_regulation.control.forms.cpi_x import CpiMinusX
from haulage_regulation.control.forms.revenue_control import RevenueControl
from haulage_regulation.control.forms.variation_factor import VariationFactor
from haulage_regulation.control.rules import rules_of
from haulage_regulation.indices.cpi import years_cpi
from haulage_regulation.indices.values import Indices


def recover(claim: Claim, command: RecoverClaim) -> ClaimRecovered | None:
    """Records that a variation of the claim's own passed through all or part of what is owed."""
    for each in claim.recoveries:
        if not each.annual and each.through == command.variation:
            if command.amount not in (None, recorded := total(each.amounts)):
                raise RegulationError(f"{each.through} recovered {money(recorded)}, which stands")
            return None
    if not (outstanding := claim.outstanding()):
        raise RegulationError(f"{claim.name} is {claim.status}, and has nothing to recover")
    amounts = apportion(outstanding, command.amount)
    return ClaimRecovered(
        claim=claim.name, through=command.variation, annual=False, amounts=amounts
    )


def carries_into(earlier: Arrangement, later: Arrangement) -> bool:
    follows = earlier.period.last_day + ONE_DAY == later.period.first_day
    return follows and earlier.network == later.network and bool(claim_rules(earlier).carry_forward)


@dataclass(frozen=True)
class Recovery:
    """One tariff year's recovery of claims."""

    arrangement: Arrangement
    first_day: date
    keeps_claims: bool = False
    """If true, the year keeps the claims that it took in before, since prices may rest on them."""

    @property
    def name(self) -> str:
        return f"{self.arrangement.name} {self.arrangement.year_name(self.first_day)}"

    def events(self, claims: Iterable[Claim]) -> Iterator[ClaimRecovered]:
        for claim in claims:
            if (due := self._due(claim)) != claim.taken_by(self.name):
                yield ClaimRecovered(claim=claim.name, through=self.name, annual=True, amounts=due)

    def left_out(self, claims: Iterable[Claim]) -> Iterator[ClaimLeftOut]:
        for claim in claims:
            amount = total(self._outstanding(claim)) - total(self._due(claim))
            if amount and not self._was_taken_again(claim, amount):
                reason = "it arose after the year was fixed, so it waits for the next adjustment"
                if not self._has_a_term:
                    reason = (
                        "this cap has no term for a claim, so it needs a variation of its own; "
                        "record that with `haulage claim recover`"
                    )
                elif self._awaits_own_variation(claim):
                    reason = (
                        "it was to be recovered within the year; record how much was, even if "
                        "nothing, and an adjustment will take in the rest"
                    )
                yield ClaimLeftOut(claim=claim.name, amount=amount, reason=reason)

    def check_carried(self, claims: Iterable[Claim]) -> None:
        """Refuses claims that are due in the year's prices if the cap has no term for them."""
        if self._has_a_term or claim_rules(self.arrangement).takes_effect.on_notice:
            return
        due = {c.name: self._outstanding(c) for c in claims if not self._awaits_own_variation(c)}
        if lost := [f"{name} ({money(total(each))})" for name, each in due.items() if each]:
            raise RegulationError(
                f"the cap of {self.name} has no term for these determined claims: "
                f"{', '.join(lost)}. Add pass_through to the arrangement's form and add it again, "
                "or record a variation of their own with `haulage claim recover`"
            )

    def passed_through(
        self, claims: Iterable[Claim], indices: Indices, wacc: Fraction
    ) -> Iterator[PassedThrough]:
        for claim in claims:
            for each in self._counted(claim):
                value = Fraction(each.amount)
                start = self.arrangement.year_named(each.year).first_day
                for step in range(1, self._valued_in.year - start.year + 1):
                    value *= (1 + wacc) * years_cpi(indices, self.arrangement, start, step).ratio
                yield PassedThrough(
                    claim=claim.name,
                    year=each.year,
                    amount=each.amount,
                    with_time_value=to_cents(value),
                )

    @property
    def _has_a_term(self) -> bool:
        form = rules_of(self.arrangement).form
        return not isinstance(form, CpiMinusX) or form.pass_through is not None

    @property
    def _valued_in(self) -> date:
        """The year that older costs are brought to. The control's formula goes on from there."""
        match rules_of(self.arrangement).form:
            case VariationFactor():
                return self.arrangement.tariff_year(self.first_day, -1).first_day
            case RevenueControl():
                return self.arrangement.tariff_year(self.arrangement.period.first_day).first_day
        return self.first_day

    def _is_due(self, claim: Claim, amount: YearAmount) -> bool:
        form, decided = rules_of(self.arrangement).form, claim.determination
        if not decided or decided.takes_effect > self.first_day:
            return False
        last = self.arrangement.period.last_day if isinstance(form, RevenueControl) else None
        return self.arrangement.year_named(amount.year).first_day <= (last or self._valued_in)

    def _awaits_own_variation(self, claim: Claim) -> bool:
        """Says whether the claim is to be recovered within a year, and that is not yet recorded.

        Under a revenue control it never waits. The control counts what such a variation raised, so
        it cannot recover the claim twice.
        """
        decided = claim.determination
        if not decided or isinstance(rules_of(self.arrangement).form, RevenueControl):
            return False
        year = self.arrangement.tariff_year(decided.takes_effect)
        return decided.takes_effect != year.first_day and all(r.annual for r in claim.recoveries)

    def _was_taken_again(self, claim: Claim, left: Decimal) -> bool:
        """Says whether this year released the amount for a later year to take in."""
        return any(r.through == self.name and total(r.amounts) == -left for r in claim.releases)

    def _outstanding(self, claim: Claim) -> tuple[YearAmount, ...]:
        return tuple(a for a in claim.outstanding(but_for=self.name) if self._is_due(claim, a))

    def _due(self, claim: Claim) -> tuple[YearAmount, ...]:
        if self.keeps_claims:
            return claim.taken_by(self.name)
        is_carried = self._has_a_term and not self._awaits_own_variation(claim)
        return self._outstanding(claim) if is_carried else ()

    def _counted(self, claim: Claim) -> tuple[YearAmount, ...]:
        """Returns the amounts of a claim that count in this year's control.

        A revenue control tests the whole period, so what it has allowed stays in its target.
        """
        if not isinstance(rules_of(self.arrangement).form, RevenueControl):
            return self._due(claim)
        is_own = claim.notice.arrangement == self.arrangement.name
        if is_own and not self.keeps_claims:
            return tuple(each for each in claim.approved if self._is_due(claim, each))
        ours = f"{self.arrangement.name} "
        earlier = (
            r for r in claim.recoveries if (r.through.startswith(ours) if r.annual else is_own)
        )
        kept = (each for r in earlier if r.through != self.name for each in r.amounts)
        return (*kept, *self._due(claim))
