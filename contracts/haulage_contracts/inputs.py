"""What any service records about an input that changed nothing."""

from pydantic import Field

from haulage_contracts.envelope import Fate, Message, Outcome


class InputRejected(Message):
    """A bad message. It stays in its topic, at the place given here."""

    TYPE = "haulage.input.rejected.v1"

    topic: str
    partition: int
    offset: int
    reason: str
    excerpt: str = Field(description="The start of the message, as text.")

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return "rejected", self.reason


class InputRepeated(Message):
    """A message that says only what is already known."""

    TYPE = "haulage.input.repeated.v1"

    reason: str | None = Field(
        default=None, description="Given if it was known by its id, or what it repeats is unbilled."
    )
    fate: Fate | None = None
    account: str | None = None
    record: int | None = Field(default=None, description="The record that it repeats.")

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return "duplicate", self.reason


class InputForwarded(Message):
    """A message that arrived on the wrong partition, and was copied to the right one."""

    TYPE = "haulage.input.forwarded.v1"

    partition: int

    @property
    def outcome(self) -> tuple[Outcome, str | None]:
        return "forwarded", None
