"""The list of commands, and the options that all of them share."""

import os
import sys
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

# A command's module is imported only when it is used, so that each starts quickly.
COMMANDS = {
    "Running": {
        "demo": "demo.story:demo",
        "up": "running.stack:up",
        "down": "running.stack:down",
        "status": "running.stack:status",
        "serve": "running.serve:serve",
        "token": "running.token:app",
    },
    "Billing": {
        "import": "billing.imports:import_file",
        "bills": "billing.bills:bills",
        "explain": "billing.bills:explain",
        "held": "billing.held:held",
        "release": "billing.held:release",
        "refuse": "billing.held:refuse",
        "heating-values": "billing.heating_values:heating_values",
        "review-classes": "billing.class_review:review_classes",
        "gaps": "billing.held:gaps",
        "estimate": "billing.estimate:estimate",
        "outcomes": "billing.held:outcomes",
        "invoice": "billing.invoice:app",
        "dispute": "billing.dispute:app",
        "party": "billing.parties:app",
        "charge": "billing.manual_charges:app",
    },
    "Money owed": {
        "statement": "receivables.statement:statement",
        "receivables": "receivables.statement:receivables",
        "payment": "receivables.payments:app",
        "interest": "receivables.interest:app",
        "exposure": "receivables.statement:exposure",
        "accrual": "receivables.accrual:accrual",
        "journal": "receivables.journal:journal",
        "journal-accounts": "receivables.journal:journal_accounts",
        "revenue": "receivables.journal:revenue",
    },
    "Mending mistakes": {
        "imports": "billing.past_imports:imports",
        "undo": "billing.past_imports:undo",
        "withdraw": "billing.records:withdraw",
        "restore": "billing.records:restore",
    },
    "Prices": {
        "schedule": "schedules.commands:app",
        "variation": "variation.commands:app",
        "deadlines": "variation.deadlines:deadlines",
        "arrangement": "claims.arrangement:app",
        "claim": "claims.commands:app",
        "indices": "claims.indices:app",
        "adjustment": "claims.indices:adjustment_app",
    },
    "History": {
        "history": "history.account:history",
        "replay": "history.replay:replay",
        "verify": "history.proof:verify",
        "reassess": "history.reassess:reassess",
        "rebuild": "history.proof:rebuild",
        "log": "history.log:app",
    },
    "With no stack running": {
        "quote": "billing.quote:quote",
        "classify": "billing.classify:classify",
        "check-bill": "billing.check_bill:check_bill",
        "transmission": "transmission.commands:app",
        "carry-over": "variation.carry_over:carry_over",
    },
}
_PANEL_OF = {name: panel for panel, commands in COMMANDS.items() for name in commands}
_PIPE_CLOSED = 141  # As a shell reports SIGPIPE.


class Commands(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return list(_PANEL_OF)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if (panel := _PANEL_OF.get(cmd_name)) is None:
            return None
        module, _, name = COMMANDS[panel][cmd_name].partition(":")
        found = getattr(import_module(f"haulage_cli.{module}"), name)
        holder = typer.Typer(add_completion=False)
        if isinstance(found, typer.Typer):
            holder.add_typer(found, name=cmd_name, rich_help_panel=panel, no_args_is_help=True)
        else:
            holder.command(cmd_name, rich_help_panel=panel)(found)
        return typer.main.get_group(holder).commands[cmd_name]

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        """Suggests from all the commands. Typer would use only those that are already imported."""
        if args[0] not in _PANEL_OF and (near := get_close_matches(args[0], _PANEL_OF, 1)):
            ctx.fail(f"No such command {args[0]!r}. Did you mean {near[0]!r}?")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        try:
            super().invoke(ctx)
            sys.stdout.flush()
        except BrokenPipeError:
            # Typer would exit with 1, which here means that something was refused.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise typer.Exit(_PIPE_CLOSED) from None


app = typer.Typer(cls=Commands, no_args_is_help=True, add_completion=False)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"haulage {version('haulage')}")
        raise typer.Exit


@app.callback()
def options(
    home: Annotated[
        Path | None,
        typer.Option(
            envvar="HAULAGE_HOME", help="The local stack's data.", show_default="./.haulage"
        ),
    ] = None,
    url: Annotated[
        str | None,
        typer.Option(
            envvar="HAULAGE_URL", help="A remote Haulage. Put its token in HAULAGE_TOKEN."
        ),
    ] = None,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Bill the use of a gas network, and prove every cent. Try `haulage demo`."""
    if home:
        os.environ["HAULAGE_HOME"] = str(home)
    if url:
        os.environ["HAULAGE_URL"] = url
