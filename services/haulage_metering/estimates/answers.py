"""Puts estimates into words for a person, or into groups for billing to price."""

from base64 import b64encode
from datetime import date
from decimal import Decimal
from itertools import pairwise

import numpy as np

from haulage_contracts.api.estimates import (
    UNREAD_COLUMNS,
    Estimate,
    Estimates,
    MethodUsed,
    UnreadGas,
    UnreadGroup,
)
from haulage_contracts.periods import Period
from haulage_contracts.values import gigajoules
from haulage_metering.estimates import methods
from haulage_metering.estimates.history import NONE, YEAR
from haulage_metering.estimates.methods import METHODS, Estimated
from haulage_metering.estimates.packing import mirn_of
from haulage_metering.estimates.unread import Unread

_ROWS_A_GROUP = 100_000
_NAMES = list(METHODS)


def listed(unread: Unread, limit: int) -> Estimates:
    found = unread.estimated
    rows = np.flatnonzero(found.method != NONE)
    items = [
        Estimate(
            mirn=_mirn(found, row),
            **_days(found, row)._asdict(),
            energy_mj=int(found.energy_mj[row]),
            method=_NAMES[found.method[row]],
            working=_working(found, row),
        )
        for row in rows[:limit].tolist()
    ]
    left_out = len(rows) - len(items)
    return Estimates(
        items=items, methods=_methods(found), left_out=left_out, warnings=_warnings(unread)
    )


def grouped(unread: Unread) -> UnreadGas:
    found = unread.estimated
    rows = np.flatnonzero(found.method != NONE)
    rows = rows[np.argsort(found.periods.standing[rows], kind="stable")]
    table, standing = np.empty(len(rows), UNREAD_COLUMNS), found.periods.standing[rows]
    table["first_day"], table["last_day"] = (days[rows] for days in found.periods[1:3])
    table["energy_mj"] = found.energy_mj[rows]
    changes = (np.flatnonzero(np.diff(standing)) + 1).tolist()
    groups = [
        UnreadGroup(
            standing=unread.standings[standing[start]],
            rows=b64encode(table[start:stop].tobytes()).decode(),
        )
        for start, stop in pairwise(
            sorted({*range(0, len(rows), _ROWS_A_GROUP), *changes, len(rows)})
        )
    ]
    return UnreadGas(groups=groups, methods=_methods(found), warnings=_warnings(unread))


def _methods(found: Estimated) -> list[MethodUsed]:
    return [
        MethodUsed(method=name, meaning=meaning, periods=len(mj), gj=gigajoules(int(mj.sum())))
        for number, (name, meaning) in enumerate(METHODS.items())
        if len(mj := found.energy_mj[found.method == number])
    ]


def _warnings(unread: Unread) -> list[str]:
    found = unread.estimated
    warnings = [f"No delivery point has the {each}." for each in unread.unknown]
    if len(rows := np.flatnonzero((found.edd < 0) & (found.method != NONE))):
        warnings.append(
            f"There are no degree days for {_some(found, rows.tolist())}. Past use stands in for "
            "them: the same days last year, if those were read. Import degree days as indices."
        )
    if len(rows := np.flatnonzero(found.method == NONE)):
        warnings.append(
            f"There is no estimate for {_some(found, rows.tolist())}. The point has no actual "
            "read, and its class has no year of them."
        )
    if unread.held_days:
        warnings.append(
            f"Held reads wait for {unread.held_days:,} of the unbilled days, which are left "
            "alone. Release, correct or refuse those reads."
        )
    return warnings


def _some(found: Estimated, rows: list[int]) -> str:
    example = f"{_days(found, rows[0])} at {_mirn(found, rows[0])}"
    return f"{len(rows):,} periods, such as {example}" if rows[1:] else example


def _working(found: Estimated, row: int) -> str:
    method, days, peers = found.method[row], found.days[row], found.periods.peers[row]
    load = found.load
    if method == methods.OWN_LOAD:
        return (
            f"{_formula(found, row, load.base[row], load.sensitivity[row])}. The base load is from "
            f"{_read(found, load.summer[row])}, and the sensitivity from "
            f"{_read(found, load.winter[row])}."
        )
    if method == methods.CLASS_LOAD:
        formula = _formula(found, row, found.class_base[peers], found.class_sensitivity[peers])
        return (
            f"{formula}: the means of its class, in which a year's actual reads give the load of "
            f"{found.class_points[peers]:,}. Its own reads do not."
        )
    why = "There are no degree days"
    if found.edd[row] >= 0:
        why = "Its reads and the degree days give no base load and sensitivity"
    if method == methods.LAST_YEAR:
        return f"{why}, so this is what it used from {_days(found, row, found.days_back[row])}."
    if method == methods.NEAREST_READ:
        return (
            f"{why}, and these days were not read last year, so this is {days:,} days at the "
            f"daily mean of {_read(found, found.nearest[row])}."
        )
    return (
        f"{why}, and it has no actual read, so this is the mean of its class from "
        f"{_days(found, row, YEAR)}."
    )


def _formula(found: Estimated, row: int, base: int, sensitivity: int) -> str:
    base_mj, mj_an_edd, edd = (
        Decimal(int(figure)).scaleb(-places)
        for figure, places in ((base, 1), (sensitivity, 2), (found.edd[row], 3))
    )
    return f"{base_mj} MJ × {found.days[row]} days + {mj_an_edd} MJ × {edd.normalize():f} EDD"


def _read(found: Estimated, read: int) -> str:
    history = found.history
    days = Period(*(date.fromordinal(each[read]) for each in (history.first_day, history.last_day)))
    return f"{history.energy_mj[read]:,} MJ over {days}"


def _days(found: Estimated, row: int, back: int = 0) -> Period:
    return Period(*(date.fromordinal(days[row] - back) for days in found.periods[1:3]))


def _mirn(found: Estimated, row: int) -> str:
    return mirn_of(int(found.points.site[found.periods.point[row]]))
