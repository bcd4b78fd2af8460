"""What every import has in common: its id, its batches, and what is recorded about it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Literal
from uuid import uuid4

from haulage_contracts.api.outcomes import SubmissionOutcome
from haulage_contracts.envelope import Envelope, Message, enclose
from haulage_contracts.imports import DescribeImport, source_of

ROWS_A_BATCH = 2500

_ID_LENGTH = 12  # People type it.
_ABOUT_IMPORTS = "/haulage/about-import"


class Sending(ABC):
    """The caller does the sending, so nothing here speaks HTTP or Kafka."""

    def __init__(self, service: str) -> None:
        self.service = service
        """The service that decides the rows."""
        self.id = uuid4().hex[:_ID_LENGTH]
        self.source = source_of(self.id)
        self.sent = 0
        """How many rows are known to be in the log."""
        self.last_line = 0
        self.rejected: dict[int, str] = {}
        """Why each row could not be read, or was rejected by its service, by its line."""

    @abstractmethod
    def __len__(self) -> int:
        """The number of rows, whether or not they can be sent."""

    @abstractmethod
    def envelopes(self) -> Iterator[Envelope[Message]]:
        """Starts from the first row. A preview and the sending each call this once."""

    @abstractmethod
    def place(self, line: int) -> str:
        """Where a line is, as its user would look for it."""

    @abstractmethod
    def _description(self) -> DescribeImport: ...

    def batches(self) -> Iterator[list[Envelope[Message]]]:
        """They must be sent one at a time, to keep the rows' order."""
        envelopes = self.envelopes()
        while batch := list(islice(envelopes, ROWS_A_BATCH)):
            yield batch

    def mark_sent(self, batch: list[Envelope[Message]]) -> None:
        self.sent, self.last_line = self.sent + len(batch), int(batch[-1].id)

    def mark_rejected(self, outcomes: Iterable[SubmissionOutcome]) -> None:
        self.rejected |= {int(each.id): each.reason or "" for each in outcomes}

    def opening(self) -> list[Envelope[Message]]:
        """The request to send before the first row."""
        return [self._about(self._description())]

    def closing(
        self, state: Literal["finished", "interrupted"]
    ) -> Iterator[list[Envelope[Message]]]:
        """The requests to send after the last row."""
        yield [self._about(self._description().model_copy(update={"state": state}))]

    @staticmethod
    def _about(message: Message) -> Envelope[Message]:
        """It has another source than the rows, so that it is not counted among them."""
        return enclose(message, _ABOUT_IMPORTS, uuid4().hex)
