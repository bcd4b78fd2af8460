"""Every service behind the real PgBouncer, in session mode and otherwise as it comes."""

import os
import shutil
import socket

import pytest

from haulage_local.ports import HOST
from haulage_local.server import Launch, Server
from tests.e2e.compose_file import SERVED
from tests.e2e.driving import CASES, ComposedHaulage
from tests.e2e.rehearsal import Rehearsal
from tests.unit.local.watching import sql

PGBOUNCER = shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")
# PgBouncer, like PostgreSQL, refuses to run as root.
NOT_ROOT = ("unshare", "--user", "--map-user=65534", "--map-group=65534")

pytestmark = pytest.mark.skipif(not PGBOUNCER, reason="install your system's pgbouncer")


class PgBouncer(Server):
    def __init__(self, folder, postgres, passwords):
        super().__init__("pgbouncer", folder, None)
        self._postgres, self._passwords = postgres, passwords

    def is_ready(self):
        with socket.socket() as probe:
            return probe.connect_ex((HOST, self.port)) == 0

    def _prepare(self):
        users, settings = self.folder / "users", self.folder / "pgbouncer.ini"
        users.write_text("".join(f'"{name}" "{each}"\n' for name, each in self._passwords.items()))
        settings.write_text(
            f"[databases]\nhaulage = host={HOST} port={self._postgres.port}\n"
            f"[pgbouncer]\nlisten_addr = {HOST}\nlisten_port = {self.port}\nunix_socket_dir =\n"
            f"pool_mode = session\nauth_type = scram-sha-256\nauth_file = {users}\n"
        )
        prefix = NOT_ROOT if os.geteuid() == 0 else ()
        return Launch([*prefix, PGBOUNCER, str(settings)], {"PATH": os.defpath})


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rehearsal")
    with Rehearsal(folder, {"HAULAGE_SESSION_TIMEOUT_SECONDS": "6"}) as stack:
        stack.start_stores()
        passwords = {name: stack.values[f"DATABASE_{name.upper()}_PASSWORD"] for name in SERVED}
        pooler = PgBouncer(folder / "pgbouncer", stack.postgres, passwords)
        pooler.start()
        stack.callback(pooler.kill)
        pooler.wait_ready()
        for name, password in passwords.items():
            url = f"postgresql://{name}:{password}@{pooler.address}/haulage?connect_timeout=20"
            stack.environments[name]["HAULAGE_DATABASE_URL"] = url
        stack.start_services()
        yield stack


def test_reads_are_billed_through_a_pooler_before_and_after_a_kill_and_a_rebuild(stack, tmp_path):
    haulage = ComposedHaulage(stack, tmp_path)
    haulage.run("import", "points", CASES / "points.csv")
    haulage.load("reads", "mirn,from,to,gj", "5240000000,2018-07-01,2018-08-01,11.103")

    haulage.kill("billing")
    haulage.wait_until_ready()
    haulage.load("reads", "mirn,from,to,gj", "5240000000,2018-08-02,2018-09-02,11.263")
    haulage.run("rebuild")

    haulage.run("verify")
    assert [row["amount"] for row in haulage.rows("bills")] == ["89.69", "90.76"]
    through_pooler = stack.environments["billing"]["HAULAGE_DATABASE_URL"].partition("?")[0]
    assert sql(through_pooler, "SHOW idle_in_transaction_session_timeout") == "0"
