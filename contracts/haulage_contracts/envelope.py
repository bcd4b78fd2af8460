"""Every message travels as a CloudEvent 1.0 in structured JSON."""

from typing import Annotated, ClassVar, Generic, Literal, TypeVar, get_args

from pydantic import AwareDatetime, BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints

from haulage_contracts.values import ONE_LINE, Value

CONTENT_TYPE = "application/cloudevents+json"

Outcome = Literal["accepted", "duplicate", "held", "rejected", "forwarded"]
Reference = Annotated[str, StringConstraints(min_length=1, max_length=300, pattern=ONE_LINE)]
Fate = Literal["replaced", "superseded", "still-held"]
"""What an outcome alone does not say: it replaced a record, or it is kept from being billed."""
AuthType = Literal[
    "app_user", "user", "service_account", "api_key", "system", "unauthenticated", "unknown"
]
_AUTH_TYPES = (None, *get_args(AuthType))


def _known_auth_type(given: object) -> object:
    """A sender's own word for it is no reason to reject a message."""
    return given if given in _AUTH_TYPES else "unknown"


class Message(Value):
    """The `data` of a CloudEvent."""

    TYPE: ClassVar[str]
    IS_COMMAND: ClassVar[bool] = False
    """The same command is judged once for each `authid`, `source` and `id`. Data needs no guard."""
    TELLS_OUTCOME: ClassVar[bool] = True
    """False for an event that only adds detail to another of the same decision."""

    @property
    def key(self) -> str | None:
        """What chooses the partition, on a topic that has several."""
        return None

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        """What this event tells the sender of the input that caused it, and why."""
        return "accepted", None


M_co = TypeVar("M_co", bound=Message, covariant=True)


class Envelope(BaseModel, Generic[M_co]):
    """What a sender writes. Other CloudEvents attributes are allowed and ignored."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    specversion: Literal["1.0"]
    id: Reference
    source: Reference
    type: str
    authid: Reference | None = Field(default=None, description="Who caused this message.")
    authtype: Annotated[AuthType | None, BeforeValidator(_known_auth_type)] = Field(
        default=None, description="What kind of party `authid` names."
    )
    data: M_co


class Event(Envelope[M_co], Generic[M_co]):
    """What a service writes."""

    time: AwareDatetime = Field(description="When it was recorded. Rises within a partition.")
    receivedtime: AwareDatetime | None = Field(
        default=None, description="The true time, if a wrong clock has left `time` well ahead."
    )
    sequence: str = Field(
        pattern=r"^[0-9]{12}$", description="Counts from 1 in each partition, with no gaps."
    )
    causationid: str | None = Field(default=None, description="The input that was decided.")
    originsource: str | None = Field(
        default=None, description="The `source` of the submission that began the chain."
    )
    originid: str | None = Field(default=None, description="That submission's `id`.")


def enclose(message: Message, source: str, id: str) -> Envelope[Message]:
    return Envelope(specversion="1.0", id=id, source=source, type=message.TYPE, data=message)
