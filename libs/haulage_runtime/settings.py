"""What a service reads from its environment."""

from typing import Annotated

from pydantic import Field, SecretStr

from haulage_contracts.cluster import Cluster

Secret = Annotated[SecretStr, Field(min_length=16)]


class Settings(Cluster):
    database_url: SecretStr
    service_token: Secret = Field(description="What the console shows to this service.")
    host: str = "127.0.0.1"
    port: int = 8000
    partitions: int = Field(default=4, ge=1, le=256, description="Used to create topics.")
    replication_factor: int = Field(
        default=-1, description="Used to create topics. -1 is a copy on each broker, up to three."
    )
    batch_size: int = Field(default=2500, ge=1, le=50_000)
    session_timeout_seconds: int = Field(
        default=10, ge=6, description="How long a silent process keeps its partitions."
    )
    database_timeout_seconds: int = Field(
        default=300, ge=1, description="How long a worker waits for one transaction."
    )
