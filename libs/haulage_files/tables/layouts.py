"""What a kind of file's header must have, and which column is which field."""

from collections.abc import Mapping, Sequence
from typing import Any

from haulage_files.tables.fields import Field, folded
from haulage_files.tables.records import Column

MAX_COLUMNS = 1000

Needs = Mapping[str, Sequence[Field[Any]]]


class Layout:
    """A kind of file.

    Its header has all of `required`, a field from each of `one_of`, and of each group in
    `together` either all or none. A header that does not may instead fit one of `otherwise`.
    Each row is read `turns` times, if it holds that many messages.
    """

    def __init__(
        self,
        required: Sequence[Field[Any]],
        optional: Sequence[Field[Any]] = (),
        one_of: Needs | None = None,
        together: Sequence[Sequence[Field[Any]]] = (),
        otherwise: Sequence["Layout"] = (),
        turns: int = 1,
    ) -> None:
        self.turns, self._otherwise = turns, otherwise
        self._together = together
        self._needs = {field.name: [field] for field in required} | dict(one_of or {})
        fields = [*optional, *(field for group in self._needs.values() for field in group)]
        self._by_spelling = {spelling: field for field in fields for spelling in field.parsers}

    def score(self, titles: list[str]) -> int:
        own = sum(folded(title[:100]) in self._by_spelling for title in titles[:MAX_COLUMNS])
        return max([own, *(other.score(titles) for other in self._otherwise)])

    def nearest(self, titles: list[str]) -> "Layout":
        """Returns the first layout that the header fits, or else the one that it is most like."""
        layouts = (self, *self._otherwise)
        fitting = (layout for layout in layouts if not layout.missing(titles))
        return next(fitting, None) or max(layouts, key=lambda layout: len(layout.bind(titles)))

    def bind(self, titles: Sequence[str]) -> dict[Field[Any], tuple[Column, ...]]:
        columns: dict[Field[Any], tuple[Column, ...]] = {}
        for position, title in enumerate(titles):
            if field := self._by_spelling.get(spelling := folded(title[:100])):
                column = Column(position, title.strip(), field.parsers[spelling])
                columns[field] = (*columns.get(field, ()), column)
        return columns

    def missing(self, titles: Sequence[str]) -> list[str]:
        found = self.bind(titles).keys()
        begun = [group for group in self._together if not found.isdisjoint(group)]
        halves = [field.name for group in begun for field in group if field not in found]
        return halves or [need for need, fields in self._needs.items() if found.isdisjoint(fields)]
