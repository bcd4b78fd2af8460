"""What `up` does with the bundled schedules, on a new home and on an upgraded one."""

from types import SimpleNamespace

from haulage_cli.schedules import commands
from haulage_contracts.schedules import InstallSchedule
from haulage_rating import bundled_names
from tests.unit.tariffs.office import Office


def installed(office, monkeypatch):
    def listed(*_):
        return [SimpleNamespace(name=v.name, standing=v.status) for v in office.records.register]

    monkeypatch.setattr(commands, "enclose", lambda command, *_: command)
    client = SimpleNamespace(
        items=listed, submit=lambda sent: list(map(office.send, sent)), catch_up=lambda: None
    )
    commands.install_bundled(client)
    return {each.name: each.standing for each in listed()}


def test_a_new_home_has_atcos_prices_in_force(monkeypatch, capsys):
    assert installed(Office("2026-08-01"), monkeypatch)["atco-2026"] == "approved"
    assert capsys.readouterr().err == ""


def test_an_upgraded_home_is_told_that_atcos_prices_wait_for_approval(monkeypatch, capsys):
    office = Office("2026-08-01")
    for name in set(bundled_names()) - {"atco-2026"}:
        office.send(InstallSchedule(name=name))

    assert installed(office, monkeypatch)["atco-2026"] == "proposed"
    assert "atco-2026 is new, and bills nothing until" in capsys.readouterr().err
