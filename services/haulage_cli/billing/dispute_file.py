"""The dispute notification that `haulage check-bill --disputes` writes."""

from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haulage_cli.terminal.output import CannotRun, say
from haulage_cli.terminal.save import saving
from haulage_cli.terminal.wording import counted

if TYPE_CHECKING:
    from haulage_bill_check.verdicts import Verdict
    from haulage_files.market.billing_messages import Envelope

DisputesOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Write the wrong lines as AEMO's dispute file: CSV, or aseXML if it ends in .zip.",
    ),
]
EnvelopeOption = Annotated[
    str | None,
    typer.Option(
        metavar="MARKET,FROM,TO", help="For a .zip: the market, your id and the network's."
    ),
]


class DisputeFile:
    """It is shown every verdict, and does nothing unless it was given a path."""

    def __init__(
        self, path: Path | None, envelope: str | None, inputs: Iterable[Path | None]
    ) -> None:
        from haulage_bill_check.disputes import Notification

        if path and path.exists() and any(i and i.exists() and i.samefile(path) for i in inputs):
            raise CannotRun(f"--disputes would write over {path}, which is being checked")
        if path and path.suffix.lower() in (".xml", ".xlsx"):
            raise CannotRun("--disputes writes a .csv, or a .zip of aseXML messages")
        if bool(path and path.suffix.lower() == ".zip") != bool(envelope):
            raise CannotRun("--disputes FILE.zip and --envelope MARKET,FROM,TO go together")
        self._path, self._notification = path, Notification()
        self._envelope = _parse_envelope(envelope) if envelope else None

    def add(self, verdict: "Verdict") -> "Verdict":
        return self._notification.add(verdict) if self._path else verdict

    def write(self) -> None:
        from haulage_files.market.disputes import write_csv_file, write_messages
        from haulage_files.market.payloads import DISPUTE_NOTIFICATION

        if self._path is None:
            return
        rows, unnamed = self._notification.rows, self._notification.unnamed
        with saving(self._path) as file:
            if self._envelope:
                write_messages(self._envelope, DISPUTE_NOTIFICATION, rows, file)
            else:
                write_csv_file(DISPUTE_NOTIFICATION, rows, file)
        say(f"It disputes {counted(len(rows), 'line')}. Rows that are unchecked are not disputed.")
        if unnamed:
            say(
                f"Left out, for want of an invoice number or a transaction id: "
                f"{counted(len(unnamed), 'wrong line')}, from {unnamed[0]}."
            )


def _parse_envelope(text: str) -> "Envelope":
    from haulage_files.errors import RowError
    from haulage_files.market.billing_messages import Envelope

    if len(parts := [part.strip() for part in text.split(",")]) != 3:
        raise CannotRun(f"--envelope has three parts, such as SAGAS,AGL,ENVSA, and {text} has not")
    try:
        return Envelope(parts[0].upper(), parts[1], parts[2], datetime.now(UTC))
    except RowError as error:
        raise CannotRun(f"--envelope: {error}") from None
