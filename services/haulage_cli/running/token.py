"""`haulage token`: who may use this Haulage, and as what."""

from typing import Annotated

import typer

from haulage_cli.client import Conflict, NotFound, connect
from haulage_cli.terminal.output import Column, Format, FormatOption, say, show_rows
from haulage_contracts.api.access import NewToken, TokenSummary
from haulage_contracts.tokens import Grant, RevokeToken, Role

app = typer.Typer(help="Make, list and revoke tokens, and get a link to the console.")

NameArgument = Annotated[
    str, typer.Argument(help="The person or system that holds it: letters, digits and . _ @ -")
]


@app.command()
def create(
    name: NameArgument,
    role: Annotated[Role, typer.Option(help="What the holder may do.")],
    retailer: Annotated[
        str | None, typer.Option(help="For the role retailer: the code whose charges it sees.")
    ] = None,
) -> None:
    """Make a token and print it. Only its hash is kept, so it cannot be shown again."""
    grant = Grant(name=name, role=role, retailer=retailer)
    try:
        made = connect().post("/console/tokens", NewToken, grant)
    except Conflict as refusal:
        say(f"Refused: {refusal}")
        raise typer.Exit(1) from None
    say(f"Made a token for {made.name}, as {made.role}. It will not be shown again.")
    print(made.token)


@app.command("list")
def list_tokens(format: FormatOption = Format.table) -> None:
    """Every token's name and role, with those that have been revoked."""
    rows = (dict(each) for each in connect().items("/console/tokens", TokenSummary))
    columns = [Column("name"), Column("role"), Column("retailer", optional=True)]
    columns += [Column("created_at"), Column("created_by"), Column("revoked_at", optional=True)]
    show_rows(rows, columns, format, empty="There is no token but the admin token.")


@app.command()
def revoke(name: NameArgument) -> None:
    """Stop a token at once. The name can then be given a new one, with the same role."""
    name = RevokeToken(name=name).name
    try:
        connect().delete(f"/console/tokens/{name}")
    except NotFound as refusal:
        say(f"Refused: {refusal}")
        raise typer.Exit(1) from None
    say(f"The token of {name} is revoked.")


@app.command()
def link() -> None:
    """Print a link that signs in to the console with the token in use. Keep it secret."""
    print(connect().sign_in_link)
