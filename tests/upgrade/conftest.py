"""Each release makes a home and stops. Today's code then runs that home for every test here."""

from dataclasses import dataclass

import pytest

from haulage_cli.running.stack import start
from haulage_local.stack import stop
from tests.e2e.driving import run_command
from tests.upgrade.answers import answer, money_events, questions, routes
from tests.upgrade.operating import NOTHING_REMOTE, Operator
from tests.upgrade.releases import CHECKOUT, RELEASES, Release
from tests.upgrade.scenarios import SCENARIOS


@dataclass
class Seen:
    answers: dict
    events: list
    routes: set


def look(haulage, asked):
    haulage.settle()
    answers = {question: answer(haulage, question) for question in asked}
    return Seen(answers, money_events(haulage), routes(haulage))


@dataclass
class Upgrade:
    """What was seen at each stage, before any test could add to the home."""

    before: Seen
    opened: Seen
    verified: list
    rebuilt: Seen
    imported: list
    today: Operator


@pytest.fixture(scope="session", params=RELEASES)
def release(request, tmp_path_factory):
    release = Release(request.param, tmp_path_factory.mktemp(request.param))
    yield release
    release.end_command_line()


@pytest.fixture(scope="session")
def home(release, tmp_path_factory):
    home = tmp_path_factory.mktemp("upgraded") / "home"
    yield home
    stop(home)


@pytest.fixture(scope="session")
def released(release, home, tmp_path_factory):
    """The release's command line. It finds whichever stack is running in the home."""
    scratch, examples = tmp_path_factory.mktemp("files"), release.code / "docs" / "examples"
    return Operator(release.run_command, home, scratch, examples, release.commit)


@pytest.fixture(scope="session")
def upgrade(released, home, tmp_path_factory):
    released.run("up", "--detach")
    for scenario in SCENARIOS:
        scenario(released)
    before = look(released, list(questions(released)))
    released.run("down")

    stack, _ = start(home, NOTHING_REMOTE, detach=False)
    try:
        scratch = tmp_path_factory.mktemp("files")
        today = Operator(run_command, home, scratch, CHECKOUT / "docs" / "examples")
        opened, verified = look(today, before.answers), today.json("verify", status=None)
        today.run("rebuild")
        rebuilt = look(today, before.answers)
        yield Upgrade(before, opened, verified, rebuilt, list(released.imported), today)
    finally:
        stop(home)
        stack.wait()
