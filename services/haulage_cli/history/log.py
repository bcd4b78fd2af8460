"""`haulage log`: back up, restore and browse the log."""

import asyncio
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from haulage_cli.client import connect
from haulage_cli.terminal.options import home
from haulage_cli.terminal.output import CannotRun, Column, Format, FormatOption, say, show_rows
from haulage_cli.terminal.progress import progress
from haulage_contracts.api.proof import LogRecord

if TYPE_CHECKING:
    from haulage_contracts.cluster import Cluster

app = typer.Typer(help="Back up, restore and browse the log.")

_SHOWN_CHARACTERS = 90


@app.command()
def export(folder: Annotated[Path, typer.Argument(help="A new or empty folder.")]) -> None:
    """Write the whole log to files. The services may go on working meanwhile."""
    from haulage_runtime.backup.export import export_log

    if not os.environ.get("HAULAGE_KAFKA") and not home().is_dir():
        raise CannotRun(f"There is no home at {home()}, and HAULAGE_KAFKA is not set.")
    with _explained(), _cluster() as cluster, progress("Exporting") as tell:
        manifest = asyncio.run(export_log(cluster, folder.resolve(), tell))
    records = sum(file.records for files in manifest.topics.values() for file in files)
    say(f"Exported {records:,} records of {len(manifest.topics)} topics to {folder}.")


@app.command("import")
def import_(folder: Annotated[Path, typer.Argument(help="An export.")]) -> None:
    """Restore an export into a new home, or an empty cluster, before any service has started."""
    from haulage_runtime.backup.restore import Export, import_log

    copies = int(os.environ.get("HAULAGE_REPLICATION_FACTOR") or -1)
    with _explained():
        with progress("Checking the files") as tell:
            checked = Export(folder, tell)
        with _cluster() as cluster, progress("Importing") as tell:
            asyncio.run(import_log(cluster, checked, tell, copies))
    say(f"Imported {sum(checked.counts.values()):,} records. The services rebuild when started.")


@app.command()
def show(
    topic: Annotated[str | None, typer.Argument(help="Leave it out to list the topics.")] = None,
    partition: Annotated[int | None, typer.Option(min=0, help="All, unless given.")] = None,
    offset: Annotated[int, typer.Option(min=0, help="Where to start.")] = 0,
    key: Annotated[str | None, typer.Option("--key", "--mirn", help="Only this key.")] = None,
    limit: Annotated[int, typer.Option(min=1, help="At most this many.")] = 20,
    format: FormatOption = Format.table,
) -> None:
    """Show a topic's records. CSV and JSON have each message in full."""
    from haulage_contracts.topics import SERVICES, TOPICS

    topics = {each.name: each for each in TOPICS if each.service in SERVICES}
    if topic is None:
        rows = ({"topic": name, "holds": each.description} for name, each in topics.items())
        show_rows(rows, [Column("topic"), Column("holds")], format)
        return
    if topic not in topics:
        raise CannotRun(f"There is no topic {topic}. The topics are {', '.join(topics)}.")
    query = {"partition": partition, "offset": offset, "key": key, "limit": min(limit, 1000)}
    found = connect().items(f"/{topics[topic].service}/log/{topic}", LogRecord, **query)
    columns = [Column("partition", numeric=True), Column("offset", numeric=True)]
    columns += map(Column, ("written_at", "key", "type", "message"))
    show_rows((_row(each, format) for each in islice(found, limit)), columns, format)


def _row(record: LogRecord, format: Format) -> dict[str, object]:
    try:
        message = json.loads(record.message, parse_float=str, parse_constant=str)
        kind, data = str(message["type"]), json.dumps(message["data"], ensure_ascii=False)
    except (ValueError, LookupError, TypeError, RecursionError):
        message, kind, data = record.message, "", record.message
    if format == Format.table:
        message = data[:_SHOWN_CHARACTERS] + "…" * (len(data) > _SHOWN_CHARACTERS)
    return {
        **dict(record),
        "type": kind,
        "message": record.message if format == Format.csv else message,
    }


@contextmanager
def _cluster() -> Iterator["Cluster"]:
    """Gives the user's Kafka, or else the home's. It starts the home's for the time if need be."""
    from haulage_contracts.cluster import Cluster
    from haulage_local.stack import Stack, running, stop

    if os.environ.get("HAULAGE_KAFKA"):
        yield Cluster()
    elif os.environ.get("HAULAGE_URL"):
        raise CannotRun("A backup goes straight to Kafka, not through the API: set HAULAGE_KAFKA.")
    elif found := running(home()):
        yield Cluster(kafka=found.kafka)
    else:
        stack = Stack(home(), [])
        with progress("Downloading Apache Kafka") as tell:
            started = stack.start(lambda news: None, tell, detach=False)
        try:
            yield Cluster(kafka=started.kafka)
        finally:
            stop(home())
            stack.wait()


@contextmanager
def _explained() -> Iterator[None]:
    from aiokafka.errors import KafkaError

    from haulage_runtime.backup.files import BackupError
    from haulage_runtime.faults import LogFault

    try:
        yield
    except (BackupError, LogFault, KafkaError) as error:
        raise CannotRun(str(error)) from None
    except TimeoutError:
        raise CannotRun("Kafka did not answer in time.") from None
