"""Shows what a change of a version's status would rebill, and asks whether to go ahead."""

from decimal import Decimal

import typer

from haulage_cli.billing.preview import show_changes, show_largest
from haulage_cli.client import Client
from haulage_cli.terminal.output import Column, Format, say, show_rows
from haulage_cli.terminal.wording import confirm_current, counted, show_facts
from haulage_contracts.api.version_impact import VersionChange, VersionImpact


def ask_first(client: Client, change: VersionChange, dry_run: bool, yes: bool) -> None:
    """Returns once the change may be sent. A dry run ends here."""

    def work_out() -> VersionImpact:
        client.catch_up()
        return client.work("Working out the impact", "/billing/impact", VersionImpact, change)

    _show(found := work_out())
    if dry_run:
        say("This was a dry run. Nothing was changed.")
        raise typer.Exit
    if found.by_retailer:
        confirm_current("Go ahead and rebill?", yes, found, work_out, _show)


def _show(found: VersionImpact) -> None:
    if not found.by_retailer:
        show_facts({"": "No amount would change."})
        return
    show_changes(found)
    show_largest(found)
    withheld, released = found.withheld, found.released
    more, less = counted(found.sites_paying_more, "site"), found.sites_paying_less
    lines = [f"{more} would pay more and {less:,} less."]
    for each in found.class_changes:
        lines.append(f"{counted(each.sites, 'site')} would move from {each.old} to {each.new}.")
    if released.sites:
        lines.append(
            f"Held usage at {counted(released.sites, 'site')} would be billed, "
            f"at ${Decimal(released.replayed):,}."
        )
    if withheld.sites:
        lines.append(
            f"${Decimal(withheld.billed):,} at {counted(withheld.sites, 'site')} would be "
            "reversed and held."
        )
    show_facts({"": "\n".join(lines)})
    if withheld.sites:
        figures = [Column("sites", numeric=True), Column("billed", numeric=True)]
        tables = {"Retailer": found.withheld_by_retailer, "Reason": found.withheld_by_reason}
        for heading, rows in tables.items():
            show_rows(map(dict, rows), [Column("name", heading), *figures], Format.table)
