"""Which messages may be submitted, and by which roles."""

from haulage_contracts import claims, imports, indices, shippers, submissions, variations
from haulage_contracts.api.access import Role
from haulage_contracts.disputes import FROM_RETAILERS
from haulage_contracts.envelope import Message
from haulage_contracts.heating_values import RecordHeatingValue
from haulage_contracts.schedules import DecideSchedule
from haulage_contracts.topics import CONSOLE_INBOX, TOPICS

INBOXES = tuple(topic for topic in TOPICS if topic.is_inbox and topic is not CONSOLE_INBOX)

DATA = (
    submissions.PointSubmitted,
    submissions.ReadSubmitted,
    submissions.ReadingSubmitted,
    submissions.OrderSubmitted,
    submissions.CancelOrder,
    indices.RecordIndices,
    RecordHeatingValue,
    *shippers.SUBMISSIONS,
    *imports.COMMANDS,
)
"""What upstream systems report. Its service knows a repeat by what it says."""

_DECISIONS = (DecideSchedule, *claims.DECISIONS, *indices.DECISIONS, *variations.DECISIONS)


def senders(message: type[Message]) -> tuple[Role, ...]:
    if message in _DECISIONS:
        return ("regulator",)
    if message in FROM_RETAILERS:
        return ("operator", "retailer")
    return ("publisher", "operator") if message in DATA else ("operator",)
