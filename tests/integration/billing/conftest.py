"""One real database serves every test here. There is no Kafka and no service process."""

import pytest

from haulage_local.postgres import Postgres
from tests.integration.billing.accounts import Accounts


@pytest.fixture(scope="package")
def shared_accounts(tmp_path_factory):
    """A property test takes this, and calls `empty` before each example."""
    postgres = Postgres(tmp_path_factory.mktemp("billing") / "postgres")
    postgres.start()
    try:
        postgres.wait_ready()
        with Accounts(postgres.url) as accounts:
            yield accounts
    finally:
        postgres.stop()


@pytest.fixture
def accounts(shared_accounts):
    shared_accounts.empty()
    return shared_accounts
