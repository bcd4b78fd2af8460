"""A CPI - X cap carries a determined claim, or names it. Every figure but the CPI is made up."""

from datetime import date
from fractions import Fraction
from pathlib import Path

import pytest

from haulage_contracts.indices import AddArrangement
from haulage_contracts.notices import ControlInputs
from haulage_regulation.arrangement import RegulationError, bundled_arrangement, load_arrangement
from haulage_regulation.control import factors
from haulage_runtime.faults import Refusal
from tests.unit.passthrough.office import Office
from tests.unit.regulation.claims.notices import cost, notice
from tests.unit.tariffs.office import Office as TariffsOffice

OWN = "seasonal-2026"
WITH = (Path(__file__).parents[3] / "docs/examples/own-network/arrangement.yaml").read_text()
WITHOUT = WITH.replace("    pass_through: {clause: 6.2}\n", "")
PATH = Fraction("101.70") / Fraction("97.70") * Fraction("0.98")


def determined(text, amount):
    office = Office("2026-10-01")
    office.send(AddArrangement(text=text))
    office.notify(notice(OWN, "tax-change", "2026-07-14", "2026-08-03", cost("2026", amount)))
    office.determine("2026-09-01")
    office.record(OWN, "2027", wacc="0.04")
    return office


@pytest.mark.parametrize("sign", [1, -1])
def test_the_cap_carries_a_cost_or_a_saving_with_its_time_value(sign):
    office = determined(WITH, sign * 2_000_000)
    fixed = office.fix(OWN, "2027", "100000000")
    # 2,000,000 × 1.04 × 101.70 / 97.70
    assert fixed.factors["cap"] == PATH + sign * Fraction("2165158.65") / 100_000_000
    assert (fixed.factors.notes, office.claim().status) == ((), "recovered")


def test_the_next_years_cap_takes_the_claim_out_again():
    inputs = ControlInputs(cpi=0, pass_through=0, pt_prime_previous="0.05")
    found = factors(load_arrangement(WITH), date(2028, 1, 1), inputs, Fraction(100))
    assert found["cap"] == Fraction("0.98") / Fraction("1.05")


def test_a_cap_with_no_term_refuses_by_name_until_its_arrangement_gains_one():
    office = determined(WITHOUT, 2_000_000)
    with pytest.raises(Refusal, match=r"no term for these determined claims: storm \(\$2,000,000"):
        office.fix(OWN, "2027")
    with pytest.raises(Refusal, match="in use"):
        office.send(AddArrangement(text=WITH.replace("x: 0.02", "x: 0.01")))

    office.send(AddArrangement(text=WITH))
    assert office.fix(OWN, "2027").inputs.pass_through == Fraction("2165158.65")


def test_a_claim_that_awaits_its_own_variation_is_named_in_the_test_of_the_years_prices():
    office, tariffs = Office("2009-01-05"), TariffsOffice("2009-01-05")
    loop = ("southern-loop", "2007-01-31", "2007-02-05", cost("2006-07", "500000"))
    office.notify(notice("envestra-2006", *loop))
    office.determine("2007-02-20")
    tariffs.install("envestra-2006-07")
    basis = {"quantities": [{"tariff": "R", "component": "fixed", "quantity": 1000}]}
    unfixed = tariffs.propose("envestra-2006", "2007-08", inputs={"cpi": "0.02"}, **basis)
    assert any("no determined claim has been brought in" in note for note in unfixed.test.notes)

    tariffs.send(office.fix("envestra-2006", "2007-08"))
    notes = tariffs.propose("envestra-2006", "2007-08", **basis).test.notes
    assert any(n.startswith("$500,000.00 of the claim storm is left out of the cap") for n in notes)


def test_an_amount_that_is_given_to_a_cap_with_no_term_for_it_is_refused():
    inputs = ControlInputs(cpi=0, pass_through=-5000)
    with pytest.raises(RegulationError, match=r"no term for pass_through, so \$-5,000\.00"):
        factors(bundled_arrangement("envestra-2006"), date(2008, 7, 1), inputs, Fraction(100))
