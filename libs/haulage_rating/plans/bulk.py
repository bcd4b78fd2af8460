"""Rates many reads at once, by evaluating the plans of `rate` with NumPy integers."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple, TypeAlias, assert_never

import numpy as np
from numpy.typing import NDArray

from haulage_contracts.lines import Line
from haulage_contracts.periods import Period
from haulage_contracts.standing import Terms
from haulage_rating.errors import NotRated
from haulage_rating.plans.compile import FIRST_DAY, LAST_DAY, cut, plan, terms_key
from haulage_rating.plans.plan import Blocks, Excess, Length, Plan, TopUp
from haulage_rating.schedule.distribution import Schedule
from haulage_rating.schedule.prices import half_up

Integers: TypeAlias = NDArray[np.int64]

_SAFE = 2**61  # Rounding doubles a product and adds to it, and that must fit in 63 bits.
_LENGTHS = 367  # A segment has at most 366 days.


class Reads(NamedTuple):
    """Columns with a row for each read. Days are `date.toordinal()`."""

    first_day: Integers
    """The days from here to `last_day` are the part of the read to charge."""
    last_day: Integers
    read_first_day: Integers
    read_last_day: Integers
    energy_mj: Integers
    """The energy of the whole read, even if only a part is charged."""


class _Segments(NamedTuple):
    """The segments of all the reads, in the order of the reads."""

    counts: Integers
    """How many segments each read has."""
    energy_mj: Integers
    length_code: NDArray[np.uint16]
    """`_LENGTHS × the index in calendars + days`."""
    calendars: list[tuple[int, int, str]]
    """Each distinct tariff year's length, month's length and season. There are at most 96."""


def rate_many(schedule: Schedule, terms: Terms, reads: Reads) -> dict[str, Integers]:
    """Returns each row's cents by `Line.component`, exactly as `rate` would give them.

    The result has every component that these terms can be charged, even if all its rows are zero.
    """
    if not len(reads.energy_mj):
        return {}
    _check(reads)
    segments = _cut(schedule, terms, reads)
    order = np.argsort(segments.length_code, kind="stable")
    codes, energy_mj = segments.length_code[order], segments.energy_mj[order]
    bounds = [0, *(np.flatnonzero(codes[1:] != codes[:-1]) + 1).tolist(), len(codes)]
    key, plans = terms_key(terms), []
    for code in codes[bounds[:-1]].tolist():
        calendar, days = divmod(code, _LENGTHS)
        plans.append(plan(schedule, key, Length(days, *segments.calendars[calendar])))
    if max(_largest(plans, int(energy_mj.max()))) * int(segments.counts.max()) >= _SAFE:
        energy_mj = energy_mj.astype(object)

    totals: dict[str, Integers] = {}
    for each, (start, end) in zip(plans, pairwise(bounds), strict=True):
        places = order[start:end]
        for component, cents in _evaluate(each, energy_mj[start:end]).items():
            if component not in totals:
                totals[component] = np.zeros_like(energy_mj)
            totals[component][places] = cents
    if len(codes) > len(segments.counts):
        firsts = np.cumsum(segments.counts) - segments.counts
        totals = {name: np.add.reduceat(cents, firsts) for name, cents in totals.items()}
    try:
        return {name: cents.astype(np.int64, copy=False) for name, cents in totals.items()}
    except OverflowError:
        raise NotRated("a charge is too large to hold; check the point's quantities") from None


def _check(reads: Reads) -> None:
    days = (reads.read_first_day, reads.first_day, reads.last_day, reads.read_last_day)
    if any((earlier > later).any() for earlier, later in pairwise(days)):
        raise NotRated("the days to charge must run forwards, within their read")
    if days[0].min() < FIRST_DAY.toordinal() or days[-1].max() > LAST_DAY.toordinal():
        raise NotRated(f"days must be between {FIRST_DAY} and {LAST_DAY}")
    if reads.energy_mj.min() < 0:
        raise NotRated("the energy is negative")


def _cut(schedule: Schedule, terms: Terms, reads: Reads) -> _Segments:
    # Cut the whole range once, as `rate` would. A row's segments are its overlaps with the pieces.
    origin, end = int(reads.first_day.min()), int(reads.last_day.max())
    whole = Period(date.fromordinal(origin), date.fromordinal(end))
    pieces = list(cut(schedule, schedule.tariff(terms.tariff_class), whole))
    calendars = sorted({length[1:] for _, length in pieces})
    if len(pieces) == 1:
        length_code = (reads.last_day - reads.first_day).astype(np.uint16) + np.uint16(1)
        return _Segments(np.ones_like(reads.energy_mj), _shares_mj(reads), length_code, calendars)
    piece_code = np.array([calendars.index(length[1:]) * _LENGTHS for _, length in pieces])
    piece_days = np.array([length.days for _, length in pieces])
    piece_last = origin - 1 + np.cumsum(piece_days)
    piece_first = piece_last - piece_days + 1
    piece_of_day = np.repeat(np.arange(len(pieces)), piece_days)

    piece = piece_of_day[reads.first_day - origin]
    counts = piece_of_day[reads.last_day - origin] - piece + 1
    if counts.max() > 1:
        row = np.repeat(np.arange(len(counts)), counts)
        piece = np.arange(len(row)) + (piece - np.cumsum(counts) + counts)[row]
        reads = Reads(*(column[row] for column in reads))
        reads = reads._replace(
            first_day=np.maximum(reads.first_day, piece_first[piece]),
            last_day=np.minimum(reads.last_day, piece_last[piece]),
        )
    length_code = (piece_code[piece] + reads.last_day - reads.first_day + 1).astype(np.uint16)
    return _Segments(counts, _shares_mj(reads), length_code, calendars)


def _shares_mj(reads: Reads) -> Integers:
    """Returns each row's part of its read's energy. Whole reads need no division."""
    partial = (reads.first_day != reads.read_first_day) | (reads.last_day != reads.read_last_day)
    if not partial.any():
        return reads.energy_mj
    first, last, read_first, read_last, energy_mj = (column[partial] for column in reads)
    read_days = read_last - read_first + 1
    if int(energy_mj.max()) * int(read_days.max()) >= _SAFE:
        energy_mj = energy_mj.astype(object)
    before, through = first - read_first, last - read_first + 1
    shares = reads.energy_mj.copy()
    shares[partial] = half_up(energy_mj * through, read_days) - half_up(
        energy_mj * before, read_days
    )
    return shares


def _largest(plans: Sequence[Plan], most_mj: int) -> Iterator[int]:
    """Yields, for each plan, a bound on any integer that evaluating it can reach."""
    for each in plans:
        bound = 0
        for step in each:
            if isinstance(step, Line):
                bound += step.amount_cents
            elif isinstance(step, TopUp):
                bound += step.minimum.amount_cents
            elif isinstance(step, Blocks):
                mj = max(most_mj, step.floor_mj, step.starts_mj[-1], 1)
                bound += mj * max(1, *step.numerators) + step.denominator * len(step.starts_mj)
            elif not isinstance(step, Excess):
                assert_never(step)
        yield bound


def _evaluate(each: Plan, energy_mj: Integers) -> dict[str, Integers | int]:
    cents: dict[str, Integers | int] = {}
    for step in each:
        amount: Integers | int
        if isinstance(step, Line):
            component, amount = step.component, step.amount_cents
        elif isinstance(step, Blocks):
            component, amount = step.prices[0].component, _blocks_cents(step, energy_mj)
        elif isinstance(step, TopUp):
            counted = sum((cents[c] for c in cents if c in step.counts), np.zeros_like(energy_mj))
            component = step.minimum.component
            amount = np.maximum(step.minimum.amount_cents - counted, 0)
        elif isinstance(step, Excess):
            continue  # It needs daily reads, and the replay rates those one by one.
        else:
            assert_never(step)
        cents[component] = cents[component] + amount if component in cents else amount
    return cents


def _blocks_cents(blocks: Blocks, energy_mj: Integers) -> Integers:
    # Within a block the cents are linear in the energy: a slope and an intercept, then a division.
    halves = 2 * blocks.denominator
    slopes = [2 * numerator for numerator in blocks.numerators]
    intercepts = [
        halves * sum(line.amount_cents for line in below) + halves // 2 - slope * start_mj
        for below, slope, start_mj in zip(blocks.below, slopes, blocks.starts_mj, strict=True)
    ]
    slope, intercept = np.array([slopes, intercepts], dtype=energy_mj.dtype)
    charged_mj = np.maximum(energy_mj, blocks.floor_mj) if blocks.floor_mj else energy_mj
    block = np.zeros(len(charged_mj), np.uint8)
    for edge_mj in blocks.edges_mj:  # With so few edges, this is quicker than a search.
        block += charged_mj > edge_mj
    cents: Integers = (charged_mj * slope.take(block) + intercept.take(block)) // halves
    return cents
