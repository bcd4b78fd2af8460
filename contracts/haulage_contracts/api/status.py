"""What a service says of its own health and progress."""

from pydantic import BaseModel, Field, computed_field


class InputStatus(BaseModel):
    topic: str
    position: int = Field(description="The next offset to be decided.")
    end: int


class PartitionStatus(BaseModel):
    topic: str
    partition: int
    sequence: int = Field(description="How many events have been folded.")
    position: int = Field(description="The offset after the last of them.")
    end: int
    whole: bool = Field(description="False while it is being rebuilt.")
    busy: bool = Field(description="Long work, such as rebilling, is under way.")
    inputs: list[InputStatus]


class ServiceStatus(BaseModel):
    service: str
    problems: list[str]
    warnings: list[str] = Field(default=[], description="These do not stop the service.")
    partitions: list[PartitionStatus] = []

    @computed_field  # type: ignore[prop-decorator]
    @property
    def ready(self) -> bool:
        return not self.problems

    @computed_field  # type: ignore[prop-decorator]
    @property
    def lag(self) -> int:
        """Offsets of input that are not yet decided."""
        return sum(max(i.end - i.position, 0) for each in self.partitions for i in each.inputs)


class SystemStatus(BaseModel):
    services: list[ServiceStatus]
