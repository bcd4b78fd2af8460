"""What deciding a request of billing gives."""

from collections.abc import Awaitable, Callable, Sequence

from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.envelope import Message
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input

Answer = Sequence[Message] | Refusal

Decide = Callable[[AsyncConnection, Sequence[Input]], Awaitable[list[Answer]]]
"""Takes a run of data of one type, or one command, and gives an answer to each.

It may raise `Refusal` to refuse them all. What was decided earlier in the batch is in the tables.
"""

Undo = Callable[[AsyncConnection, str, str | None], Awaitable[list[Message]]]
"""Takes an import's id and a note, and gives the events that take that import back."""
