"""A finished replay as its summary, or as a row for each site."""

import io
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice, pairwise

import numpy as np

from haulage_billing.replay.tally import Tally
from haulage_contracts.api.replay import (
    Band,
    Compared,
    HeldUsage,
    NotRatedSites,
    Percentile,
    Replay,
)
from haulage_contracts.values import dollars
from haulage_files.exports.safe_csv import write_csv
from haulage_rating.plans.bulk import Integers
from haulage_rating.schedule.prices import half_up

PERCENTILES = (1, 5, 25, 50, 75, 95, 99)
LARGEST = 10
MOST_BANDS = 24
_BAND_WIDTHS = (1, 2, 5, 10, 25, 50, 100, 200, 500, 1000, 2500, 10_000, 100_000)
"""In hundredths of one per cent."""


def summary_of(tally: Tally) -> Replay:
    sites, billed, replayed = tally.sites.columns()
    differences = replayed - billed
    order = np.argsort(differences, kind="stable")
    changes = np.sort(_hundredths(differences[billed > 0], billed[billed > 0]))
    total = _compared("", int(billed.sum()), int(replayed.sum()))
    held_sites, _, held_cents = tally.held.columns()

    def largest(rows: Integers) -> list[Compared]:
        return [
            _compared(tally.name(int(sites[n])), int(billed[n]), int(replayed[n])) for n in rows
        ]

    def by(heading: str) -> list[Compared]:
        keys = sorted(key for key in {*tally.billed, *tally.replayed} if key[0] == heading)
        return [_compared(key[1], tally.billed[key], tally.replayed[key]) for key in keys]

    more, less = int((differences > 0).sum()), int((differences < 0).sum())
    scenario = tally.scenario
    first_day, last_day = scenario.asked.first_day, scenario.asked.last_day
    if scenario.whole_charges:
        first_day, last_day = scenario.period
    return Replay(
        versions=[scenario.schedule.version] if scenario.schedule else sorted(tally.versions),
        first_day=first_day,
        last_day=last_day,
        **total.model_dump(exclude={"name"}),
        sites=len(sites),
        sites_paying_more=more,
        sites_paying_less=less,
        by_class=by("class"),
        by_retailer=by("retailer"),
        by_component=by("component"),
        percentiles=[
            Percentile(
                percentile=rank,
                difference=dollars(int(differences[_ranked(order, rank)])),
                percent=_percent(_ranked(changes, rank)) if len(changes) else None,
            )
            for rank in (PERCENTILES if len(sites) else ())
        ],
        bands=_bands(changes),
        largest_increases=largest(order[::-1][: min(more, LARGEST)]),
        largest_decreases=largest(order[: min(less, LARGEST)]),
        unknown=[] if len(sites) else tally.unknown,
        not_rated=[_not_rated(tally, reason) for reason in sorted(tally.not_rated)],
        held=HeldUsage(sites=len(held_sites), replayed=dollars(int(held_cents.sum()))),
    )


def site_lines(tally: Tally, *, apart: bool = False) -> Iterator[str]:
    """CSV. A site has a further row for what is held, and for each reason that left some out.

    With `apart`, those rows' amounts have columns of their own, so each column adds up to a figure
    of the summary.
    """
    rows = _rows_apart(tally) if apart else _site_rows(tally)
    while page := list(islice(rows, 5000)):
        text = io.StringIO()
        write_csv(page, text, line_end="\n")
        yield text.getvalue()


def _site_rows(tally: Tally) -> Iterator[tuple[object, ...]]:
    yield "mirn", "billed", "replayed", "difference", "percent", "note"
    for site, billed, replayed in _rows(tally.sites.columns()):
        amounts = map(dollars, (billed, replayed, replayed - billed))
        yield tally.name(site), *amounts, _change(billed, replayed), ""
    for site, _, replayed in _rows(tally.held.columns()):
        yield tally.name(site), "", dollars(replayed), "", "", "held, and not yet billed"
    for reason, sites in sorted(tally.not_rated.items()):
        for site, billed, _ in _rows(sites.columns()):
            yield tally.name(site), dollars(billed), "", "", "", f"not rated: {reason}"


def _rows_apart(tally: Tally) -> Iterator[tuple[object, ...]]:
    rows = _site_rows(tally)
    yield *next(rows), "held", "not_rated"
    for site, billed, replayed, difference, percent, note in rows:
        if note:
            yield site, "", "", "", "", note, replayed, billed
        else:
            yield site, billed, replayed, difference, percent, note, "", ""


def _rows(columns: tuple[Integers, ...]) -> Iterator[tuple[int, ...]]:
    return zip(*(map(int, column) for column in columns), strict=True)


def _compared(name: str, billed: int, replayed: int) -> Compared:
    return Compared(
        name=name,
        billed=dollars(billed),
        replayed=dollars(replayed),
        difference=dollars(replayed - billed),
        percent=_change(billed, replayed),
    )


def _change(billed: int, replayed: int) -> Decimal | None:
    if billed <= 0:
        return None
    size = half_up(abs(replayed - billed) * 10_000, billed)
    return _percent(size if replayed >= billed else -size)


def _hundredths(differences: Integers, billed: Integers) -> Integers:
    return np.sign(differences) * half_up(np.abs(differences) * 10_000, billed)


def _percent(hundredths: int) -> Decimal:
    return Decimal(hundredths).scaleb(-2)


def _ranked(ordered: Integers, percentile: int) -> int:
    """The nearest rank, so that it is some site's own figure."""
    return int(ordered[-(-len(ordered) * percentile // 100) - 1])


def _bands(changes: Integers) -> list[Band]:
    """Round, even bands over all but the outer one per cent at each end."""
    if not len(changes):
        return []
    low, high = _ranked(changes, 1), _ranked(changes, 99)
    width = next((w for w in _BAND_WIDTHS if high // w - low // w < MOST_BANDS), high - low)
    edges = [step * width for step in range(low // width, high // width + 2)]
    places = [0, *np.searchsorted(changes, edges).tolist(), len(changes)]
    limits = [None, *map(_percent, edges), None]
    return [
        Band(from_percent=start, to_percent=end, sites=after - before)
        for (start, end), (before, after) in zip(pairwise(limits), pairwise(places), strict=True)
        if after > before or None not in (start, end)
    ]


def _not_rated(tally: Tally, reason: str) -> NotRatedSites:
    sites, billed, _ = tally.not_rated[reason].columns()
    return NotRatedSites(
        reason=reason,
        sites=len(sites),
        billed=dollars(int(billed.sum())),
        examples=[tally.name(site) for site in sites[:5].tolist()],
    )
