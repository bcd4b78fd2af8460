"""The topics, and which messages each carries."""

import operator
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, TypeAdapter, create_model

from haulage_contracts import (
    amendments,
    claims,
    disputes,
    heating_values,
    imports,
    indices,
    inputs,
    invoices,
    ledger,
    manual_charges,
    parties,
    quantities,
    reassessment,
    receivables,
    schedules,
    services,
    shippers,
    submissions,
    tokens,
    usage,
    variations,
)
from haulage_contracts.codes import with_plain_codes
from haulage_contracts.envelope import Envelope, Event, Message

MAX_MESSAGE_BYTES = 1_000_000
_PLAIN_CODES = AfterValidator(with_plain_codes)


@dataclass(frozen=True, eq=False)
class Topic:
    name: str
    description: str
    messages: tuple[type[Message], ...]
    partitioned: bool = False

    @property
    def service(self) -> str:
        return self.name.partition(".")[0]

    @cached_property
    def source(self) -> str:
        """The CloudEvents `source` of its events."""
        return f"/haulage/{self.service}"

    @cached_property
    def is_inbox(self) -> bool:
        return self.name.endswith(".inbox")

    @cached_property
    def envelopes(self) -> dict[str, type[Envelope[Message]]]:
        """A model of the whole CloudEvent, by message type."""
        base: Any = Envelope if self.is_inbox else Event
        define: Any = create_model
        return {
            message.TYPE: define(
                f"{message.__name__}Message",
                __base__=base,
                __doc__=message.__doc__,
                type=(Literal[message.TYPE], ...),
                data=(Annotated[message, _PLAIN_CODES] if self.is_inbox else message, ...),
            )
            for message in self.messages
        }

    @cached_property
    def _adapter(self) -> TypeAdapter[Envelope[Message]]:
        union: Any = reduce(operator.or_, self.envelopes.values())
        return TypeAdapter(Annotated[union, Field(discriminator="type")])

    def decode(self, body: bytes | str) -> Envelope[Message]:
        """Raises pydantic's `ValidationError`.

        An unknown field in a submission is probably a mistake. In an event it is from a later
        release, and is passed over.
        """
        extra: Literal["ignore"] | None = None if self.is_inbox else "ignore"
        envelope: Envelope[Message] = self._adapter.validator.validate_json(body, extra=extra)
        return envelope


_ANY = (inputs.InputRejected, inputs.InputRepeated, inputs.InputForwarded)

TARIFFS_INBOX = Topic(
    "tariffs.inbox",
    "Commands about schedule versions and variation notices.",
    (
        schedules.PublishSchedule,
        schedules.InstallSchedule,
        schedules.DecideSchedule,
        heating_values.RecordHeatingValue,
        heating_values.UndoHeatingValues,
        *variations.COMMANDS,
    ),
)
TARIFFS_EVENTS = Topic(
    "tariffs.events",
    "Schedule versions, their standing, and the variations that lead to them.",
    (
        schedules.SchedulePublished,
        schedules.ScheduleDecided,
        heating_values.HeatingValuesChanged,
        *variations.EVENTS,
        *_ANY,
    ),
)
METERING_INBOX = Topic(
    "metering.inbox",
    "Delivery points, reads and service orders, keyed by the ten characters of the MIRN.",
    (
        submissions.PointSubmitted,
        submissions.ReadSubmitted,
        submissions.ReadingSubmitted,
        submissions.OrderSubmitted,
        submissions.CancelOrder,
        submissions.ReviewRead,
        *shippers.SUBMISSIONS,
        *shippers.COMMANDS,
        *reassessment.COMMANDS,
        *amendments.COMMANDS,
        *imports.COMMANDS,
    ),
    partitioned=True,
)
METERING_EVENTS = Topic(
    "metering.events",
    "Each record, with the usage that it adds and withdraws.",
    (
        usage.PointRecorded,
        usage.ReadRecorded,
        usage.ReadingRecorded,
        usage.OrderRecorded,
        usage.OrderCancelled,
        usage.ReadReviewed,
        *shippers.EVENTS,
        *reassessment.REASSESSMENTS,
        *amendments.EVENTS,
        *heating_values.METERING_EVENTS,
        *imports.EVENTS,
        *_ANY,
    ),
    partitioned=True,
)
BILLING_EVENTS = Topic(
    "billing.events",
    "The ledger.",
    (ledger.LedgerPosted, ledger.ScheduleNoted, ledger.RebillAdvanced),
    partitioned=True,
)
BILLING_INBOX = Topic(
    "billing.inbox",
    "Requests for statements, and what is recorded of accounts.",
    (
        invoices.RunInvoices,
        quantities.StateQuantities,
        *disputes.COMMANDS,
        *parties.COMMANDS,
        *manual_charges.COMMANDS,
        *receivables.COMMANDS,
        imports.UndoAccountImport,
    ),
)
BILLING_STATEMENTS = Topic(
    "billing.statements",
    "Statements about a cut of the ledger.",
    (
        invoices.InvoicesIssued,
        invoices.InvoiceRowsRecorded,
        quantities.QuantitiesStated,
        *disputes.EVENTS,
        *parties.EVENTS,
        *manual_charges.EVENTS,
        *receivables.EVENTS,
        *_ANY,
    ),
)
PASSTHROUGH_INBOX = Topic(
    "passthrough.inbox",
    "Pass-through claims, decisions on them, and index values.",
    (*claims.COMMANDS, *indices.COMMANDS),
)
PASSTHROUGH_EVENTS = Topic(
    "passthrough.events",
    "Claims, indices and the annual adjustments.",
    (*claims.EVENTS, *indices.EVENTS, *_ANY),
)
CONSOLE_INBOX = Topic(
    "console.inbox", "Requests to make and revoke tokens, from the console alone.", tokens.COMMANDS
)
CONSOLE_EVENTS = Topic("console.events", "Tokens, as hashes.", (*tokens.EVENTS, *_ANY))

TOPICS = (
    PASSTHROUGH_INBOX,
    PASSTHROUGH_EVENTS,
    TARIFFS_INBOX,
    TARIFFS_EVENTS,
    METERING_INBOX,
    METERING_EVENTS,
    BILLING_EVENTS,
    BILLING_INBOX,
    BILLING_STATEMENTS,
    CONSOLE_INBOX,
    CONSOLE_EVENTS,
)
INBOX_OF = {message.TYPE: t for t in TOPICS if t.is_inbox for message in t.messages}
SERVICES = services.SERVICES
