from datetime import UTC, datetime
from decimal import Decimal

import pytest

from haulage_billing.ledger.audit import Auditor
from haulage_billing.ledger.decisions import LedgerDecider
from haulage_billing.ledger.versions import KnownVersions
from haulage_billing.replay.profiles import mirn_of, profile_of, site_of
from haulage_contracts.ledger import Edition
from haulage_contracts.usage import Revision
from haulage_runtime.events import LoggedEvent
from haulage_runtime.faults import LogFault
from haulage_runtime.stream import Input
from tests.unit.billing.books import Books, decided
from tests.unit.metering.office import MIRN, change, order, point, read

NOW = datetime(2026, 1, 1, tzinfo=UTC)
JULY = read("2018-07-01", "2018-08-01", 11_103, hour=1)
MONTHLY = point(cycle="monthly")
DEARER = ("VI-Coastal: 51.189", "VI-Coastal: 87.689")  # Ten cents more a day.


def test_a_read_is_charged_under_the_version_in_force():
    [charge] = Books(decided(), MONTHLY, JULY).charges
    assert charge.amount_cents == 8969
    assert {segment.version for segment in charge.segments} == {decided().version}


def test_usage_with_no_version_is_held_and_is_billed_when_one_is_approved():
    books = Books(MONTHLY, JULY)
    assert books.charges[0].held == "no approved jgn schedule covers 2018-07-01 to 2018-08-01"
    assert books.net_cents == 0
    books.settle(decided())
    assert (books.charges[0].held, books.net_cents) == (None, 8969)


def test_a_read_that_runs_past_the_last_version_is_not_billed_at_a_guessed_price():
    [charge] = Books(decided(), MONTHLY, read("2019-06-15", "2019-07-14", 9000)).charges
    assert charge.held == "no approved jgn schedule covers 2019-07-01 to 2019-07-14"


def test_a_correction_reverses_the_stored_lines_and_rebills_in_one_event():
    books = Books(decided(), MONTHLY, JULY)
    [old] = books.charges
    books.settle(read("2018-07-01", "2018-08-01", 12_000, hour=2))
    [reversal], [charge] = books.events[-1].reversals, books.events[-1].charges
    assert [(-n.quantity, -n.amount_cents) for n in reversal.segments[0].lines] == [
        (line.quantity, line.amount_cents) for line in old.segments[0].lines
    ]
    assert charge.replaces == Edition(usage=old.usage.number, edition=1)
    assert books.net_cents == charge.amount_cents == 9572


def test_of_two_versions_for_the_same_days_the_later_approval_prices_them():
    assert Books(decided(), decided("approved", DEARER), MONTHLY, JULY).net_cents == 8969 + 320
    assert Books(decided("approved", DEARER), decided(), MONTHLY, JULY).net_cents == 8969


def test_a_backdated_version_leaves_alone_the_charges_that_it_does_not_change():
    books = Books(decided(), point(cycle="monthly", tariff_class="VI-Country"), JULY)
    before = books.charges
    books.settle(decided("approved", DEARER))
    assert books.charges == before


def test_setting_a_version_aside_falls_back_on_the_one_before_it():
    books = Books(decided(), decided("approved", DEARER), MONTHLY, JULY)
    books.settle(decided("set-aside", DEARER))
    assert (books.net_cents, books.charges[0].edition) == (8969, 2)


def test_no_charge_goes_on_citing_a_version_that_is_set_aside():
    country = point(cycle="monthly", tariff_class="VI-Country")
    books = Books(decided(), decided("approved", DEARER), country, JULY)
    books.settle(decided("set-aside", DEARER))
    assert books.charges[0].segments[0].version == decided().version


def test_a_set_aside_with_no_replacement_reverses_and_holds():
    books = Books(decided(), MONTHLY, JULY)
    books.settle(decided("set-aside"))
    assert (books.net_cents, bool(books.charges[0].held)) == (0, True)
    books.settle(decided("approved", DEARER))
    assert (books.net_cents, books.charges[0].replaces.edition) == (8969 + 320, 1)


def test_each_retailer_pays_for_its_own_days_and_the_energy_adds_up():
    books = Books(decided(), MONTHLY, JULY, change("2018-07-12", retailer="RETAILB"))
    shares = [(c.usage.standing.retailer, c.segments[0].energy_mj) for c in books.charges]
    assert shares == [("RETAILA", 3817), ("RETAILB", 7286)]  # 11,103 x 11/32, and the rest.


def test_a_class_that_the_facts_rule_out_is_held_with_the_criterion():
    [charge] = Books(decided(), point(tariff_class="DC-3", annual_gj=50), JULY).charges
    assert "annual_gj is 50" in charge.held


def test_a_delivery_point_is_never_priced_by_a_transmission_schedule():
    on_vts = point("2013-07-01", network="vts"), read("2013-07-01", "2013-07-31", 1000)
    [charge] = Books(decided(like="vts-2013"), *on_vts).charges
    assert "not delivery points" in charge.held


def test_an_order_for_a_service_with_no_price_is_held():
    [charge] = Books(decided(), MONTHLY, order("A1", "window-cleaning", "2018-09-03")).charges
    assert "has no fee for window-cleaning" in charge.held


def test_a_charge_too_large_to_be_summed_is_held():
    huge = point(tariff_class="DC-Country", cd_gj=10**9, distance_km=10**9, mhq_gj=5, runs="single")
    [charge] = Books(decided(), huge, JULY).charges
    assert "over a hundred billion dollars" in charge.held


def test_withdrawing_usage_that_was_never_charged_is_a_fault_and_not_a_rejection():
    class Withdrawn(Revision):
        TYPE = "haulage.usage.withdrawn.v1"

    with pytest.raises(LogFault, match="has no charge"):
        LedgerDecider(KnownVersions(), []).decide(
            Input(Withdrawn(account=MIRN, withdrawn=(3,)), NOW)
        )


def test_the_auditor_names_a_charge_that_its_inputs_do_not_give():
    note, posted = Books(decided(), MONTHLY, JULY).events
    wrong = posted.charges[0].model_copy(update={"amount_cents": 8970})
    audit = Auditor()
    assert audit(LoggedEvent(0, 1, NOW, note)) is None
    found = audit(LoggedEvent(0, 2, NOW, posted.model_copy(update={"charges": (wrong,)})))
    assert found == f"charge {MIRN}-1 is $89.70, but its inputs give $89.69"


@pytest.mark.parametrize("mirn", ["0000000001", "5240000000", "30000001PC", "ZZZZZZZZZZ"])
def test_a_mirn_survives_being_an_integer(mirn):
    assert mirn_of(site_of(mirn)) == mirn


def test_a_profile_does_not_depend_on_how_its_quantities_were_written():
    def described(mhq_gj):
        usage = Books(decided(), point(mhq_gj=Decimal(mhq_gj)), JULY).charges[0].usage
        return profile_of(usage, "VI-Coastal", "v", ())[1]

    assert '"mhq_gj":"170"' in described("170.00")
    assert '"mhq_gj":"0"' in described("-0")


def test_a_stored_charge_is_whole_though_its_text_imitates_the_event_around_it():
    name = ',"charges":[x]}}'

    [charge] = Books(decided(), point(customer=name), JULY).charges

    assert (charge.usage.standing.customer, charge.amount_cents) == (name, 8969)
