"""One real PostgreSQL serves every test here."""

import pytest

from haulage_local.postgres import Postgres


@pytest.fixture(scope="package")
def postgres(tmp_path_factory):
    server = Postgres(tmp_path_factory.mktemp("postgres"))
    server.start()
    try:
        server.wait_ready()
        yield server
    finally:
        server.stop()
