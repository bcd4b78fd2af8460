"""Whatever happens, and in whatever order, the statements and the journal agree with the money."""

from collections import Counter
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest

from haulage_contracts.disputes import DisputeLine, ResolveDispute
from haulage_contracts.receivables import BillInterest, WithdrawPayment
from haulage_runtime.faults import Refusal
from tests.integration.billing.messages import AUGUST, JULY, mirns, point, read, version
from tests.integration.billing.owing import RATES, TERMS, charge, journal_of, payment, statement_of

POINTS = dict(zip([*mirns(2), *mirns(1, partition=1)], "AAB", strict=True))
START = date(2018, 9, 5)


class Story:
    """Acts at random, and keeps its own plain lists of what was invoiced and paid."""

    def __init__(self, accounts, random):
        self.accounts, self.random, self.today = accounts, random, START
        self.invoices, self.payments, self.disputes = {}, {}, []

    def correct(self, _):
        mirn, days = self.random.choice(list(POINTS)), self.random.choice([JULY, AUGUST])
        self.accounts.send(read(mirn, days, self.random.randint(1, 40_000)))

    def run(self, _):
        issued = self.accounts.invoice(self.today, self.today)
        self.invoices.update({each.number: each for each in issued})

    def credit(self, name):
        amount = Decimal(self.random.randint(-9000, -1)) / 100
        self.accounts.state(charge(name, amount, self.today, self.random.choice("AB")))

    def pay(self, name):
        number = f"JGN-{self.random.randint(1, len(self.invoices) + 1):06d}"
        self._record(payment(name, self.random.randint(-3000, 15_000) or 1, self.today, number))

    def reverse(self, name):
        if self.payments:
            was = self.random.choice(list(self.payments.values()))
            sent = payment(name, -was.amount_cents, self.today, was.invoice, reverses=was.reference)
            with suppress(Refusal):  # It has been reversed before.
                self._record(sent)

    def withdraw(self, _):
        if self.payments:
            reference = self.random.choice(list(self.payments))
            with suppress(Refusal):  # A reversal rests on it.
                self.accounts.state(WithdrawPayment(reference=reference))
                del self.payments[reference]

    def dispute(self, _):
        invoice = self.random.choice(list(self.invoices.values()))
        line = self.random.choice(self.accounts.rows(invoice)).transaction_id
        about = {"invoice": invoice.number, "transaction_id": line, "disputed_on": self.today}
        with suppress(Refusal):  # The line has been cancelled, or is in dispute.
            events = self.accounts.state(DisputeLine(reason="QDFG", **about))
            self.disputes += [each.dispute.number for each in events if hasattr(each, "dispute")]

    def resolve(self, _):
        if self.disputes:
            winner = self.random.choice(["retailer", "network"])
            asked = ResolveDispute(
                dispute=self.disputes.pop(), winner=winner, resolved_on=self.today
            )
            with suppress(Refusal):  # A cancel ended it meanwhile.
                self.accounts.state(asked)

    def bill_interest(self, _):
        self.accounts.state(BillInterest(up_to=self.today))

    def _record(self, sent):
        self.accounts.state(sent, sent)
        self.payments[sent.reference] = sent

    def owed_cents(self, retailer, day):
        own = {n: each for n, each in self.invoices.items() if each.retailer == retailer}
        issued = sum(i.total_cents + i.gst_cents for i in own.values() if i.issued_on <= day)
        paid = (each for each in self.payments.values() if each.invoice in own and each.day <= day)
        return issued - sum(each.amount_cents for each in paid)


def cents(dollars):
    return int(Decimal(dollars) * 100)


@pytest.mark.parametrize("seed", range(8))
def test_each_statement_is_its_invoices_less_its_payments_and_the_journal_agrees(accounts, seed):
    random = Random(seed)
    accounts.settle(version(), *(point(mirn, retailer=code) for mirn, code in POINTS.items()))
    accounts.send(*map(read, POINTS))
    accounts.state(TERMS, *RATES)
    story = Story(accounts, random)
    story.run(None)
    acts = [story.correct, story.run, story.pay, story.dispute] * 4
    acts += [story.credit, story.reverse, story.withdraw, story.resolve, story.bill_interest] * 2
    for number, act in enumerate(random.sample(acts, len(acts))):
        story.today += timedelta(random.randint(0, 9))
        act(f"R{number}")
    middle = START + (story.today - START) // 2

    posted = Counter()
    for first_day, day in ((None, middle), (middle + timedelta(1), story.today)):
        journal, entries = journal_of(accounts, first_day, day), Counter()
        for line in journal.lines:
            net = cents(line.debit) - cents(line.credit)
            entries[line.entry] += net
            posted.update({line.account: net, (line.account, line.retailer): net})
        assert set(entries.values()) == {0}
        assert cents(journal.closing_receivables) == posted["receivables"]
        for retailer in "AB":
            found, owed = statement_of(accounts, day, retailer), story.owed_cents(retailer, day)
            assert cents(found.balance) == cents(found.lines[-1].balance) == owed
            assert posted["receivables", retailer] == owed
            assert 0 <= cents(found.overdue) <= max(owed, 0)

    income = [key for key in posted if key == "interest" or str(key).startswith("revenue:")]
    assert -sum(posted[key] for key in income) == accounts.net_cents
    assert posted["cash"] == sum(each.amount_cents for each in story.payments.values())
    assert accounts.faults() == []
    before = statement_of(accounts, story.today)
    accounts.rebuild()
    assert statement_of(accounts, story.today) == before
