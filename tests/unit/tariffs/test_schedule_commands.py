import pytest

from haulage_contracts.periods import Period
from haulage_contracts.schedules import DecideSchedule, InstallSchedule, PublishSchedule
from haulage_rating import bundled_text, reprice
from haulage_runtime.faults import Refusal
from tests.unit.tariffs.office import Office, day, kinds


@pytest.fixture
def office():
    office = Office("2019-08-01")
    office.send(InstallSchedule(name="jgn-2018-19"))
    return office


def publish(office, name, first_day="2018-10-01", last_day="2018-12-31"):
    days = {"first_day": day(first_day), "last_day": day(last_day)}
    return office.send(
        PublishSchedule(text=reprice(bundled_text("jgn-2018-19"), {}, name=name, **days))
    )


def decide(office, version, standing):
    return office.send(DecideSchedule(version=version, standing=standing), "regulator")


def days_in_force(office, name):
    register = office.records.register
    return [str(period) for period in register.in_force(register.find(name))]


@pytest.mark.parametrize(
    ("name", "standing"),
    [("jgn-2010-11", "proposed"), ("jgn-2015-16", "draft"), ("envestra-2006-07", "approved")],
)
def test_a_bundled_schedule_is_installed_once_at_its_real_standing(office, name, standing):
    office.send(InstallSchedule(name=name))
    assert office.records.register.find(name).status == standing
    assert kinds(office.send(InstallSchedule(name=name))) == ["InputRepeated"]


def test_installing_again_does_not_bring_back_a_version_that_was_set_aside(office):
    decide(office, "jgn-2018-19", "set-aside")
    office.send(InstallSchedule(name="jgn-2018-19"))
    assert office.in_force("2018-07-01") is None


def test_a_published_version_prices_nothing_and_is_published_once(office):
    assert kinds(publish(office, "spring")) == ["SchedulePublished"]
    assert kinds(publish(office, "spring")) == ["InputRepeated"]
    assert days_in_force(office, "spring") == []


def test_the_latest_approval_prices_the_days_that_versions_share(office):
    publish(office, "spring")
    decide(office, "spring", "approved")
    assert days_in_force(office, "jgn-2018-19") == [
        "2018-07-01 to 2018-09-30",
        "2019-01-01 to 2019-06-30",
    ]
    assert office.in_force("2018-12-31").name == "spring"
    assert kinds(decide(office, "spring", "approved")) == ["InputRepeated"]


def test_setting_a_version_aside_gives_its_days_back(office):
    publish(office, "spring")
    decide(office, "spring", "approved")
    decide(office, "spring", "set-aside")
    year = Period(day("2018-07-01"), day("2019-06-30"))
    assert days_in_force(office, "jgn-2018-19") == [str(year)]


def test_a_version_that_is_approved_again_goes_on_top(office):
    publish(office, "spring")
    decide(office, "spring", "approved")
    decide(office, "jgn-2018-19", "set-aside")
    decide(office, "jgn-2018-19", "approved")
    assert days_in_force(office, "spring") == []


@pytest.mark.parametrize(
    ("version", "standing", "reason"),
    [
        ("spring", "set-aside", "is draft, so there is nothing to set aside"),
        ("jgn-2018-19", "rejected", "can only be set aside"),
        ("autumn", "approved", "no schedule is called autumn"),
    ],
)
def test_a_change_of_standing_that_makes_no_sense_is_refused(office, version, standing, reason):
    publish(office, "spring")
    with pytest.raises(Refusal, match=reason):
        decide(office, version, standing)


def test_a_name_with_two_versions_must_be_given_in_full(office):
    publish(office, "spring")
    [second] = publish(office, "spring", last_day="2018-11-30")
    with pytest.raises(Refusal, match="several versions"):
        decide(office, "spring", "approved")
    assert decide(office, second.version[:-4], "approved")[0].version == second.version


@pytest.mark.parametrize(
    "command", [PublishSchedule(text="name: [x"), InstallSchedule(name="jgn-1999")]
)
def test_a_file_that_is_not_a_schedule_is_refused(office, command):
    with pytest.raises(Refusal):
        office.send(command)
    assert [each.name for each in office.records.register] == ["jgn-2018-19"]


def test_a_schedule_that_an_upgrade_adds_prices_nothing_until_it_is_approved(office):
    office.send(InstallSchedule(name="atco-2026", await_approval=True))
    assert days_in_force(office, "atco-2026") == []

    decide(office, "atco-2026", "approved")
    assert days_in_force(office, "atco-2026") == ["2026-01-01 to 2026-12-31"]


def test_a_bundled_schedule_does_not_displace_a_users_own(office):
    days = {"first_day": day("2026-03-01"), "last_day": day("2026-12-31")}
    office.send(PublishSchedule(text=reprice(bundled_text("atco-2026"), {}, name="ours", **days)))
    decide(office, "ours", "approved")

    office.send(InstallSchedule(name="atco-2026"))

    assert office.records.register.find("atco-2026").status == "proposed"
    assert days_in_force(office, "ours") == ["2026-03-01 to 2026-12-31"]
