"""Writes network billing's aseXML messages (FRC B2B System Interface Definitions v5.3, 4.5)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from hashlib import sha256
from xml.sax.saxutils import escape, quoteattr

from anyascii import anyascii

from haulage_files.market.payloads import Column, Payload

MARKETS = {
    "SA": "SAGAS",
    "VIC": "VICGAS",
    "NSW": "NSWACTGAS",
    "ACT": "NSWACTGAS",
    "QLD": "QLDGAS",
}
"""The market of each state that bills in Tariff V and Tariff D."""

# The market's only stated limit is 2 MB, for a file by e-mail. This keeps well inside it.
MAX_MESSAGE_BYTES = 1_000_000
_ENVELOPE_BYTES = 5_000
_MARKET_TIME = timezone(timedelta(hours=10))
_NAME_LENGTH = 80

_MESSAGE = """<?xml version="1.0" encoding="UTF-8"?>
<ase:aseXML xmlns:ase="urn:aseXML:r13" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <Header>
    <From description={sender_name}>{sender}</From>
    <To description={recipient_name}>{recipient}</To>
    <MessageID>{message_id}</MessageID>
    <MessageDate>{at}</MessageDate>
    <TransactionGroup>NETB</TransactionGroup>
    <Priority>Low</Priority>
    <Market>{market}</Market>
  </Header>
  <Transactions>
    <Transaction transactionID={transaction_id} transactionDate="{at}">
      <NetworkDUoSBillingNotification version="r13">
        <CSVNetworkDUoSData{payload}>
          <RecordCount>{count}</RecordCount>
          {csv}
        </CSVNetworkDUoSData{payload}>
      </NetworkDUoSBillingNotification>
    </Transaction>
  </Transactions>
</ase:aseXML>
""".replace("\n", "\r\n")


@dataclass(frozen=True, slots=True)
class Envelope:
    """Who sends a message to whom. Raises `RowError` if an id or the market cannot fit."""

    market: str
    """Such as SAGAS or VICGAS."""
    sender: str
    """The sender's participant id."""
    recipient: str
    at: datetime
    sender_name: str = ""
    recipient_name: str = ""

    def __post_init__(self) -> None:
        for name, value in (("Market", self.market), ("From", self.sender), ("To", self.recipient)):
            Column(name).text(value)


class Messages:
    """Gathers the lines of one payload into messages, and holds only the one being filled."""

    def __init__(self, envelope: Envelope, payload: Payload) -> None:
        self._envelope, self._payload = envelope, payload
        self._lines: list[str] = []
        self._bytes = 0

    def add(self, line: str) -> bytes | None:
        """Takes a line that `Payload.line` made. Returns a message when one is full."""
        escaped = escape(line) + "\r\n"
        is_full = self._bytes + len(escaped) > MAX_MESSAGE_BYTES - _ENVELOPE_BYTES
        full = self.take() if is_full else None
        self._lines.append(escaped)
        self._bytes += len(escaped)
        return full

    def take(self) -> bytes:
        """Returns the lines not yet in a message. With none, it is the market's nil message."""
        envelope, lines = self._envelope, self._lines
        self._lines, self._bytes = [], 0
        csv = f"<CSVData>{self._payload.header}\r\n{''.join(lines)}</CSVData>"
        at = envelope.at.astimezone(_MARKET_TIME).isoformat(timespec="seconds")
        # The same lines keep their transaction's id, so the market knows a repeat when it sees one.
        content = f"{envelope.sender} {envelope.recipient} {csv if lines else csv + at}"
        return _MESSAGE.format(
            sender=escape(envelope.sender),
            sender_name=quoteattr(plain_text(envelope.sender_name or envelope.sender)),
            recipient=escape(envelope.recipient),
            recipient_name=quoteattr(plain_text(envelope.recipient_name or envelope.recipient)),
            message_id=escape(f"{envelope.sender}-MSG-{_digest(content + at)}"),
            transaction_id=quoteattr(f"{envelope.sender}-TXN-{_digest(content)}"),
            at=at,
            market=escape(envelope.market),
            payload=self._payload.name,
            count=len(lines),
            csv=csv if lines else '<CSVData xsi:nil="true"/>',
        ).encode("ascii")


def messages_of(envelope: Envelope, payload: Payload, lines: Iterable[str]) -> Iterator[bytes]:
    """Yields the lines as messages: always one, and more if they are too many for one."""
    messages = Messages(envelope, payload)
    yield from filter(None, map(messages.add, lines))
    yield messages.take()


def plain_text(words: str, length: int = _NAME_LENGTH) -> str:
    """Fits a description or a comment to the market: one line of ASCII, cut with three dots."""
    spaced = "".join(letter if letter.isprintable() else " " for letter in anyascii(words))
    text = " ".join(spaced.split())
    return text if len(text) <= length else text[: length - 3] + "..."


def _digest(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:20].upper()
