"""How to reach Kafka, and which partition a key belongs to."""

import ssl
from pathlib import Path
from typing import Any, Literal

from aiokafka.partitioner import murmur2
from faststream.kafka.security import parse_security
from faststream.security import BaseSecurity, SASLPlaintext, SASLScram256, SASLScram512
from pydantic import Field, SecretStr
from pydantic_settings import BaseSettings, SettingsConfigDict

MAX_EVENT_BYTES = 16 * 2**20

_SASL = {"PLAIN": SASLPlaintext, "SCRAM-SHA-256": SASLScram256, "SCRAM-SHA-512": SASLScram512}


class Cluster(BaseSettings):
    """Each field is also read from the environment, as `HAULAGE_` and its name in capitals."""

    model_config = SettingsConfigDict(
        env_prefix="HAULAGE_", env_ignore_empty=True, hide_input_in_errors=True
    )

    kafka: str = Field(description="Brokers as host:port, with commas between them.")
    kafka_tls: bool = False
    kafka_ca_file: Path | None = None
    kafka_sasl_mechanism: Literal["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"] = "SCRAM-SHA-512"
    kafka_username: str | None = None
    kafka_password: SecretStr = SecretStr("")
    kafka_max_message_bytes: int = Field(
        default=MAX_EVENT_BYTES,
        ge=2 * 2**20,
        le=MAX_EVENT_BYTES,
        description="The size of the largest event. Lower it for a cluster that allows less.",
    )
    check_database_clock: bool = Field(
        default=True, description="Record nothing while the clock is well ahead of PostgreSQL's."
    )

    @property
    def brokers(self) -> list[str]:
        return [broker.strip() for broker in self.kafka.split(",")]

    def security(self) -> BaseSecurity:
        tls = self.kafka_tls or self.kafka_ca_file is not None
        context = ssl.create_default_context(cafile=self.kafka_ca_file) if tls else None
        if self.kafka_username is None:
            return BaseSecurity(ssl_context=context, use_ssl=tls)
        password = self.kafka_password.get_secret_value()
        sasl: Any = _SASL[self.kafka_sasl_mechanism]
        security: BaseSecurity = sasl(self.kafka_username, password, context, tls)
        return security

    def client_options(self) -> dict[str, Any]:
        """The arguments that every aiokafka client takes."""
        return {"bootstrap_servers": self.brokers, **parse_security(self.security())}


def partition_of(key: str, partitions: int) -> int:
    """The partition that Java's client would choose. librdkafka calls this `murmur2`."""
    return int(murmur2(key.encode()) & 0x7FFFFFFF) % partitions
