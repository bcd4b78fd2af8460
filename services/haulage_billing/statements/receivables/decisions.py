"""Says which function decides each request about money owed."""

from haulage_billing.statements.answers import Decide
from haulage_billing.statements.receivables.interest import decide_interest
from haulage_billing.statements.receivables.journal import decide_names
from haulage_billing.statements.receivables.payments import decide_payments
from haulage_billing.statements.receivables.rates import decide_rates
from haulage_contracts import receivables
from haulage_contracts.envelope import Message

DECIDERS: dict[type[Message], Decide] = {
    receivables.RecordPayment: decide_payments,
    receivables.WithdrawPayment: decide_payments,
    receivables.RestorePayment: decide_payments,
    receivables.RecordRate: decide_rates,
    receivables.WithdrawRate: decide_rates,
    receivables.BillInterest: decide_interest,
    receivables.NameJournalAccount: decide_names,
}
