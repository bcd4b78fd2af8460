"""Asks, with a field for each, for the figures that a price control needs and Haulage lacks."""

import re
from fractions import Fraction

from haulage_console.pages.support.forms import FormReader
from haulage_console.pages.support.visit import Visit
from haulage_contracts.notices import ControlInputs
from haulage_files.tables.numbers import Notation, parse_number
from haulage_regulation.control.year import INPUT_LABELS

_FIELD = "input-{}"
_NEEDED = re.compile(r"^  (\w+): .*$", re.MULTILINE)
_IN_THE_CONSOLE = (
    (r"with `haulage variation quantities [^`]*`", "on the Quantities page"),
    (r"with `haulage adjustment fix`", "on the Adjustments page"),
    (r"give them as inputs", "give them here"),
)


def typed_inputs(visit: Visit, reader: FormReader, given: ControlInputs) -> ControlInputs:
    """Adds the figures that were typed to those that a file gave."""
    numbers: dict[str, object] = {name: value for name, value in given if value is not None}
    for name in INPUT_LABELS:
        if text := visit.typed.get(field := _FIELD.format(name)):
            try:
                numbers[name] = _number(text[:100])
            except ValueError as error:
                reader.refuse(field, str(error))
    return reader.part(ControlInputs, _FIELD, **numbers) or given


def input_fields(visit: Visit, refusal: str | None) -> dict[str, object]:
    """Gives a form its `inputs`, and its `refusal` with each missing figure at its own field."""
    if refusal:
        refusal = _NEEDED.sub(_at_its_field, refusal)
        for command, page in _IN_THE_CONSOLE:
            refusal = re.sub(command, page, refusal)
    fields = {_FIELD.format(name): label for name, label in INPUT_LABELS.items()}
    shown = {
        f: label for f, label in fields.items() if f in visit.form or f"{f}:" in (refusal or "")
    }
    return {"inputs": shown, "refusal": refusal}


def _at_its_field(needed: re.Match[str]) -> str:
    return f"{_FIELD.format(needed[1])}: Fill this in" if needed[1] in INPUT_LABELS else needed[0]


def _number(text: str) -> Fraction:
    """Reads 0.025, 2.5% or 21/845."""
    if re.fullmatch(r"-?[0-9]+/[1-9][0-9]*", text):
        return Fraction(text)
    number = Fraction(parse_number(text.removesuffix("%").strip(), Notation()))
    return number / 100 if text.endswith("%") else number
