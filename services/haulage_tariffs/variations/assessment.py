"""Tests a year's prices, or proposes them, on what the service knows."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date

from haulage_contracts.api.variations import Proposal, ProposalRequest
from haulage_contracts.indices import Provenance
from haulage_contracts.notices import Compliance, Sold
from haulage_contracts.variations import Basis
from haulage_rating import NotRated, ScheduleError, Version
from haulage_regulation import control
from haulage_regulation.arrangement import Arrangement, RegulationError
from haulage_regulation.control.forms.revenue_control import RevenueControl
from haulage_regulation.control.prices.names import some_of
from haulage_regulation.control.rules import rules_of
from haulage_runtime.faults import Refusal
from haulage_tariffs.schedules.register import parsed
from haulage_tariffs.state import Records
from haulage_tariffs.variations.billed_figures import statement_name
from haulage_tariffs.variations.current_prices import LastYear
from haulage_tariffs.variations.inputs import GIVEN, gather


@contextmanager
def refusing() -> Iterator[None]:
    """Turns a rule that cannot be applied into a refusal of the input."""
    try:
        yield
    except control.MissingInputs as error:
        advice = "Fix the year's adjustment with `haulage adjustment fix`, or give them as inputs."
        raise Refusal(f"{error}\n{advice}") from None
    except (RegulationError, ScheduleError, NotRated) as error:
        raise Refusal(str(error)) from None


class Assessor:
    """Tests or proposes prices for the tariff year that holds `day`."""

    def __init__(self, records: Records, arrangement: Arrangement, day: date, basis: Basis) -> None:
        self._arrangement, self._day, self._moves = arrangement, day, basis.moves
        self._last_year = LastYear(records, arrangement, day)
        self._sold, source, self._warnings = _quantities(records, arrangement, day, basis)
        self.current = self._last_year.current(self._sold, basis.current)
        self._inputs, sources = gather(records, arrangement, day, basis.inputs, self._sold)
        self.sources = (Provenance(input="quantities", detail=source), *sources)
        if basis.current:
            self.sources += (Provenance(input="current", detail=GIVEN),)
        self._warnings += _claims_left_out(records, arrangement, day)
        if given := [each.input for each in self.sources if each.detail == GIVEN]:
            self._warnings.append(f"Given, and not checked by Haulage: {some_of(given)}")

    def test(self, proposed: Version) -> Compliance:
        table = control.paired_table(self.current.schedule, proposed, self._sold, self._moves)
        test = control.check(self._arrangement, self._day, self._inputs, table)
        notes = (*self._warnings, *self._last_year.notes(self.current, test), *test.notes)
        return test.model_copy(update={"notes": notes})

    def propose(self, asked: ProposalRequest) -> Proposal:
        text = control.propose_schedule(
            *(self._arrangement, self._day, self._inputs, self.current.text, self._sold),
            tilts=asked.tilts,
            draft_text=asked.draft,
            moves=self._moves,
        )
        proposed = parsed(text)
        return Proposal(
            version=proposed.version,
            current=self.current.version,
            sources=list(self.sources),
            test=self.test(proposed),
            text=text,
        )


def _claims_left_out(records: Records, arrangement: Arrangement, day: date) -> list[str]:
    """Names the claims that the cap leaves out. Only the year's adjustment knows of them."""
    year = arrangement.year_name(day)
    if fixed := records.adjustments.get((arrangement.name, year)):
        return [
            f"${each.amount:,} of the claim {each.claim} is left out of the cap: {each.reason}"
            for each in fixed.left_out
        ]
    return [f"No adjustment is fixed for {year}, so no determined claim has been brought in"]


def _quantities(
    records: Records, arrangement: Arrangement, day: date, basis: Basis
) -> tuple[tuple[Sold, ...], str, list[str]]:
    """Returns the quantities to test on, their source, and any warnings about them."""
    if basis.quantities and basis.quantities_year:
        raise Refusal("give quantities or a year to take them from, but not both")
    if basis.quantities:
        return basis.quantities, GIVEN, []
    usual = arrangement.year_name(day, -2)
    if isinstance(rules_of(arrangement).form, RevenueControl):
        usual = f"a forecast for {arrangement.year_name(day)}"
        if not basis.quantities_year:
            raise Refusal(
                f"{arrangement.name} needs {usual}: give its quantities, or name a billed year "
                "to stand for them"
            )
    year, network = basis.quantities_year or usual, arrangement.network
    if (stated := records.quantities.get((network, year))) is None:
        raise Refusal(
            f"the quantities of {year} are needed: state them with `haulage variation quantities "
            f"{network} {year}`, or give audited figures"
        )
    warnings = [] if year == usual else [f"The quantities of {year} stand in for {usual}"]
    if stated.billed != stated.period:
        warnings.append(f"Of {year}, only {stated.billed} had been billed")
    if stated.gap_days:
        warnings.append(f"Days within {year} on which no gas had been billed: {stated.gap_days}")
    if stated.held:
        warnings.append(f"Held charges are left out of the quantities: {stated.held:,}")
    try:
        sold = tuple(
            Sold(tariff=each.tariff, component=each.component, quantity=each.quantity)
            for each in stated.quantities
        )
    except ValueError:
        raise Refusal(f"{statement_name(stated)} has a quantity that is out of range") from None
    return sold, statement_name(stated), warnings
