"""`haulage reassess`: brings the ledger into line with today's rules."""

from functools import partial

import typer

from haulage_cli.billing.preview import show_impact, show_largest
from haulage_cli.client import connect
from haulage_cli.terminal.options import AccountOption, DryRunOption, NoteOption, YesOption
from haulage_cli.terminal.output import Format, FormatOption, say
from haulage_cli.terminal.wording import confirm_current, counted
from haulage_contracts.api.reassessment import Reassessment


def reassess(
    account: AccountOption = None,
    note: NoteOption = None,
    dry_run: DryRunOption = False,
    yes: YesOption = False,
    format: FormatOption = Format.table,
) -> None:
    """Show what today's rules would change in the ledger, and then post it."""
    client = connect()
    work_out = partial(client.work, "Reassessing", "/reassessment", Reassessment, account=account)
    found, show = work_out(), partial(_show, format=format)
    show(found)
    if not (found.points or found.shippers):
        say(f"{account or 'The ledger'} is already in line with today's rules.")
        return
    if dry_run:
        say(f"This was a dry run. Nothing was changed, and {_accounts(found)} would be reassessed.")
        return
    found = confirm_current(lambda now: f"Reassess {_accounts(now)}?", yes, found, work_out, show)
    if rejected := client.commands(found.commands(note), "Rebilling"):
        for each in rejected:
            say(f"Refused: {each.reason}")
        raise typer.Exit(1)
    say(f"Reassessed {_accounts(found)}. The next invoices carry any adjustments.")


def _show(found: Reassessment, format: Format) -> None:
    show_impact(found, format)
    if format == Format.table:
        show_largest(found)


def _accounts(found: Reassessment) -> str:
    numbers = {"delivery point": len(found.points), "shipper": len(found.shippers)}
    return " and ".join(counted(n, noun) for noun, n in numbers.items() if n) or "no account"
