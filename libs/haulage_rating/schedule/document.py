"""YAML read as plain text values, each with its place in the file.

No scalar is given a type here. So a price never passes through a float and keeps its published
places, and `03`, `no` and `on` stay as they were written.
"""

import hashlib
import json
from collections.abc import Iterator
from typing import NamedTuple, NoReturn, TypeAlias

import yaml

from haulage_contracts.schedules import MAX_DOCUMENT_LENGTH
from haulage_rating.errors import Mistake, ScheduleError

MAX_DEPTH = 16
MAX_VALUES = 50_000
MAX_VALUE_LENGTH = 2_000

Node: TypeAlias = "str | list[Node] | dict[str, Node] | None"
Path: TypeAlias = tuple[str | int, ...]

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TOO_DEEP = f"nested more than {MAX_DEPTH} deep"


class Place(NamedTuple):
    line: int
    column: int


class Document:
    """A parsed file. It raises `ScheduleError` if the file is too large, or is YAML we refuse."""

    def __init__(self, text: str, origin: str) -> None:
        self.origin = origin
        self.places: dict[Path, Place] = {(): Place(1, 1)}
        """Where each key or list item starts."""
        self.extents: dict[Path, tuple[Place, Place]] = {}
        """Where each scalar value starts and ends."""
        self.duplicates: list[Mistake] = []
        self.has_aliases = False
        self._anchors: dict[str, tuple[Node, int]] = {}
        self._values = 0
        self.content = self._parse(text)

    def digest(self, *, without: str) -> str:
        """Hashes the content. Recorded charges name the hash, so the method must never change."""
        content = {key: value for key, value in self.content.items() if key != without}
        canonical = json.dumps(content, sort_keys=True, separators=(",", ":"))
        return hashlib.sha256(canonical.encode()).hexdigest()[:12]

    def _parse(self, text: str) -> dict[str, Node]:
        if len(text) > MAX_DOCUMENT_LENGTH:
            self._refuse(Place(1, 1), f"the file is longer than {MAX_DOCUMENT_LENGTH:,} characters")
        if unprintable := yaml.reader.Reader.NON_PRINTABLE.search(text):
            lines = text[: unprintable.end()].split("\n")
            self._refuse(Place(len(lines), len(lines[-1])), "this character is not text")
        roots: list[Node] = []
        try:
            self._events: Iterator[yaml.Event] = yaml.parse(text, Loader=_LOADER)
            for event in self._events:
                if isinstance(event, yaml.NodeEvent):
                    if roots:
                        self._refuse(
                            _place(event.start_mark),
                            "a file holds only one schedule, notice or claim",
                        )
                    roots.append(self._node(event, ()))
        except yaml.MarkedYAMLError as error:
            problem = " ".join(filter(None, [error.problem, error.context]))
            # LibYAML reads ahead, so some builds reach their own limit on depth before ours.
            message = _TOO_DEEP if "nesting" in problem else f"this is not valid YAML: {problem}"
            self._refuse(_place(error.problem_mark), message)
        if not roots or not isinstance(roots[0], dict):
            self._refuse(Place(1, 1), "expected keys and values, such as `key: value`")
        return roots[0]

    def _node(self, event: yaml.Event, path: Path) -> Node:
        place = _place(event.start_mark)
        self.places.setdefault(path, place)
        before = self._values
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                self._refuse(place, f"*{event.anchor} names no anchor that ends before it")
            self.has_aliases = True
            node, size = self._anchors[event.anchor]
            self._count(size, len(path) + _depth(node), place)
            return node
        self._count(1, len(path), place)
        if getattr(event, "tag", None):
            self._refuse(place, "YAML tags are not used here")
        if isinstance(event, yaml.ScalarEvent):
            self.extents[path] = place, _place(event.end_mark)
            is_null = not event.style and event.value in ("", "~", "null")
            node = None if is_null else self._text(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = [self._node(item, (*path, index)) for index, item in enumerate(self._items())]
        else:
            node = self._mapping(path)
        if anchor := getattr(event, "anchor", None):
            self._anchors[anchor] = node, self._values - before
        return node

    def _mapping(self, path: Path) -> dict[str, Node]:
        mapping: dict[str, Node] = {}
        for event in self._items():
            place = _place(event.start_mark)
            if not isinstance(event, yaml.ScalarEvent):
                self._refuse(place, "a key must be plain text")
            key = self._text(event)
            if key in mapping:
                earlier = self.places[*path, key].line
                self.duplicates.append(Mistake(*place, f"{key} is also given on line {earlier}"))
            self.places[*path, key] = place
            mapping[key] = self._node(next(self._events), (*path, key))
        return mapping

    def _items(self) -> Iterator[yaml.Event]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _text(self, event: yaml.ScalarEvent) -> str:
        if len(event.value) > MAX_VALUE_LENGTH:
            self._refuse(_place(event.start_mark), f"over {MAX_VALUE_LENGTH:,} characters long")
        # How a sentence is wrapped is layout, not content.
        return " ".join(event.value.split())

    def _count(self, values: int, depth: int, place: Place) -> None:
        self._values += values
        if self._values > MAX_VALUES:
            self._refuse(place, f"the file holds more than {MAX_VALUES:,} values")
        if depth > MAX_DEPTH:
            self._refuse(place, _TOO_DEEP)

    def _refuse(self, place: Place, message: str) -> NoReturn:
        raise ScheduleError(self.origin, [Mistake(*place, message)]) from None


def _place(mark: object) -> Place:
    return Place(getattr(mark, "line", 0) + 1, getattr(mark, "column", 0) + 1)


def _depth(node: Node) -> int:
    if node is None or isinstance(node, str):
        return 0
    return 1 + max(map(_depth, node.values() if isinstance(node, dict) else node), default=0)
