"""Sends Haulage's own estimates as an import, so that it is listed and can be undone."""

from collections.abc import Iterator, Sequence

from haulage_contracts.api.estimates import Estimate
from haulage_contracts.envelope import Envelope, Message, enclose
from haulage_contracts.imports import DescribeImport
from haulage_files.imports.sending import Sending


class Estimating(Sending):
    def __init__(self, estimates: Sequence[Estimate], note: str | None = None) -> None:
        super().__init__("metering")
        self._estimates, self._note = estimates, note

    def __len__(self) -> int:
        return len(self._estimates)

    def envelopes(self) -> Iterator[Envelope[Message]]:
        for line, each in enumerate(self._estimates, start=1):
            yield enclose(each.as_read(), self.source, str(line))

    def place(self, line: int) -> str:
        each = self._estimates[line - 1]
        return f"{each.mirn}, {each.first_day} to {each.last_day}"

    def _description(self) -> DescribeImport:
        file = f"Estimates up to {max(each.last_day for each in self._estimates)}"
        return DescribeImport(
            import_id=self.id, kind="estimates", file=file, rows=len(self), note=self._note
        )
