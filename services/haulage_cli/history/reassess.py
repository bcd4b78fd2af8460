"""`haulage reassess`: brings the ledger into line with today's rules."""

import typer

from haulage_cli.billing.preview import show_impact, show_largest
from haulage_cli.client import connect
from haulage_cli.terminal.options import AccountOption, DryRunOption, NoteOption, YesOption
from haulage_cli.terminal.output import Format, FormatOption, say
from haulage_cli.terminal.wording import confirm, counted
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
    found = client.work("Reassessing", "/reassessment", Reassessment, account=account)
    commands = found.commands(note)
    show_impact(found, format)
    if format == Format.table:
        show_largest(found)
    if not commands:
        say(f"{account or 'The ledger'} is already in line with today's rules.")
        return
    numbers = {"delivery point": len(found.points), "shipper": len(found.shippers)}
    accounts = " and ".join(counted(count, noun) for noun, count in numbers.items() if count)
    if dry_run:
        say(f"This was a dry run. Nothing was changed, and {accounts} would be reassessed.")
        return
    confirm(f"Reassess {accounts}?", yes)
    if rejected := client.commands(commands, "Rebilling"):
        for each in rejected:
            say(f"Refused: {each.reason}")
        raise typer.Exit(1)
    say(f"Reassessed {accounts}. The next invoices carry any adjustments.")
