"""Divides many submissions into requests for a preview, with each point's in one request."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import islice

from pydantic_core import to_json

from haulage_contracts.api.outcomes import MAX_SUBMISSIONS
from haulage_contracts.envelope import Envelope, Message
from haulage_contracts.submissions import PointSubmitted

MAX_PREVIEWED = 250_000
_ROWS_A_REQUEST = 2000
_BYTES_A_REQUEST = 8_000_000


class ByPoint:
    """Holds them as JSON, which takes a fraction of the memory of their models."""

    def __init__(self, envelopes: Iterable[Envelope[Message]]) -> None:
        rest = iter(envelopes)
        self._points: dict[str, list[bytes]] = defaultdict(list)
        self.stated: dict[tuple[str | None, str | None], list[str]] = defaultdict(list)
        """The ids of the standing data that gives each network and class."""
        for each in islice(rest, MAX_PREVIEWED):
            text = to_json(each, exclude_none=True, serialize_as_any=True)
            self._points[each.data.key or ""].append(text)
            if isinstance(point := each.data, PointSubmitted):
                self.stated[point.standing.network, point.standing.tariff_class].append(each.id)
        self.left_out = sum(1 for _ in rest)
        """How many are past the limit, or belong to a point with more than one request takes."""
        for mirn, rows in list(self._points.items()):
            if len(rows) > MAX_SUBMISSIONS or _size(rows) > _BYTES_A_REQUEST:
                self.left_out += len(self._points.pop(mirn))

    def __len__(self) -> int:
        return sum(map(len, self._points.values()))

    def parts(self) -> Iterator[list[str]]:
        """The MIRNs of each request."""
        mirns: list[str] = []
        count = size = 0
        for mirn, rows in self._points.items():
            count, size = count + len(rows), size + _size(rows)
            if mirns and (count > _ROWS_A_REQUEST or size > _BYTES_A_REQUEST):
                yield mirns
                mirns, count, size = [], len(rows), _size(rows)
            mirns.append(mirn)
        if mirns:
            yield mirns

    def count(self, mirns: Collection[str]) -> int:
        return sum(len(self._points[mirn]) for mirn in mirns)

    def body(self, mirns: Collection[str]) -> bytes:
        return b"[%s]" % b",".join(row for mirn in mirns for row in self._points[mirn])


def _size(rows: list[bytes]) -> int:
    return sum(map(len, rows)) + len(rows)
