import csv
import io
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from xml.etree import ElementTree

import pytest

from haulage_files import RowError
from haulage_files.market.billing_messages import (
    MAX_MESSAGE_BYTES,
    Envelope,
    messages_of,
    plain_text,
)
from haulage_files.market.payloads import DISPUTE_RESOLUTION, Column

AT = datetime(2018, 11, 1, 20, tzinfo=UTC)
ENVELOPE = Envelope("SAGAS", "NETW", "RET", AT, 'Gás & "Co" <SA>')


def resolution(comment, transaction="T1"):
    amounts = Decimal(10), Decimal(11), Decimal(1)
    line = "5240000001", 1, "JGN-000001", transaction
    return DISPUTE_RESOLUTION.line((*line, "OTHR", comment, date(2018, 11, 2), *amounts))


def parsed(lines, envelope=ENVELOPE):
    return [ElementTree.fromstring(m) for m in messages_of(envelope, DISPUTE_RESOLUTION, lines)]


def test_a_message_is_addressed_in_market_time_and_keeps_text_as_text():
    comment = 'a < b & "c", ]]></CSVData>'
    [message] = parsed([resolution(comment)])
    header = {each.tag: each.text for each in message.find("Header")}
    assert len(header.pop("MessageID")) <= 36
    assert header == {
        "From": "NETW",
        "To": "RET",
        "MessageDate": "2018-11-02T06:00:00+10:00",
        "TransactionGroup": "NETB",
        "Priority": "Low",
        "Market": "SAGAS",
    }
    assert message.find("Header/From").get("description") == 'Gas & "Co" <SA>'
    payload = message.find(".//CSVNetworkDUoSDataDisputeResolution")
    [row] = csv.DictReader(io.StringIO(payload.findtext("CSVData")))
    assert (row["Dispute_Comment"], row["Agreed_GST_Amount"]) == (comment, "1.00")


def test_no_lines_make_the_markets_nil_message():
    [message] = parsed([])
    assert message.findtext(".//RecordCount") == "0"
    assert list(message.find(".//CSVData").attrib.values()) == ["true"]


def test_many_lines_are_split_among_messages_within_the_size_limit():
    lines = [resolution("&" * 240, f"T{n}") for n in range(2000)]
    messages = list(messages_of(ENVELOPE, DISPUTE_RESOLUTION, lines))
    assert len(messages) == 3
    assert max(map(len, messages)) <= MAX_MESSAGE_BYTES
    found = []
    for message in map(ElementTree.fromstring, messages):
        rows = message.findtext(".//CSVData").splitlines()[1:]
        assert int(message.findtext(".//RecordCount")) == len(rows)
        found += rows
    assert found == lines


def test_lines_sent_again_are_a_new_message_but_the_same_transaction():
    later = Envelope("SAGAS", "NETW", "RET", AT + timedelta(hours=1))
    first, again, other = (
        parsed([resolution(comment)], envelope)[0]
        for comment, envelope in (("a", ENVELOPE), ("a", later), ("b", later))
    )
    ids = [m.find(".//Transaction").get("transactionID") for m in (first, again, other)]
    assert ids[0] == ids[1] != ids[2]
    assert first.findtext(".//MessageID") != again.findtext(".//MessageID")


@pytest.mark.parametrize(
    ("column", "value", "reason"),
    [
        (Column("Code"), "ELEVENCHARS", "more than 10 characters"),
        (Column("Code"), None, "requires it"),
        (Column("Code"), "a\tb", "plain ASCII"),
        (Column("Code"), "é", "plain ASCII"),
        (Column("Total", 11, 2), "1000000000.00", "more than 9 digits"),
        (Column("Days", 3, 0), -1000, "more than 3 digits"),
        (Column("Quantity", 5, 0), Decimal("2.5"), "more than 0 decimal places"),
    ],
)
def test_a_cell_that_the_market_would_reject_is_refused_and_never_cut(column, value, reason):
    with pytest.raises(RowError, match=f"{column.name}: .*{reason}"):
        column.text(value)


def test_a_description_is_spelt_in_ascii_and_shows_where_it_was_cut():
    assert plain_text("Café\r\n\x00refund for the year", 16) == "Cafe refund f..."
