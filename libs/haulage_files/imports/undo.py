"""Takes an import back. An undo is an import itself, so it is listed and can be undone."""

from collections.abc import Iterable, Iterator

from haulage_contracts.api.imports import ImportSummary, Undoing
from haulage_contracts.envelope import Envelope, Message, enclose
from haulage_contracts.imports import DescribeImport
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
