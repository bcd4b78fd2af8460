"""deploy/roles.sql, run as a managed server's administrator, who is no superuser."""

import subprocess

import asyncpg
import pytest

from tests.e2e.compose_file import SERVED, TOP
from tests.e2e.rehearsal import POSTGRES_PROGRAMS
from tests.unit.local.watching import sql

PASSWORDS = {f"{name.upper()}_PASSWORD": f"{name}-secret" for name in SERVED}


@pytest.fixture
def login(postgres):
    """Gives a user's URL for an empty database that `keeper` owns."""
    makers = [
        f"CREATE ROLE {n} LOGIN CREATEROLE PASSWORD '{n}-secret'" for n in ("keeper", "guest")
    ]
    sql(postgres.url, *makers, "CREATE DATABASE managed OWNER keeper")
    yield lambda user: f"postgresql://{user}:{user}-secret@{postgres.address}/managed"
    everyone = ", ".join((*SERVED, "keeper", "guest"))
    sql(postgres.url, "DROP DATABASE managed (FORCE)", f"DROP ROLE IF EXISTS {everyone}")


def make_roles(url, passwords=PASSWORDS):
    command = [POSTGRES_PROGRAMS / "psql", "--no-psqlrc", f"--file={TOP}/deploy/roles.sql", url]
    return subprocess.run(command, env=passwords, capture_output=True, text=True)


def test_the_databases_owner_can_make_roles_that_reach_their_own_schema_alone(login):
    done = make_roles(login("keeper"))

    assert (done.returncode, done.stderr) == (0, "")
    for name in SERVED:
        sql(login(name), f"CREATE TABLE {name}.kept ()", "CREATE TEMPORARY TABLE spare ()")
    for statement in ("TABLE metering.kept", "CREATE SCHEMA spare", "CREATE TABLE public.spare ()"):
        with pytest.raises(asyncpg.InsufficientPrivilegeError):
            sql(login("billing"), statement)
    with pytest.raises(asyncpg.InsufficientPrivilegeError):
        sql(login("guest"), "SELECT 1")


def test_running_it_again_sets_the_passwords_and_makes_a_dropped_schema(login):
    make_roles(login("keeper"), PASSWORDS | {"BILLING_PASSWORD": "it's old"}).check_returncode()
    sql(login("keeper"), "DROP SCHEMA billing")

    make_roles(login("keeper")).check_returncode()

    assert sql(login("billing"), "SELECT current_schema()") == "billing"


@pytest.mark.parametrize(
    ("user", "passwords", "reason"),
    [
        ("guest", PASSWORDS, "run this as the owner of the database managed"),
        ("keeper", PASSWORDS | {"CONSOLE_PASSWORD": ""}, "set CONSOLE_PASSWORD in the environment"),
        ("keeper", {}, "set TARIFFS_PASSWORD, METERING_PASSWORD"),
    ],
)
def test_a_run_that_cannot_finish_says_why_and_makes_no_role(login, user, passwords, reason):
    done = make_roles(login(user), passwords)

    assert done.returncode != 0
    assert reason in done.stderr
    assert sql(login("keeper"), "SELECT to_regrole('billing')") is None
