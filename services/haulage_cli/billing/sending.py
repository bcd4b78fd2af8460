"""Sends an import or an undo, and says how far it got if it is stopped."""

from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress

from haulage_cli.client import Client, Forbidden
from haulage_cli.terminal.output import CannotRun, say
from haulage_cli.terminal.progress import progress
from haulage_cli.terminal.wording import counted
from haulage_contracts.api.import_report import ImportReport
from haulage_contracts.api.outcomes import SubmissionOutcome
from haulage_contracts.envelope import Envelope, Message
from haulage_files.imports.sending import Sending


def send(client: Client, sending: Sending) -> ImportReport:
    """Returns once the rows are billed."""
    client.submit(sending.opening())
    all_sent = False
    try:
        _send_rows(client, sending)
        all_sent = True
        client.catch_up("Billing")
        query = {"source": sending.source, "outcome": "rejected"}
        outcomes = client.items(f"/{sending.service}/outcomes", SubmissionOutcome, **query)
        sending.mark_rejected(outcomes)
    except (KeyboardInterrupt, CannotRun) as stop:
        _say_how_far(sending, all_sent)
        if isinstance(stop, KeyboardInterrupt | Forbidden):  # Otherwise nothing would answer.
            with suppress(CannotRun):
                for request in sending.closing("finished" if all_sent else "interrupted"):
                    client.submit(request)
        raise
    for request in sending.closing("finished"):
        client.submit(request)
    client.catch_up("Billing")
    return client.get(f"/imports/{sending.id}", ImportReport)


def _send_rows(client: Client, sending: Sending) -> None:
    """Sends one batch while the next is being read. Ctrl-C lets the batch in flight finish."""

    def submit(batch: list[Envelope[Message]]) -> None:
        client.submit(batch)
        sending.mark_sent(batch)

    in_flight: Future[None] | None = None
    with ThreadPoolExecutor(1) as sender, progress("Sending") as tell:
        for batch in sending.batches():
            if in_flight:
                in_flight.result()
            in_flight = sender.submit(submit, batch)
            tell(sending.sent, len(sending))
        if in_flight:
            in_flight.result()


def _say_how_far(sending: Sending, all_sent: bool) -> None:
    if all_sent:
        say(f"Stopped waiting. All {counted(sending.sent, 'row')} sent will still be billed.")
    elif sending.sent:
        say(
            f"Stopped after sending {sending.sent:,} of {counted(len(sending), 'row')}, up to "
            f"{sending.place(sending.last_line)}. They will be billed. Run it again for the rest."
        )
    else:
        say("Stopped before any row was known to be sent.")
    id = sending.id
    say(f"`haulage imports {id}` shows what came of it, and `haulage undo {id}` takes it back.")
