"""A notice's file, together with the schedules and spreadsheets that go with it."""

from collections.abc import Sequence
from pathlib import Path

from haulage_cli.terminal.output import CannotRun
from haulage_cli.variation.files import MAX_FILE_BYTES, arrangement_for
from haulage_contracts.notices import Compliance, ListedPrice, Sold
from haulage_files.imports.price_tables import read_prices, read_quantities
from haulage_files.tables.delimited import read_text
from haulage_rating import Version, bundled_names, bundled_text, load_version
from haulage_regulation import control
from haulage_regulation.control.files import load_notice


class Notice:
    def __init__(
        self, file: Path, arrangement: Path | None, prices: Path | None, quantities: Path | None
    ) -> None:
        self.sources = [path for path in (file, arrangement, prices, quantities) if path]
        """Every file that was read, so that none is overwritten."""
        self._path = file
        self._file = notice = load_notice(read_text(file, MAX_FILE_BYTES), file.name)
        self._arrangement = arrangement_for(notice.arrangement, arrangement)
        self._day = self._arrangement.year_named(notice.year).first_day
        if notice.current and prices:
            raise CannotRun(f"{file.name} names its schedules, so give --quantities, not --prices")
        if quantities and not notice.current:
            raise CannotRun(f"--quantities needs {file.name} to name the current schedule")
        self._prices: Sequence[ListedPrice] = read_prices(prices) if prices else notice.prices
        self._sold: Sequence[Sold] = (
            read_quantities(quantities) if quantities else notice.quantities
        )
        if notice.current and not self._sold:
            raise CannotRun(f"{file.name} has no quantities: list them, or give --quantities")
        if not notice.current and not self._prices:
            raise CannotRun(f"{file.name} has no prices: list them, or give --prices")

    def table(self) -> control.PriceTable:
        notice = self._file
        if not notice.current:
            return control.listed_table(self._prices)
        if not notice.proposed:
            raise CannotRun(f"{self._path.name} names no proposed schedule")
        current, proposed = self._version(notice.current), self._version(notice.proposed)
        return control.paired_table(current, proposed, self._sold, notice.moves)

    def proposal(self) -> tuple[control.PriceTable, str | None]:
        """The proposed prices, and their schedule file if the notice names a current one."""
        notice, year = self._file, (self._arrangement, self._day, self._file.inputs)
        if not notice.current:
            table = control.listed_table(self._prices)
            return control.propose_table(*year, table, notice.tilts), None
        current = self._version(notice.current)
        text = control.propose_schedule(
            *year,
            self._text(notice.current),
            self._sold,
            tilts=notice.tilts,
            draft_text=self._text(notice.draft) if notice.draft else None,
            moves=notice.moves,
            name=notice.name,
        )
        return control.paired_table(current, load_version(text), self._sold, notice.moves), text

    def test(self, table: control.PriceTable) -> Compliance:
        return control.check(self._arrangement, self._day, self._file.inputs, table)

    def _version(self, name_or_file: str) -> Version:
        version = load_version(self._text(name_or_file), name_or_file)
        if version.network != self._arrangement.network:
            raise CannotRun(f"{version.name} is not for the network of {self._arrangement.name}")
        return version

    def _text(self, name_or_file: str) -> str:
        if name_or_file.lower() in bundled_names():
            return bundled_text(name_or_file.lower())
        if not (path := self._path.parent / name_or_file).is_file():
            raise CannotRun(
                f"{path} is neither a file nor a bundled schedule ({', '.join(bundled_names())})"
            )
        self.sources.append(path)
        return read_text(path, MAX_FILE_BYTES)
