"""The shippers' records that one batch, or one page of a history, has to know."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Any

from haulage_metering.transmission.amendments import Amendments
from haulage_metering.transmission.records import Record, Slot, slot_of


class Register:
    def __init__(
        self,
        records: Iterable[Record[Any]] = (),
        amendments: Amendments | None = None,
        shippers: Iterable[str] = (),
        last_number: int = 0,
    ) -> None:
        self.amendments = amendments or Amendments()
        self.shippers = set(shippers)
        """Every code that has had a record."""
        self.numbered: dict[int, Record[Any]] = {}
        self.last_number = last_number
        self._days: dict[tuple[str, date, str], dict[str, list[Record[Any]]]] = defaultdict(dict)
        for record in sorted(records, key=lambda each: each.number):
            self.file(record)

    def file(self, record: Record[Any]) -> None:
        kind, day, shipper, mirn = slot_of(record.sent)
        self._days[kind, day, shipper].setdefault(mirn, []).append(record)
        self.numbered[record.number] = record
        self.shippers.add(shipper)
        self.last_number = max(self.last_number, record.number)

    def filed(self, slot: Slot) -> list[Record[Any]]:
        """Withdrawn or not."""
        return self._days[slot[:3]].get(slot.mirn, [])

    def rivals(self, slot: Slot) -> list[Record[Any]]:
        """What could replace a record of this slot, or be replaced by it. None is withdrawn.

        A meter's flow meets those of the same meter and of whole zones. A zone's meets them all.
        """
        day = self._days[slot[:3]]
        slots = (day.get(slot.mirn, []), day.get("", [])) if slot.mirn else day.values()
        return self.amendments.applied(record for records in slots for record in records)
