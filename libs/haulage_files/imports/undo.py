"""Takes an import back. An undo is an import itself, so it is listed among them."""

from collections.abc import Iterable, Iterator

from haulage_contracts.api.imports import ImportSummary, Undoing
from haulage_contracts.envelope import Envelope, Message, enclose
from haulage_contracts.heating_values import UndoHeatingValues
from haulage_contracts.imports import DescribeImport, UndoAccountImport
from haulage_files.imports.kinds import ACCOUNT_UNDO, HEATING_UNDO, KINDS, service_of
from haulage_files.imports.sending import Sending


class Undo(Sending):
    def __init__(
        self, undone: ImportSummary, accounts: Iterable[Undoing], note: str | None = None
    ) -> None:
        super().__init__("metering")
        self._undone, self._accounts, self._note = undone, list(accounts), note
        self.records = sum(len(each.records) for each in self._accounts)
        self.has_shippers = any(each.is_shipper for each in self._accounts)

    def __len__(self) -> int:
        return len(self._accounts)

    @property
    def why_empty(self) -> str:
        """Why there is nothing to undo, for when there is not."""
        if self._undone.kind == "indices":
            return "Indices are not withdrawn. Import the right figures, which replace these."
        if self._undone.undone_by:
            return f"It has already been undone, by {self._undone.undone_by}."
        return "It made no record that has not been withdrawn."

    def envelopes(self) -> Iterator[Envelope[Message]]:
        for line, each in enumerate(self._accounts, start=1):
            yield enclose(each.command(self._note), self.source, str(line))

    def place(self, line: int) -> str:
        return self._accounts[line - 1].account or "the forecast volumes"

    def _description(self) -> DescribeImport:
        return DescribeImport(
            import_id=self.id, kind="undo", rows=len(self), undoes=self._undone.id, note=self._note
        )


class AccountUndo(Sending):
    """Takes back an import that billing or tariffs decided. That service finds what it recorded."""

    def __init__(self, undone: ImportSummary, note: str | None = None) -> None:
        """`undone` must have billing's counts, as the gateway's `/imports` gives them."""
        super().__init__(service_of(undone.kind))
        self._kind = ACCOUNT_UNDO if self.service == "billing" else HEATING_UNDO
        self._undone, self._note = undone, note
        kept = undone.counts.accepted + undone.counts.held
        self.records = 0 if undone.undone_by or undone.kind == self._kind else kept

    def __len__(self) -> int:
        return 1

    @property
    def why_empty(self) -> str:
        """Why there is nothing to undo, for when there is not."""
        if self._undone.kind == self._kind:
            return "To put those rows back, import their file again and ask to restore them."
        if self._undone.undone_by:
            return f"It has already been undone, by {self._undone.undone_by}."
        return "None of its rows was recorded."

    @property
    def effect(self) -> str:
        """What taking the rows back means for invoices."""
        if self._undone.kind == "charges":
            return "Each charge is reversed. If it was invoiced, the next invoice cancels it."
        if (kind := self._undone.kind) == "heating-values":
            return "The reads that used those values are converted again without them, or wait."
        what = KINDS[kind].label.lower() if kind in KINDS else "rows"
        return f"Its {what} no longer count. No invoice that has been issued changes."

    def envelopes(self) -> Iterator[Envelope[Message]]:
        undo = UndoAccountImport if self.service == "billing" else UndoHeatingValues
        yield enclose(undo(import_id=self._undone.id, note=self._note), self.source, "1")

    def place(self, line: int) -> str:
        return f"import {self._undone.id}"

    def _description(self) -> DescribeImport:
        # Billing may refuse, and then the import must not be listed as undone.
        is_done = self.sent and not self.rejected
        return DescribeImport(
            import_id=self.id,
            kind=self._kind,
            file=None if is_done else f"An attempt to undo {self._undone.id}",
            rows=1,
            undoes=self._undone.id if is_done else None,
            note=self._note,
        )
