"""`haulage up`, `down` and `status`."""

from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Annotated

import typer

from haulage_cli.client import Client, connect
from haulage_cli.terminal.options import home
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_rows
from haulage_cli.terminal.progress import progress
from haulage_contracts.api.status import SystemStatus
from haulage_local.stack import Running, Stack, running, stop


def up(
    detach: Annotated[
        bool, typer.Option("--detach", "-d", help="Return once it is ready, and leave it running.")
    ] = False,
) -> None:
    """Start Kafka, PostgreSQL and the services on this machine."""
    if found := running(home()):
        say(f"Haulage is already running in {home()}.")
        print(Client(found.url, found.token).sign_in_link)
        return
    stack, started = start(home(), detach=detach)
    say(f"Haulage is ready, until {'`haulage down`' if detach else 'Ctrl-C'}. Its console is at:")
    print(Client(started.url, started.token).sign_in_link, flush=True)
    with suppress(KeyboardInterrupt):
        stack.wait()


def start(
    folder: Path, environment: Mapping[str, str] | None = None, *, detach: bool
) -> tuple[Stack, Running]:
    from haulage_cli.schedules.commands import install_bundled
    from haulage_contracts.services import PROCESSES

    stack = Stack(folder, list(PROCESSES), environment)
    with ExitStack() as download:
        tell = download.enter_context(progress("Downloading Apache Kafka"))

        def report(news: str) -> None:
            download.close()
            if " is ready on " not in news:  # The link that follows is the one address needed.
                say(news)

        started = stack.start(report, tell, detach=detach)
    try:
        install_bundled(Client(started.url, started.token))
    except BaseException:
        stop(folder)
        raise
    return stack, started


def down() -> None:
    """Stop the local stack. Its data is kept."""
    say("Haulage has stopped." if stop(home()) else f"Haulage was not running in {home()}.")


def status(format: FormatOption = Format.table) -> None:
    """Each service's health and lag. Exits with 1 if any is not ready."""
    services = connect().get("/status", SystemStatus).services
    rows = [
        {
            "service": each.service,
            "ready": each.ready,
            "events": sum(partition.sequence for partition in each.partitions),
            "lag": each.lag,
            "rebilling": any(partition.busy for partition in each.partitions) or None,
            "problems": each.problems or None,
            "warnings": each.warnings or None,
        }
        for each in services
    ]
    columns = [Column("service"), Column("ready"), Column("events", numeric=True)]
    columns += [Column("lag", numeric=True), Column("rebilling", optional=True)]
    columns += [Column("problems", optional=True), Column("warnings", optional=True)]
    show_rows(rows, columns, format)
    if not all(each.ready for each in services):
        raise typer.Exit(1)
