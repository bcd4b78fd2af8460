"""What HAULAGE_DATABASE_URL may say."""

import asyncio
import socket
from contextlib import asynccontextmanager

import asyncpg
import pytest
from sqlalchemy import NullPool, text

from haulage_local.ports import HOST
from haulage_local.postgres import Postgres
from haulage_runtime.faults import Outage
from haulage_runtime.retries import within
from haulage_runtime.store.connections import driver, engine
from haulage_runtime.store.database_url import Host, read_url

PORT = "SELECT inet_server_port()"


def connections(url):
    return engine(url, "toy", poolclass=NullPool)


async def ask(source, query):
    async with source.connect() as database:
        return await database.scalar(text(query))


def after(first, postgres):
    """The server's URL, with another address before its own."""
    return postgres.url.replace("@", f"@{first},")


@asynccontextmanager
async def silent_host():
    """A server that accepts and never answers. Gives its address, and the connections to it."""
    accepted = []
    async with await asyncio.start_server(lambda _, to: accepted.append(to), HOST, 0) as server:
        try:
            yield f"{HOST}:{server.sockets[0].getsockname()[1]}", accepted
        finally:
            for each in accepted:
                each.close()


@pytest.mark.parametrize(
    "options",
    [
        "connect_timeout=5",
        "connect_timeout=0",
        "keepalives=0",
        "channel_binding=prefer&gssencmode=disable&sslmode=prefer&sslsni=1&sslcompression=0",
        "target_session_attrs=read-write&load_balance_hosts=random",
        "client_encoding=auto",
        f"hostaddr={HOST}",
        "options=-c%20search_path%3Dpublic%20-c%20timezone%3DAustralia/Sydney",
    ],
)
async def test_an_ordinary_option_is_accepted_and_the_session_is_still_ours(postgres, options):
    query = "SELECT current_setting('search_path') || ' ' || current_setting('timezone')"
    assert await ask(connections(f"{postgres.url}?{options}"), query) == "toy UTC"


@pytest.mark.parametrize(
    ("options", "setting", "value"),
    [
        ("application_name=a%20b%26c&fallback_application_name=d", "application_name", "a b&c"),
        ("fallback_application_name=d", "application_name", "d"),
        ("options=-c%20statement_timeout%3D7s", "statement_timeout", "7s"),
        ("statement_timeout=8s", "statement_timeout", "8s"),
    ],
)
async def test_a_setting_in_the_url_reaches_the_server(postgres, options, setting, value):
    assert await ask(connections(f"{postgres.url}?{options}"), f"SHOW {setting}") == value


@pytest.mark.skipif(not hasattr(socket, "TCP_USER_TIMEOUT"), reason="these options are Linux's")
async def test_keepalives_are_set_on_the_socket(postgres):
    options = "keepalives_idle=31&keepalives_interval=7&keepalives_count=4&tcp_user_timeout=9000"
    names = socket.TCP_KEEPIDLE, socket.TCP_KEEPINTVL, socket.TCP_KEEPCNT, socket.TCP_USER_TIMEOUT

    async with connections(f"{postgres.url}?{options}").connect() as database:
        link = (await driver(database))._transport.get_extra_info("socket")

        assert link.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE) == 1
        assert [link.getsockopt(socket.IPPROTO_TCP, name) for name in names] == [31, 7, 4, 9000]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("connect_timeout=soon", "connect_timeout must be a whole number"),
        ("sslmode=sometimes", "`sslmode` parameter must be one of"),
        ("gssencmode=require", "gssencmode can only be disable or prefer"),
        ("require_auth=scram-sha-256", "require_auth is not supported"),
        ("sslmode=require&channel_binding=require", "needs sslmode=verify-full"),
        ("sslmode=require&sslrootcert=system", "needs sslmode=verify-full"),
        ("sslmode=verify-full&sslrootcert=system&channel_binding=require", "rejected SSL upgrade"),
        ("port=1,2", "2 ports for 1 hosts"),
    ],
)
async def test_an_option_that_cannot_be_honoured_is_refused_by_name(postgres, options, reason):
    with pytest.raises(Outage, match=reason):
        await ask(connections(f"{postgres.url}?{options}"), PORT)


@pytest.mark.parametrize(
    ("url", "hosts"),
    [
        ("postgres://u:p@One:1,[::1]:2,[::1]/db", [("One", 1), ("::1", 2), ("::1", None)]),
        ("postgresql+asyncpg://u@%2FRun%2Fpg/db", [("/Run/pg", None)]),
        ("postgresql://u@/db?host=/run/pg&port=7", [("/run/pg", 7)]),
        ("postgresql:///db?host=a,b&port=7", [("a", 7), ("b", 7)]),
        ("postgresql://a/db?port=7", [("a", 7)]),
        ("postgresql:///db", [(None, None)]),
    ],
)
def test_hosts_are_read_as_libpq_reads_them(url, hosts):
    assert read_url(url).hosts == tuple(Host(*each) for each in hosts)


async def test_a_silent_first_host_is_passed_over_and_not_waited_for_again(postgres):
    async with silent_host() as (silent, accepted):
        source = connections(f"{after(silent, postgres)}?connect_timeout=2")

        assert [await ask(source, PORT), await ask(source, PORT)] == [postgres.port] * 2
        assert len(accepted) == 1


async def test_a_caller_that_gives_up_on_a_silent_host_gets_the_next_when_it_asks_again(postgres):
    async with silent_host() as (silent, accepted):
        source = connections(f"{after(silent, postgres)}?connect_timeout=60")

        with pytest.raises(Outage):
            await within("PostgreSQL", 0.3, ask(source, PORT))
        await asyncio.sleep(0.1)

        assert await ask(source, PORT) == postgres.port
        assert len(accepted) == 1


async def test_a_read_only_first_host_is_passed_over(postgres, tmp_path):
    (tmp_path / "password").write_text((postgres.folder / "password").read_text())
    standby = Postgres(tmp_path)
    standby.start()
    try:
        standby.wait_ready()
        admin = await asyncpg.connect(standby.url)
        await admin.execute("ALTER DATABASE haulage SET default_transaction_read_only = on")
        await admin.close()

        assert await ask(connections(after(standby.address, postgres)), PORT) == postgres.port
    finally:
        standby.stop()


async def test_when_no_host_answers_each_is_named_with_its_reason(postgres):
    with socket.socket() as closed:
        closed.bind((HOST, 0))
        refusing = f"{HOST}:{closed.getsockname()[1]}"
        async with silent_host() as (silent, _):
            url = f"postgresql://user:s3cret@{silent},{refusing}/haulage?connect_timeout=1"
            with pytest.raises(Outage) as raised:
                await ask(connections(url), PORT)

    first, second = str(raised.value).split("; ")
    assert first == f"PostgreSQL has not answered for 1 seconds ({silent})"
    assert second.startswith("PostgreSQL cannot be reached")
    assert second.endswith(f"({refusing})")
