"""An invoice as a zip of the aseXML messages that a retailer's billing system takes."""

import io
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from haulage_contracts.invoices import Invoice, InvoiceRow
from haulage_contracts.parties import Party
from haulage_contracts.values import dollars
from haulage_files.errors import FileError, RowError
from haulage_files.exports.invoices import PLAIN_COLUMNS, plain_cells
from haulage_files.exports.market_rows import MarketRows, NoCode, has_mirn
from haulage_files.exports.safe_csv import write_csv
from haulage_files.market.billing_messages import MARKETS, Envelope, Messages
from haulage_files.market.codes import MarketCodes

_MAX_NAMED = 10
_PARTIES = "`haulage import parties`"


@dataclass(frozen=True, slots=True)
class MarketFacts:
    """What the messages need beyond the invoice, as it is known when they are written."""

    network: Party
    buyer: Party
    codes: MarketCodes
    at: datetime


def write_messages(
    invoice: Invoice,
    rows: Iterable[InvoiceRow],
    facts: MarketFacts,
    target: BinaryIO,
    *,
    rest_as_csv: bool = False,
) -> None:
    """Writes the zip. Raises `FileError`, naming all that is wrong, if it would not conform.

    With `rest_as_csv`, rows that no message can carry go beside the messages in a plain CSV.
    """
    faults = _Faults(invoice, facts)
    network, buyer = facts.network, facts.buyer
    # Rows are still tried where a party's detail is missing, so that one refusal names everything.
    sender, recipient = network.participant_id or "-", buyer.participant_id or "-"
    state = network.state or "NSW"
    names = network.legal_name or invoice.supplier, buyer.legal_name or invoice.retailer
    envelope = Envelope(MARKETS.get(state, "-"), sender, recipient, facts.at, *names)
    market = MarketRows(invoice, state, sender, facts.codes)
    with (
        ZipFile(target, "w") as archive,
        io.TextIOWrapper(TemporaryFile(), encoding="utf-8", newline="") as rest,
    ):
        members, filling = _Members(archive, invoice), dict[str, Messages]()
        for row in rows:
            if row.kind == "transmission":
                raise faults.error("the market has no message for transmission: use csv or pdf")
            try:
                if not has_mirn(row):
                    raise RowError("NMI", "the market requires a MIRN, and it has none")
                payload, file, line = market.line(row)
            except NoCode as error:
                faults.uncoded[str(error)] = None
            except RowError as error:
                if rest_as_csv:
                    header = [] if rest.tell() else [PLAIN_COLUMNS]
                    write_csv([*header, plain_cells(invoice, row)], rest)
                else:
                    faults.add(row, error)
            else:
                if file not in filling:
                    filling[file] = Messages(envelope, payload)
                if full := filling[file].add(line):
                    members.add(file, full)
        faults.refuse_if_any()
        for file, messages in filling.items():
            members.add(file, messages.take())
        if rest.tell():
            rest.seek(0)
            with archive.open(members.entry("not-in-messages.csv"), "w") as member:
                copyfileobj(rest.buffer, member)


class _Members:
    def __init__(self, archive: ZipFile, invoice: Invoice) -> None:
        self._archive, self._invoice = archive, invoice
        self._counts: Counter[str] = Counter()

    def add(self, file: str, message: bytes) -> None:
        # Codes that differ only in case or punctuation must not unpack onto one file.
        stem = re.sub(r"[^a-z0-9]", "-", file.lower())
        self._counts[stem] += 1
        self._archive.writestr(self.entry(f"{stem}-{self._counts[stem]:03}.xml"), message)

    def entry(self, ending: str) -> ZipInfo:
        number = re.sub(r"[^A-Za-z0-9]", "-", self._invoice.number)
        day = self._invoice.issued_on
        entry = ZipInfo(f"{number}-{ending}", (day.year, day.month, day.day, 0, 0, 0))
        entry.compress_type, entry.external_attr = ZIP_DEFLATED, 0o644 << 16
        return entry


class _Faults:
    """Gathers all that stops an invoice from conforming, each with what to do about it."""

    def __init__(self, invoice: Invoice, facts: MarketFacts) -> None:
        self._invoice, self._facts = invoice, facts
        self.uncoded: dict[str, None] = {}
        self._named: list[str] = []
        self._rows = 0

    def add(self, row: InvoiceRow, error: RowError) -> None:
        self._rows += 1
        if self._rows <= _MAX_NAMED:
            what = row.description or row.service or row.tariff_class
            self._named.append(
                f"Entry {row.transaction_id} ({what}, ${dollars(row.amount_cents)}): {error}."
            )

    def refuse_if_any(self) -> None:
        sentences = self._of_parties()
        if self.uncoded:
            sentences.append(
                f"These of network {self._invoice.network} need a market code of at most 10 "
                f"characters: {'; '.join(self.uncoded)}. Give them with `haulage import codes`."
            )
        if self._rows:
            more = self._rows - len(self._named)
            sentences += [*self._named, *([f"So it is with {more:,} more."] if more else [])]
            sentences.append(
                "`haulage invoice export --rest-as-csv` puts such entries in a plain CSV beside "
                "the messages, to send with the tax invoice."
            )
        if sentences:
            raise self.error("".join(f"\n{sentence}" for sentence in sentences))

    def error(self, why: str) -> FileError:
        gap = "" if why.startswith("\n") else " "
        return FileError(f"{self._invoice.number} cannot be written as aseXML:{gap}{why}")

    def _of_parties(self) -> list[str]:
        invoice, network, state = self._invoice, self._facts.network, self._facts.network.state
        if state and state not in MARKETS:
            why = (
                "bills in Tariff H, which is not written" if state == "WA" else "has no such files"
            )
            raise self.error(f"network {invoice.network} is in {state}, which {why}: use csv")
        needs = {
            f"Network {invoice.network} has no participant_id": network.participant_id,
            f"Network {invoice.network} has no state": state,
            f"Retailer {invoice.retailer} has no participant_id": self._facts.buyer.participant_id,
        }
        return [f"{lack}: give it with {_PARTIES}." for lack, known in needs.items() if not known]
