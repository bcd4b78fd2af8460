"""Checks a row of haulage against the schedule, and against the retailer's own records."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from haulage_bill_check.billed_rows import Billed
from haulage_bill_check.causes import other_prices, other_quantity
from haulage_bill_check.inference import Fit, best_fit
from haulage_bill_check.own_records import OwnRecords
from haulage_bill_check.pricing import Basis, Schedules, terms_as_billed, terms_as_known
from haulage_bill_check.verdicts import Explanation, Verdict, agrees, differs, unchecked
from haulage_contracts.periods import Period
from haulage_contracts.values import dollars, gigajoules
from haulage_rating import Metered, NotRated
from haulage_rating.labels import Label


@dataclass(frozen=True, slots=True)
class ChargeCheck:
    schedules: Schedules
    own: OwnRecords
    tolerance_cents: int

    def verdict(self, row: Billed) -> Verdict:
        """Judges one row. Raises `NotRated` if it cannot be priced."""
        fits: list[Fit] = []
        refusals: list[NotRated] = []
        for period in self._periods(row):
            try:
                fit = best_fit(row, self._basis(row, period, as_billed=row.indicator == "C"))
            except NotRated as refusal:
                refusals.append(refusal)
                continue
            if self._is_close(row, fit):
                return self._agreement(row, fit)
            fits.append(fit)
        if not fits:
            raise refusals[0]
        return self._difference(row, fits[0])

    def _periods(self, row: Billed) -> Iterator[Period]:
        """Yields the periods that a row may bill, likeliest first, since Tariff D gives no days."""
        yield row.period
        if not row.is_dated:
            yield from (days for days, _ in self.own.standing(row.mirn, row.period))
            first_day, last_day = row.period
            for number in range(1, last_day.day):
                ending = Period(first_day.replace(day=number + 1), last_day)
                for days in (ending, Period(first_day, last_day.replace(day=number))):
                    own = self.own.metered(row.mirn, days)
                    if own is None or own.energy_mj == row.energy_mj:
                        yield days

    def _basis(self, row: Billed, period: Period, *, as_billed: bool) -> Basis:
        metered = Metered(period, row.energy_mj)
        own = self.own.metered(row.mirn, period)
        if own and own.energy_mj == row.energy_mj:
            metered = own
        elif not as_billed:
            # A read of just this energy shows that it is the row's dates that are wrong.
            reads = self.own.reads(row.mirn, period) if row.is_dated and row.energy_mj else ()
            same = (r for r in reads if r.energy_mj == row.energy_mj and r.period.days > 1)
            metered = next(same, own or metered)
        spans = self.own.standing(row.mirn, metered.period)
        versions = self.schedules.in_force(row, metered.period, spans[-1][1].network)
        schedule = versions[-1][1]
        terms = [
            (days, terms_as_billed(row, s) if as_billed else terms_as_known(row, s, schedule))
            for days, s in spans
        ]
        return Basis(versions, terms, metered)

    def _is_close(self, row: Billed, fit: Fit) -> bool:
        return abs(fit.cents - row.amount_cents) <= self.tolerance_cents

    def _agreement(self, row: Billed, fit: Fit) -> Verdict:
        period = fit.basis.metered.period
        is_part = not row.is_dated and period != row.period
        verdict = agrees(row, fit.cents, (*fit.inferred, "days") if is_part else fit.inferred)
        if self.own.has_reads and row.indicator != "C" and not self.own.metered(row.mirn, period):
            verdict = unchecked(row, f"the price is right, but your reads do not cover {period}")
        return replace(verdict, days=period)

    def _difference(self, row: Billed, fit: Fit) -> Verdict:
        why = self._against_records(row, fit.basis) or other_prices(row, fit.basis, self.schedules)
        if not why and row.amount_cents > fit.cents and _may_have_overrun(fit.basis):
            excess = dollars(row.amount_cents - fit.cents)
            return unchecked(row, f"${excess} of it may be overrun: give daily reads to check it")
        why = why or other_quantity(row, fit.basis)
        unknown = Explanation("unknown", "no other class, version, days or energy gives the amount")
        return differs(row, fit.cents, why or unknown)

    def _against_records(self, row: Billed, known: Basis) -> Explanation | None:
        """Finds a fact that the row states and the retailer's records contradict."""
        (period, energy_mj, _), schedule = known.metered, known.schedule
        billed_class = schedule.find_class(row.code) or row.code
        for _, terms in known.terms:
            if (own := schedule.find_class(terms.tariff_class or "")) and own != billed_class:
                return Explanation("class", f"billed as {row.code}, and your points give {own}")
        if row.is_dated and period != row.period:
            return Explanation("days", f"billed for {row.period}, and your read is for {period}")
        if energy_mj != row.energy_mj:
            billed, read = gigajoules(row.energy_mj), gigajoules(energy_mj)
            return Explanation("energy", f"billed for {billed} GJ, and your reads give {read} GJ")
        with suppress(NotRated):
            as_billed = best_fit(row, self._basis(row, period, as_billed=True))
            if row.demand_gj is not None and self._is_close(row, as_billed):
                demand = f"{row.demand_gj.normalize():f} GJ"
                return Explanation("demand", f"billed on a demand of {demand}, unlike your points")
        return None


def _may_have_overrun(basis: Basis) -> bool:
    with suppress(NotRated):
        basis.schedule.price(basis.terms[-1][1].tariff_class or "", Label.OVERRUN)
        return basis.metered.daily_mj is None
    return False
