"""`haulage verify` and `rebuild`."""

from typing import Annotated

import typer

from haulage_cli.client import Client, Unavailable, connect
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_rows
from haulage_contracts.api.proof import Digest, Verification
from haulage_contracts.api.status import ServiceStatus
from haulage_contracts.services import SERVICES, ServiceName

ServiceArgument = Annotated[
    ServiceName | None,
    typer.Argument(help="Every service unless one is named."),
]


def verify(service: ServiceArgument = None, format: FormatOption = Format.table) -> None:
    """Rate every charge again, and compare each projection with its log. A fault exits with 1."""
    client = connect()
    found = [
        client.work(f"Verifying {name}", f"/{name}/verify", Verification)
        for name in ([service] if service else SERVICES)
    ]
    rows = ({**dict(each), "verified": each.difference is None} for each in found)
    columns = [Column("service"), Column("events", numeric=True), Column("verified")]
    show_rows(rows, [*columns, Column("difference", optional=True)], format)
    if any(each.difference for each in found):
        raise typer.Exit(1)


def rebuild(service: ServiceArgument = None, format: FormatOption = Format.table) -> None:
    """Drop projections and fold the log again. If interrupted, the services finish it alone."""
    client = connect()
    names = [service] if service else SERVICES
    before = {name: _digest(client, name) for name in names}
    for name in names:
        client.post(f"/{name}/rebuild", ServiceStatus)
    client.catch_up("Rebuilding")
    rows = []
    for name, old in before.items():
        new = client.get(f"/{name}/digest", Digest)
        same = old.digest == new.digest if old and old.events == new.events else None
        rows.append({**dict(new), "before": old and old.digest, "after": new.digest, "match": same})
        if same is False:
            say(f"The projection of {name} was not what its log gives. It is now.")
    columns = [Column("service"), Column("events", numeric=True), Column("rows", numeric=True)]
    columns += [Column("before", "Digest before"), Column("after", "Digest after"), Column("match")]
    show_rows(rows, columns, format)


def _digest(client: Client, name: str) -> Digest | None:
    try:
        return client.get(f"/{name}/digest", Digest)
    except Unavailable:  # A broken projection is a good reason to rebuild.
        return None
