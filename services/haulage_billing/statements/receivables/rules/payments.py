"""Decides whether a payment is new, a repeat, or at odds with what is recorded."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from haulage_contracts.inputs import InputRepeated
from haulage_contracts.periods import ONE_DAY
from haulage_contracts.receivables import PaymentRecorded, PaymentWithdrawn, RecordPayment
from haulage_contracts.values import dollars
from haulage_runtime.faults import Refusal


class Known(NamedTuple):
    """One edition of a reference."""

    payment: PaymentRecorded
    stands: bool = True


@dataclass
class Cashbook:
    """What deciding some payments needs. Later payments of a batch see the earlier ones."""

    issued_on: dict[str, date] = field(default_factory=dict)
    editions: dict[str, list[Known]] = field(default_factory=dict)
    reversed_by: dict[str, str] = field(default_factory=dict)

    def record(self, sent: RecordPayment, today: date) -> PaymentRecorded | InputRepeated:
        if standing := self._standing(sent.reference):
            if _says_the_same(sent, standing):
                return InputRepeated()
            raise Refusal(
                f"reference: {sent.reference} is already {_in_words(standing)}. Give each payment "
                f"its own reference, or `haulage payment withdraw` the first if it is wrong"
            )
        earlier = self.editions.get(sent.reference, ())
        if not sent.restore and any(_says_the_same(sent, each.payment) for each in earlier):
            reason = (
                "it repeats a payment that was taken back; to count it, import it with --restore"
            )
            return InputRepeated(reason=reason, fate="superseded")
        return self._accept(sent, today)

    def withdraw(self, reference: str, note: str | None) -> PaymentWithdrawn | InputRepeated:
        last = self._last(reference)
        if not last.stands:
            return InputRepeated(reason=f"{reference} was already withdrawn")
        if reversal := self.reversed_by.get(reference):
            raise Refusal(f"{reversal} reverses {reference}, so withdraw {reversal} first")
        return PaymentWithdrawn(reference=reference, edition=last.payment.edition, note=note)

    def restore(
        self, reference: str, today: date, note: str | None
    ) -> PaymentRecorded | InputRepeated:
        last = self._last(reference)
        if last.stands:
            return InputRepeated(reason=f"{reference} is in effect")
        said = last.payment.model_dump(include=set(RecordPayment.model_fields))
        sent = RecordPayment(**said)
        return self._accept(sent, today, note)

    def _accept(self, sent: RecordPayment, today: date, note: str | None = None) -> PaymentRecorded:
        day = sent.day or today
        if day > today + ONE_DAY:
            raise Refusal(f"date: {day} has not come yet, and only money received is recorded")
        if not sent.amount_cents and not sent.transaction_id:
            raise Refusal("amount: a payment cannot be $0.00")
        value_day = self._reversed_day(sent, sent.reverses, day) if sent.reverses else None
        editions = self.editions.setdefault(sent.reference, [])
        payment = PaymentRecorded(
            reference=sent.reference,
            edition=len(editions) + 1,
            invoice=sent.invoice,
            day=day,
            amount_cents=sent.amount_cents,
            transaction_id=sent.transaction_id,
            reverses=sent.reverses,
            value_day=value_day,
            unmatched=sent.invoice not in self.issued_on,
            warning=self._warning(sent, day),
            note=note,
        )
        editions.append(Known(payment))
        if sent.reverses:
            self.reversed_by[sent.reverses] = sent.reference
        return payment

    def _reversed_day(self, sent: RecordPayment, reference: str, day: date) -> date:
        if (original := self._standing(reference)) is None:
            raise Refusal(f"reverses: no payment in effect has the reference {reference}")
        if other := self.reversed_by.get(reference):
            raise Refusal(f"reverses: {other} has already reversed {reference}")
        is_opposite = (sent.invoice, -sent.amount_cents) == (
            original.invoice,
            original.amount_cents,
        )
        if not is_opposite or day < original.day:
            raise Refusal(
                f"reverses: {reference} is {_in_words(original)}, so its reversal is "
                f"{dollars(-original.amount_cents)} for that invoice, on that day or later"
            )
        return original.value_day or original.day

    def _warning(self, sent: RecordPayment, day: date) -> str | None:
        if (issued_on := self.issued_on.get(sent.invoice)) is None:
            return (
                f"there is no invoice {sent.invoice}, so the payment is kept unmatched until there "
                "is. If the number is wrong, `haulage payment withdraw` it and send it again"
            )
        if day < issued_on:
            return f"it is dated {day}, before {sent.invoice} was issued on {issued_on}"
        return (
            None if sent.day else f"it has no date, so it counts from {day}, when it was received"
        )

    def _standing(self, reference: str) -> PaymentRecorded | None:
        editions = self.editions.get(reference)
        return editions[-1].payment if editions and editions[-1].stands else None

    def _last(self, reference: str) -> Known:
        if editions := self.editions.get(reference):
            return editions[-1]
        raise Refusal(f"no payment has the reference {reference}. `haulage payment list` has them")


def _says_the_same(sent: RecordPayment, known: PaymentRecorded) -> bool:
    said = sent.invoice, sent.day or known.day, sent.amount_cents, sent.reverses
    return said == (known.invoice, known.day, known.amount_cents, known.reverses)


def _in_words(payment: PaymentRecorded) -> str:
    return f"{dollars(payment.amount_cents)} for {payment.invoice} on {payment.day}"
