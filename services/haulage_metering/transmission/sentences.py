"""Says what a shipper's record was, in plain words."""

from haulage_contracts.amendments import RestoreShipperRecord, WithdrawShipperRecords
from haulage_contracts.envelope import Message
from haulage_contracts.flows import (
    AssignmentSubmitted,
    FlowSubmitted,
    InjectionVolumeSubmitted,
    InterestSubmitted,
)
from haulage_contracts.values import gigajoules

_LISTED = 10


def in_brief(sent: Message) -> str:
    """Enough to tell it from the other records of the same thing."""
    match sent:
        case FlowSubmitted():
            return f"the {sent.settlement} of {gigajoules(sent.energy_mj)} GJ"
        case AssignmentSubmitted():
            return f"the notice of {gigajoules(sent.energy_mj)} GJ"
        case InjectionVolumeSubmitted():
            return f"the volume of {gigajoules(sent.volume.energy_mj)} GJ"
        case InterestSubmitted():
            return f"the interest on {sent.reference}"
    raise TypeError(f"{sent.TYPE} is not a shipper's submission")


def describe(sent: Message) -> str:
    match sent:
        case FlowSubmitted():
            tariff = f" under Tariff {sent.tariff}" if sent.tariff else ""
            what = f"{sent.settlement.capitalize()} {sent.direction}"
            where = f"{sent.mirn or sent.zone}{tariff} on {sent.gas_day}"
            return f"{what} of {gigajoules(sent.energy_mj)} GJ at {where}."
        case AssignmentSubmitted():
            gas = f"{gigajoules(sent.energy_mj)} GJ at {sent.zone} on {sent.gas_day}"
            return f"Assignment of {gas} to {sent.assignee}, received on {sent.received_on}."
        case InjectionVolumeSubmitted():
            volume = sent.volume
            matched = f", matched to {volume.matched_zone}" if volume.matched_zone else ""
            gas = f"{gigajoules(volume.energy_mj)} GJ at {volume.zone}{matched}"
            return f"Injection volume of {gas}, for {sent.year} from month {volume.first_month}."
        case InterestSubmitted():
            basis = sent.basis
            days = f"due on {basis.due_on} and settled on {basis.settled_on}"
            return f"Interest on {sent.reference}: ${basis.amount:f}, {days}."
        case WithdrawShipperRecords(records=numbers):
            more = f" and {len(numbers) - _LISTED:,} more" if numbers[_LISTED:] else ""
            listed = ", ".join(map(str, numbers[:_LISTED])) + more
            return f"Record{'s' * (len(numbers) > 1)} {listed} withdrawn{_noted(sent.note)}"
        case RestoreShipperRecord():
            return f"Record {sent.record} restored{_noted(sent.note)}"
    raise TypeError(f"{sent.TYPE} is not a shipper's record")


def _noted(note: str | None) -> str:
    return f": {note}" if note else "."
