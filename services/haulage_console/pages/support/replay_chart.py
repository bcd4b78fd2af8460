"""A replay as a page shows it, with the chart of its impact on customers."""

from collections.abc import Sequence
from decimal import Decimal
from math import ceil

from haulage_console.pages.support.charts import Chart, Column, Piece, Tick, plot
from haulage_console.pages.support.progress import Step
from haulage_console.pages.support.queries import work
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Visit
from haulage_console.pages.support.wording import counted, percent
from haulage_contracts.api.replay import Band, Replay, ReplayRequest

_LEGEND = {"less": "Would pay less", "same": "The same, or nearly", "more": "Would pay more"}
_FEWEST_PLACES = 8
_MOST_LABELS = 9


async def replayed(
    visit: Visit, template: str, asked: ReplayRequest, step: Step, **values: object
) -> str:
    tell = step.begin("Pricing the usage again")
    found = await work(visit, "billing/replay", Replay, asked, tell)
    chart = impact_chart(found) if found.bands else None
    bands = [(band_name(band), band.sites) for band in found.bands]
    return fill(template, visit=visit, replay=found, chart=chart, bands=bands, **values)


def impact_chart(replay: Replay) -> Chart:
    bands, columns = replay.bands, []
    unchanged = replay.sites - replay.sites_paying_more - replay.sites_paying_less
    for place, band in enumerate(bands):
        title = f"{band_name(band)}: {counted(band.sites, 'site')}"
        piece = Piece(Decimal(band.sites), _tone(band, unchanged), title)
        columns.append(Column(place + 0.04, place + 0.96, [piece]))
    tones = {piece.tone for column in columns for piece in column.pieces if piece.value}
    spare = max(_FEWEST_PLACES - len(bands), 0) / 2
    columns.append(Column(-spare, len(bands) + spare, []))
    legend = {tone: said for tone, said in _LEGEND.items() if tone in tones}
    return plot(columns, _edges(bands), legend, least_step=Decimal(1))


def band_name(band: Band) -> str:
    if band.from_percent is None:
        return f"Below {_edge(band.to_percent)}"
    if band.to_percent is None:
        return f"{_edge(band.from_percent)} or more"
    return f"{_edge(band.from_percent)} to under {_edge(band.to_percent)}"


def _tone(band: Band, unchanged: int) -> str:
    if band.to_percent is not None and band.to_percent <= 0:
        return "less"
    # The band that begins at nought also holds every site whose bill does not move.
    return "same" if band.from_percent == 0 and 2 * unchanged >= band.sites else "more"


def _edges(bands: Sequence[Band]) -> Sequence[Tick]:
    edges = [bands[0].from_percent, *(band.to_percent for band in bands)]
    # Counted from nought where it is an edge, so that it always has its label.
    origin, every = edges.index(Decimal(0)) if 0 in edges else 0, ceil(len(edges) / _MOST_LABELS)
    return [
        Tick(place, _edge(edge))
        for place, edge in enumerate(edges)
        if edge is not None and (place - origin) % every == 0
    ]


def _edge(edge: Decimal | None) -> str:
    return percent(None if edge is None else edge.normalize())
