"""What came of an import, gathered from every service that had a part in it."""

from typing import get_args

from pydantic import Field

from haulage_contracts.api.answers import Answer
from haulage_contracts.api.imports import ImportSummary, RowFate
from haulage_contracts.api.preview import Reversed

FATES: tuple[RowFate, ...] = get_args(RowFate)
"""Worst first."""


class ImportReport(ImportSummary):
    """Its counts take a row that billing could not price as held."""

    reversed: Reversed | None = Field(description="A publisher is not told.")


class ReportedRow(Answer):
    """A row that its sender should look at."""

    line: int
    fate: RowFate
    reason: str
    place: str | None = Field(default=None, description="A rejected row's file, sheet and line.")
    account: str | None = None
    record: int | None = Field(default=None, description="The record that it made or repeats.")
