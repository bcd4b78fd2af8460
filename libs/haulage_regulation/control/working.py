"""Exact arithmetic that keeps its formulas, so that the workings are the calculation itself."""

import operator
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from typing import Literal, NamedTuple, TypeAlias

from haulage_contracts.notices import Figure
from haulage_regulation.arrangement import RegulationError

Unit = Literal["dollars", "factor", "number"]
Operand: TypeAlias = "Term | int"

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


class MissingInputs(RegulationError):
    """A calculation lacks some inputs. A missing input is never taken as zero."""

    def __init__(self, subject: str, meanings: Mapping[str, str]) -> None:
        self.names = tuple(meanings)
        lines = (f"\n  {name}: {meaning}" for name, meaning in meanings.items())
        super().__init__(f"{subject} needs these inputs (give 0 where it is nil):{''.join(lines)}")


class Term:
    """A value with its formula. The value is None if it rests on a missing input."""

    def __init__(self, value: Fraction | None, formula: str, binding: int = _ATOM) -> None:
        self.value, self.formula, self._binding = value, formula, binding

    def __add__(self, other: Operand) -> "Term":
        return self._joined(" + ", operator.add, other, _SUM)

    def __radd__(self, other: int) -> "Term":
        return _term(other) + self

    def __sub__(self, other: Operand) -> "Term":
        return self._joined(" - ", operator.sub, other, _SUM)

    def __rsub__(self, other: int) -> "Term":
        return _term(other) - self

    def __mul__(self, other: Operand) -> "Term":
        return self._joined(" * ", operator.mul, other, _PRODUCT)

    def __truediv__(self, other: "Term") -> "Term":
        if other.value == 0:
            raise RegulationError(f"cannot divide by {other.formula}, which is zero")
        return self._joined(" / ", operator.truediv, other, _PRODUCT)

    def __pow__(self, power: int) -> "Term":
        return self._joined("^", operator.pow, power, _POWER)

    def _joined(
        self, sign: str, apply: Callable[[Fraction, Fraction], Fraction], other: Operand, level: int
    ) -> "Term":
        right = _term(other)
        value = None
        if self.value is not None and right.value is not None:
            value = apply(self.value, right.value)
        return Term(value, self._bracketed(level) + sign + right._bracketed(level + 1), level)

    def _bracketed(self, level: int) -> str:
        return self.formula if self._binding >= level else f"({self.formula})"


def _term(operand: Operand) -> Term:
    return operand if isinstance(operand, Term) else Term(Fraction(operand), str(operand))


def total(terms: Iterable[Term]) -> Term:
    return reduce(operator.add, list(terms) or [_term(0)])


class Label(NamedTuple):
    meaning: str
    unit: Unit = "dollars"


class Working:
    """A calculation's figures, in the order in which they were reached."""

    def __init__(self, subject: str) -> None:
        self.warnings: list[str] = []
        self._subject = subject
        self._figures: dict[str, Figure] = {}
        self._missing: dict[str, str] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._figures

    def given(
        self,
        name: str,
        value: Fraction | Decimal | None,
        label: Label,
        clause: str = "",
        *,
        year: str = "",
    ) -> Term:
        name, label = _dated(name, label, year)
        if value is None:
            self._missing[name] = label.meaning
            return Term(None, name)
        return self._record(name, Fraction(value), None, label, clause)

    def derive(self, name: str, term: Term, label: Label, clause: str, *, year: str = "") -> Term:
        name, label = _dated(name, label, year)
        if term.value is None:
            return Term(None, name)
        return self._record(name, term.value, term.formula, label, clause)

    def figures(self) -> tuple[Figure, ...]:
        """Returns the figures. Raises `MissingInputs`, naming each one, if any were missing."""
        if self._missing:
            raise MissingInputs(self._subject, self._missing)
        return tuple(self._figures.values())

    def _record(
        self, name: str, value: Fraction, formula: str | None, label: Label, clause: str
    ) -> Term:
        meaning, unit = label
        self._figures[name] = Figure(
            name=name, meaning=meaning, value=value, unit=unit, formula=formula, clause=clause
        )
        return Term(value, name)


def _dated(name: str, label: Label, year: str) -> tuple[str, Label]:
    if not year:
        return name, label
    return f"{name}_{year.replace('-', '_')}", Label(f"{year}: {label.meaning}", label.unit)
