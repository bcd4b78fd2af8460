"""The base of every form of price control, and the plainest form: CPI - X."""

import re
from decimal import Decimal
from typing import Annotated, Literal, NamedTuple

from pydantic import BeforeValidator

from haulage_rating.schedule.sections import Number, Section, Sentence
from haulage_regulation.control.working import Label, Term
from haulage_regulation.control.year import Year


def _signed_rate(text: object) -> Decimal:
    if not isinstance(text, str) or not re.fullmatch(r"-?0(\.[0-9]{1,9})?", text):
        raise ValueError("expected a fraction between -1 and 1, such as -0.002")
    return Decimal(text)


class Revenues(NamedTuple):
    """The baskets' prices times their quantities."""

    current: Term
    proposed: Term | None


class Form(Section):
    clause: Sentence
    x: Annotated[Decimal, BeforeValidator(_signed_rate)] | None = None
    """This is left out if X is set year by year, and so is an input."""

    def adjustments(self, year: Year) -> list[Term]:
        """The dollar amounts that the cap allows for, beyond CPI - X."""
        return []

    def cap(self, year: Year, revenues: Revenues) -> Term:
        return self.price_path(year)

    def side_base(self, year: Year, cap: Term) -> Term:
        """Returns the factor to which the side constraint's margin is applied."""
        return cap

    def x_factor(self, year: Year) -> Term:
        return year.input("x", self.x, self.clause)

    def price_path(self, year: Year) -> Term:
        path = (1 + year.input("cpi")) * (1 - self.x_factor(year))
        return year.derive("price_path", path, Label("CPI - X", "factor"), self.clause)


class Cited(Section):
    clause: Sentence


class TargetRate(Cited):
    target_rate: Number


class CpiMinusX(Form):
    kind: Literal["cpi-x"]
    pass_through: Cited | None = None
    """This is given if the cap carries determined claims, by a factor PT."""

    def adjustments(self, year: Year) -> list[Term]:
        return [year.input("pass_through")] if self.pass_through else []

    def cap(self, year: Year, revenues: Revenues) -> Term:
        path = self.price_path(year)
        if not self.pass_through:
            return path
        share = year.input("pass_through") / (path * revenues.current)
        return path * (
            1 + one_year_factor(year, "pt", share, "the pass-through", self.pass_through.clause)
        )


def one_year_factor(year: Year, name: str, share: Term, title: str, clause: str) -> Term:
    """Works out the factor that puts a share of revenue into prices, and takes last year's out."""
    label = Label(f"{name.upper()}', {title} as a share of revenue", "factor")
    prime = year.derive(f"{name}_prime", share, label, clause)
    factor = (1 + prime) / (1 + year.last_years(f"{name}_prime_previous", clause)) - 1
    return year.derive(name, factor, Label(f"{name.upper()}, {title} factor", "factor"), clause)
