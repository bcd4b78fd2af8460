"""Short ways to pay invoices, and to ask what is owed."""

from datetime import date

from haulage_billing.statements.receivables.books import Scope, load_books
from haulage_billing.statements.receivables.journal import draw_journal
from haulage_billing.statements.receivables.rates import load_rates
from haulage_billing.statements.receivables.rules.statement import statement
from haulage_contracts.manual_charges import RecordManualCharge
from haulage_contracts.parties import Party, RecordParty
from haulage_contracts.receivables import RecordPayment, RecordRate

TERMS = RecordParty(
    kind="network",
    code="jgn",
    party=Party(payment_business_days=10, interest_margin_percent=2, state="VIC"),
)
RATES = (
    RecordRate(network="jgn", first_day="2018-01-01", percent="6"),
    RecordRate(network="jgn", first_day="2018-09-01", percent="6.5"),
)


def payment(reference, cents, day="2018-08-20", invoice="JGN-000001", **more):
    return RecordPayment(reference=reference, invoice=invoice, day=day, amount_cents=cents, **more)


def charge(reference, amount, day="2018-07-31", retailer="A"):
    about = {"network": "jgn", "retailer": retailer, "reason": "Agreed works"}
    return RecordManualCharge(reference=reference, day=day, amount=amount, **about)


def statement_of(accounts, on, retailer="A", as_at=None):
    async def ask(database):
        books = await load_books(database, Scope(retailer, as_at=as_at))
        return statement(retailer, books, await load_rates(database, as_at), _day(on))

    return accounts.ask(ask)


def journal_of(accounts, first_day, last_day):
    days = first_day and _day(first_day), _day(last_day)
    return accounts.ask(lambda database: draw_journal(database, Scope(), *days))


def _day(day):
    return date.fromisoformat(str(day))
