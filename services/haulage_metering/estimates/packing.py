"""What estimating needs of a usage or a hold, as bytes that NumPy can read by the million."""

from datetime import datetime
from struct import Struct
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sqlalchemy.ext.asyncio import AsyncConnection

from haulage_contracts.usage import Hold, Usage
from haulage_metering.reads.meter_read import ESTIMATES
from haulage_runtime.store.database import driver

Covers: TypeAlias = NDArray[Any]
"""A structured array of the fields below. Days are ordinals, and a site is a MIRN in base 36."""

ACTUAL, ESTIMATED, HELD = range(3)
_FIELDS = {
    "site": "q",
    **dict.fromkeys(("first_day", "last_day", "read_first_day", "read_last_day"), "i"),
    "energy_mj": "q",
    "kind": "b",
}
_ROW = Struct("<" + "".join(_FIELDS.values()))
_SCAN = """
    SELECT string_agg(packed, '') FROM coverage
    WHERE packed IS NOT NULL AND recorded_at <= coalesce($1::timestamptz, 'infinity')
        AND (ended_at IS NULL OR ended_at > $1)
    GROUP BY partition
"""


def packed(mirn: str, cover: Usage | Hold) -> bytes | None:
    """Returns None for an order, which covers no gas."""
    days = cover.first_day.toordinal(), cover.last_day.toordinal()
    if isinstance(cover, Hold):
        return _ROW.pack(int(mirn, 36), *days, *days, 0, HELD)
    if (read := cover.read) is None:
        return None
    whole = read.first_day.toordinal(), read.last_day.toordinal(), read.energy_mj
    return _ROW.pack(int(mirn, 36), *days, *whole, ESTIMATED if read.type in ESTIMATES else ACTUAL)


def unpacked(joined: bytes) -> Covers:
    return np.frombuffer(joined, [(name, f"<{code}") for name, code in _FIELDS.items()])


def mirn_of(site: int) -> str:
    return np.base_repr(site, 36).zfill(10)


async def load_covers(database: AsyncConnection, as_at: datetime | None) -> Covers:
    parts = await (await driver(database)).fetch(_SCAN, as_at)
    return unpacked(b"".join(part[0] for part in parts))
