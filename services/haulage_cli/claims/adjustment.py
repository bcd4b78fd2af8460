"""`haulage adjustment`: each tariff year's adjustment, and the arrangements that have them."""

from decimal import Decimal
from typing import Annotated

import typer

from haulage_cli.claims.arrangement import add_arrangement, list_arrangements
from haulage_cli.claims.decisions import parse_dollars
from haulage_cli.client import Client, connect
from haulage_cli.terminal.options import AsAtOption
from haulage_cli.terminal.output import (
    CannotRun,
    Column,
    Format,
    FormatOption,
    say,
    show_json,
    show_rows,
)
from haulage_cli.variation.output import show_figures
from haulage_contracts.api.passthrough import Adjustment
from haulage_contracts.api.variations import NoticeSummary
from haulage_contracts.exact import to_places
from haulage_contracts.indices import AdjustmentFixed, FixAdjustment

app = typer.Typer(help="Fix a tariff year's adjustment from the indices and determined claims.")

ArrangementArgument = Annotated[str, typer.Argument(help="Such as jgn-2010.")]
YearArgument = Annotated[str, typer.Argument(help="The tariff year whose prices are being set.")]


@app.command()
def fix(
    arrangement: ArrangementArgument,
    year: YearArgument,
    revenue: Annotated[
        Decimal | None,
        typer.Option(
            parser=parse_dollars,
            metavar="DOLLARS",
            help="R: last year's prices times the quantities of year t-2. It gives the caps.",
        ),
    ] = None,
    revise: Annotated[bool, typer.Option("--revise", help="Replace the fixed one.")] = False,
    with_claims: Annotated[
        bool, typer.Option("--with-claims", help="Let a revision take in claims decided since.")
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show it, and fix nothing.")] = False,
    format: FormatOption = Format.table,
) -> None:
    """Fix a year's inputs, and mark the claims that it takes in as recovered."""
    client = connect()
    asked = FixAdjustment(
        arrangement=arrangement,
        year=year,
        current_revenue=revenue,
        revise=revise,
        with_claims=with_claims,
    )
    _check_prices(client, asked)
    path = f"/passthrough/adjustments/{asked.arrangement}/{asked.year}"
    if dry_run:
        query = {"current_revenue": revenue, "with_claims": with_claims}
        _show(client.get(f"{path}/preview", AdjustmentFixed, **query), format)
        say("This was a dry run. Nothing was changed.")
        return
    if client.command(asked).outcome == "duplicate":
        say("It was already fixed, with the same figures.")
    _show(client.get(path, Adjustment).adjustment, format)


@app.command("list")
def list_adjustments(as_at: AsAtOption = None, format: FormatOption = Format.table) -> None:
    """List the years that are fixed."""
    rows = (
        dict(each)
        | {"arrangement": each.adjustment.arrangement, "year": each.adjustment.year}
        | {"claims": sorted({claim.claim for claim in each.adjustment.claims})}
        | _caps(each.adjustment)
        for each in connect().items("/passthrough/adjustments", Adjustment, as_at=as_at)
    )
    names = ("arrangement", "year", "revision", "cap", "side_cap", "claims", "recorded_at", "by")
    show_rows(rows, [*map(Column, names)], format, empty="No adjustment is fixed.")


@app.command()
def show(
    arrangement: ArrangementArgument,
    year: YearArgument,
    as_at: AsAtOption = None,
    format: FormatOption = Format.table,
) -> None:
    """Show a year's inputs and their sources, the claims that it recovers, and its workings."""
    path = f"/passthrough/adjustments/{arrangement}/{year.replace('/', '-')}"
    _show(connect().get(path, Adjustment, as_at=as_at).adjustment, format)


app.command("arrangements")(list_arrangements)
app.command()(add_arrangement)


def _check_prices(client: Client, asked: FixAdjustment) -> None:
    """Refuses to add claims to a year whose prices are approved: they would not be recovered."""
    for each in client.items("/tariffs/notices", NoticeSummary, arrangement=asked.arrangement):
        if each.year == asked.year and each.status in ("approved", "deemed"):
            approved = f"The prices of the notice {each.notice} are approved for {asked.year}"
            if asked.with_claims:
                raise CannotRun(f"{approved}, so its claims cannot change: drop --with-claims.")
            say(f"{approved}. This does not change them, or any bill.")
    if asked.revise and not asked.with_claims:
        say("A revision changes no approved price, and keeps the claims that the year took in.")


def _caps(fixed: AdjustmentFixed) -> dict[str, Decimal | None]:
    figures = {each.name: each.value for each in fixed.factors.figures} if fixed.factors else {}
    return {n: to_places(figures[n], 6) if n in figures else None for n in ("cap", "side_cap")}


def _show(fixed: AdjustmentFixed, format: Format) -> None:
    for left in fixed.left_out:
        say(f"${left.amount:,} of the claim {left.claim} is left out: {left.reason}.")
    if format == Format.json:
        show_json(_caps(fixed) | fixed.model_dump(mode="json", exclude_none=True))
        return
    title = f"{fixed.arrangement}, {fixed.year}"
    if format == Format.table or not (fixed.factors and fixed.factors.figures):
        columns = [Column("input"), Column("value", numeric=True), Column("detail", "From")]
        rows = (dict(each) | {"value": _input(fixed, each.input)} for each in fixed.sources)
        show_rows(rows, columns, format, title=title)
    if format == Format.table and fixed.claims:
        amounts = [Column(key, numeric=True) for key in ("amount", "with_time_value")]
        show_rows(map(dict, fixed.claims), [Column("claim"), Column("year"), *amounts], format)
    figures = fixed.factors.figures if fixed.factors else ()
    if shown := [each for each in figures if each.formula or format == Format.csv]:
        show_figures(shown, format, "Workings")
    if fixed.awaiting:
        say(f"The caps also need these, which rest on prices: {', '.join(fixed.awaiting)}.")


def _input(fixed: AdjustmentFixed, label: str) -> Decimal:
    name, _, year = label.partition(" ")
    value = getattr(fixed.inputs.years[year] if year else fixed.inputs, name)
    return to_places(value, 2 if (value * 100).denominator == 1 else 6)
