"""Every service on Kafka over TLS with SCRAM, and on PostgreSQL over TLS, by settings alone."""

import os
import subprocess

import pytest
from aiokafka.errors import KafkaConnectionError
from confluent_kafka import admin

from haulage_contracts.cluster import Cluster
from haulage_contracts.publisher import Publisher
from haulage_local.ports import HOST, kept_port
from haulage_local.postgres import Postgres
from haulage_runtime.faults import Outage
from haulage_runtime.store.database import Database
from haulage_tariffs.service import SERVICE
from tests.e2e.compose_file import SERVED
from tests.e2e.driving import CASES, ComposedHaulage
from tests.e2e.rehearsal import Rehearsal
from tests.unit.local.watching import eventually, sql

BUILT_WITH = "SELECT setting FROM pg_config WHERE name = 'CONFIGURE'"


def certify(path):
    """A self-signed certificate for loopback, and beside it the same with its key."""
    key = path.with_suffix(".key")
    request = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=haulage-test"
    names = ["-addext", f"subjectAltName=IP:{HOST}", "-keyout", key, "-out", path]
    subprocess.run([*request.split(), *names], check=True, capture_output=True)
    key.write_text(key.read_text() + path.read_text())
    return path


def turn_on_tls(database, key):
    if "openssl" not in sql(database.url, BUILT_WITH):
        pytest.skip("this PostgreSQL is built without TLS: install your system's")
    data = database.folder / "cluster" / "data"
    for name in ("server.crt", "server.key"):
        (data / name).write_text(key.read_text())
        (data / name).chmod(0o600)
        os.chown(data / name, data.stat().st_uid, data.stat().st_gid)
    sql(database.url, "ALTER SYSTEM SET ssl = on", "SELECT pg_reload_conf()")
    eventually(lambda: sql(database.url, "SHOW ssl") == "on")


def add_secure_listener(properties, address, key):
    for name in ("listeners", "advertised.listeners"):
        properties[name] += f",SECURE://{address}"
    properties["listener.security.protocol.map"] += ",SECURE:SASL_SSL"
    properties |= {
        "listener.name.secure.ssl.keystore.type": "PEM",
        "listener.name.secure.ssl.keystore.location": str(key),
        "listener.name.secure.sasl.enabled.mechanisms": "SCRAM-SHA-512",
        "listener.name.secure.scram-sha-512.sasl.jaas.config": (
            "org.apache.kafka.common.security.scram.ScramLoginModule required;"
        ),
    }


def add_scram_users(options, passwords):
    client = admin.AdminClient(options)
    kind = admin.ScramCredentialInfo(admin.ScramMechanism.SCRAM_SHA_512, 4096)
    users = [admin.UserScramCredentialUpsertion(u, kind, p.encode()) for u, p in passwords.items()]
    for added in client.alter_user_scram_credentials(users).values():
        added.result(30)


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    return certify(tmp_path_factory.mktemp("tls") / "ours.pem")


@pytest.fixture(scope="module")
def stack(tmp_path_factory, certificate):
    folder, key = tmp_path_factory.mktemp("rehearsal"), certificate.with_suffix(".key")
    with Rehearsal(folder) as stack:
        secure = f"{HOST}:{kept_port(folder / 'secure-port')}"
        add_secure_listener(stack.broker.properties, secure, key)
        stack.start_stores()
        passwords = {name: stack.environments[name]["HAULAGE_KAFKA_PASSWORD"] for name in SERVED}
        add_scram_users(ComposedHaulage(stack, folder).confluent_options, passwords)
        turn_on_tls(stack.postgres, key)
        for name in SERVED:
            environment = stack.environments[name]
            url = environment["HAULAGE_DATABASE_URL"]
            environment |= {
                "HAULAGE_KAFKA": secure,
                "HAULAGE_KAFKA_CA_FILE": str(certificate),
                "HAULAGE_KAFKA_SASL_MECHANISM": "SCRAM-SHA-512",
                "HAULAGE_DATABASE_URL": f"{url}?sslmode=verify-full&sslrootcert={certificate}",
            }
        stack.start_services()
        yield stack


def test_reads_are_billed_over_tls(stack, tmp_path):
    haulage = ComposedHaulage(stack, tmp_path)

    haulage.run("import", "points", CASES / "points.csv")
    haulage.load("reads", "mirn,from,to,gj", "5240000000,2018-07-01,2018-08-01,11.103")

    assert [row["amount"] for row in haulage.rows("bills")] == ["89.69"]
    clients = "pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE usename <> current_user"
    assert sql(stack.postgres.url, f"SELECT array_agg(DISTINCT ssl) FROM {clients}") == [True]


async def test_a_broker_is_used_only_if_its_certificate_is_trusted(stack, certificate, tmp_path):
    given = stack.environments["console"]
    login = {"kafka_username": "console", "kafka_password": given["HAULAGE_KAFKA_PASSWORD"]}

    async def connect(**trust):
        async with Publisher("/test", Cluster(kafka=given["HAULAGE_KAFKA"], **login, **trust)):
            pass

    await connect(kafka_ca_file=certificate)
    for trust in ({"kafka_ca_file": certify(tmp_path / "other.pem")}, {"kafka_tls": True}):
        with pytest.raises(KafkaConnectionError):
            await connect(**trust)


async def test_a_database_is_refused_if_its_certificate_is_not_trusted(
    stack, certificate, tmp_path
):
    url = stack.environments["tariffs"]["HAULAGE_DATABASE_URL"]
    url = url.replace(str(certificate), str(certify(tmp_path / "other.pem")))

    with pytest.raises(Outage, match="CERTIFICATE_VERIFY_FAILED"):
        await Database(url, SERVICE).checkpoints()


async def test_a_database_with_no_tls_is_refused_when_tls_is_required(tmp_path):
    plain = Postgres(tmp_path)
    plain.start()
    try:
        plain.wait_ready()
        with pytest.raises(ConnectionError, match="rejected SSL upgrade"):
            await Database(f"{plain.url}?sslmode=require", SERVICE).checkpoints()
    finally:
        plain.stop()
