"""What each person is offered, stale decisions, and the names of claims that are given none."""

from datetime import date

import pytest

from haulage_contracts.api.access import Caller
from haulage_contracts.claims import DeemClaim, RejectClaim, TrueUpClaim
from haulage_passthrough.claim_decisions import open_on_claim
from haulage_regulation.arrangement import RegulationError
from haulage_regulation.claims.notices import name_for
from haulage_runtime.faults import Refusal
from tests.unit.passthrough.office import Office, by_year
from tests.unit.regulation.claims.notices import cost, jemena

FIRST = "general-2011-09-01"
REGULATOR = Caller(name="aer", role="regulator")


def offered(office, caller=REGULATOR):
    return open_on_claim(office.register, office.claim(), caller, date.fromisoformat(office.today))


def lodge(office, notice):
    office.notify(notice, name := name_for(notice, office.register.claims))
    return name


def test_a_claim_is_offered_only_the_decisions_that_would_be_taken():
    office = Office("2011-10-05")
    office.notify(jemena(cost("2011-12", "3000000", forecast=True)), by="admin")
    assert offered(office) == ["determine", "reject", "extend"]
    assert offered(office, Caller(name="admin", role="admin")) == []
    assert offered(office, Caller(name="someone", role="viewer")) == []
    office.today = "2011-12-01"
    assert offered(office) == ["determine", "reject", "extend", "deem"]
    office.send(DeemClaim(claim="storm"))
    assert offered(office) == ["determine", "reject", "extend", "true-up"]
    office.send(TrueUpClaim(claim="storm", year="2011-12", actual=0))
    assert offered(office) == ["true-up"]


def test_a_barred_claim_can_only_be_rejected():
    office = Office()
    office.notify(jemena(event="no-such-event"))
    assert offered(office) == ["reject"]


def test_a_claim_that_was_amended_since_it_was_seen_is_not_approved_at_its_new_amount():
    office = Office()
    office.notify(jemena())
    office.notify(jemena(cost("2011-12", "9000000"), final_notice="2011-10-10"))
    with pytest.raises(Refusal, match="has been amended since you looked"):
        office.determine("2011-10-20", revision=1, expected="assessed")
    office.determine("2011-10-20", revision=2, expected="assessed")
    assert by_year(office.claim().approved) == {"2011-12": "9000000.00"}
    assert office.outcome(office.determination("2011-10-20", expected="assessed")) == "duplicate"


def test_a_rejection_of_an_undecided_claim_does_not_undo_an_approval_deemed_since():
    office = Office()
    office.notify(jemena())
    office.send(DeemClaim(claim="storm"))
    with pytest.raises(Refusal, match="is now deemed, and was assessed"):
        office.send(RejectClaim(claim="storm", day="2011-10-20", reason="No", expected="assessed"))


def test_a_second_claim_on_one_day_gets_its_own_name_and_a_repeat_keeps_its_claims():
    office, flood, fire = Office(), jemena(description="Flood"), jemena(description="Fire")
    names = [lodge(office, each) for each in (flood, fire, flood, fire)]
    assert names == [FIRST, f"{FIRST}-2"] * 2
    assert office.claim(FIRST).notices == (flood,)


def test_an_unnamed_final_notice_amends_only_the_claim_that_it_describes():
    office = Office()
    for description in ("Flood", "Fire"):
        lodge(office, jemena(description=description))
    assert lodge(office, jemena(description="Fire", final_notice="2011-10-10")) == f"{FIRST}-2"
    for description in ("Hail", None):
        with pytest.raises(RegulationError, match="give the name of the claim to amend"):
            lodge(office, jemena(description=description, final_notice="2011-10-10"))
    assert len(office.claim(FIRST).notices) == 1
