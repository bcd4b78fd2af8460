"""Folds payments, rates and the journal's names into their tables."""

from haulage_billing.statements.receivables.tables import (
    journal_names,
    payments,
    reference_rates,
    undone_payments,
)
from haulage_contracts.imports import import_of
from haulage_contracts.receivables import (
    JournalAccountNamed,
    PaymentRecorded,
    PaymentsUndone,
    PaymentWithdrawn,
    RateRecorded,
)
from haulage_runtime.events import LoggedEvent
from haulage_runtime.store.tables import Rows


def project_receivables(logged: LoggedEvent, rows: Rows) -> None:
    match event := logged.data:
        case PaymentRecorded():
            rows.add(
                payments,
                logged,
                *(event.reference, event.edition, event.invoice),
                *(event.day, event.value_day or event.day, event.amount_cents, _kind(event)),
                *(event.transaction_id, event.reverses, import_of(logged.cause.originsource)),
            )
        case PaymentWithdrawn():
            rows.end(payments, logged, event.reference, event.edition)
        case RateRecorded():
            percent = None if event.percent is None else f"{event.percent:f}"
            source = import_of(logged.cause.originsource)
            rows.add(reference_rates, logged, event.network, event.first_day, percent, source)
        case PaymentsUndone():
            rows.add(undone_payments, logged, event.import_id)
        case JournalAccountNamed():
            rows.add(journal_names, logged, event.account, event.name)


def _kind(payment: PaymentRecorded) -> str:
    """An advice remits a cancelled line as a negative amount, which is no refund."""
    if payment.reverses:
        return "reversal"
    return "refund" if payment.amount_cents < 0 and not payment.transaction_id else "payment"
