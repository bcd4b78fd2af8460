"""What became of submissions."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from pydantic import Field

from haulage_contracts.api.answers import Answer
from haulage_contracts.envelope import Envelope, Message, Outcome, enclose

MAX_SUBMISSIONS = 5000
"""In one request."""
MAX_COMMANDS = 100
"""Of those, how many may be commands and not data."""


class Receipt(Answer):
    """The submissions are in the log. Each is looked up by its own `source` and `id`."""

    count: int
    repeated: int = Field(
        default=0, description="Commands among them that had been sent before, and were left out."
    )


class SubmissionOutcome(Answer):
    source: str
    id: str
    authid: str | None = Field(default=None, description="Who sent it.")
    service: str = Field(description="The service that decided this.")
    outcome: Outcome
    reason: str | None
    recorded_at: datetime


class OutcomeCounts(Answer):
    accepted: int = 0
    duplicate: int = 0
    held: int = 0
    rejected: int = 0


def in_batches(messages: Sequence[Message], source: str) -> Iterator[list[Envelope[Message]]]:
    """Divides messages into requests. Each has its place in the list, from 1, as its id."""
    for start in range(0, len(messages), MAX_SUBMISSIONS):
        batch = enumerate(messages[start : start + MAX_SUBMISSIONS], start + 1)
        yield [enclose(message, source, str(number)) for number, message in batch]


class RowCounts(OutcomeCounts):
    """The further counts are of rows that are also among the first four."""

    replaced: int = Field(default=0, description="Rows that took the place of an earlier record.")
    superseded: int = Field(default=0, description="Rows that another record keeps unbilled.")
    still_held: int = Field(default=0, description="Repeats of a record that is held.")
