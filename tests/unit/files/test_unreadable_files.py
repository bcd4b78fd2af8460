"""Whatever a file holds, the answer is rows, bad rows or a reason; and it is bounded."""

from contextlib import suppress
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZIP_STORED, ZipFile

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from haulage_files import FileError
from haulage_files.imports.rows import BadRow, Row, open_import
from tests.unit.files.reading import CONSUMPTION, asexml, workbook, zipped

READS = "mirn,from,to,gj,type,calculated_at\n5240000001,1/7/2018,31/7/2018,5.5,A,2018-08-01 2:00\n"
POINTS = (
    "mirn,from,class,cd_gj,stations,staged,postcode\n5240000001,2018-07-01,DC-3,90.5,2,y,2000\n"
)
ORDERS = "mirn,order,service,date,quantity,cancel\n5240000001,A1,special-read,2018-07-01,2,n\n"
BOOK = workbook([line.split(",") for line in READS.splitlines()])
ENTITIES = '<!DOCTYPE a [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;&a;">]>'

REFUSED = {
    "is empty": b"",
    "no column for mirn": "point,from,to,gj\n1,2,3,4\n",
    "has a DOCTYPE": asexml("&b;", count=1, prolog=ENTITIES),
    "not aseXML": "<html><table/></html>",
    "not well-formed": asexml(CONSUMPTION)[:-30],
    "more than 50 deep": "<aseXML>" + "<a>" * 60,
    "tag or comment of more than": "<aseXML><!--" + "x" * 2_000_000,
    "would unpack to 20,000,000 bytes": zipped({"reads.csv": bytes(20_000_000)}),
    "not packed in the usual way": zipped({"reads.csv": READS}, ZIP_BZIP2),
    "inside a zip": zipped({"inner.zip": zipped({"reads.csv": READS})}),
    "damaged or unusual zip": zipped({"reads.csv": READS})[:-30],
    "not an xlsx workbook": zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}),
    "old or password-protected": b"\xd0\xcf\x11\xe0" + bytes(500),
    "is a PDF": b"%PDF-1.7",
    "never closed": READS + '5240000001,"1/8/2018\n',
    "longer than 100,000 characters": READS + "x" * 200_000,
    "cut short": READS + "5240000001,1/8/2018,31/8/2018,1",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_read_is_refused_by_name_with_its_cause(saved, cause):
    with pytest.raises(FileError, match=rf"^given\.dat.*{cause}"):
        open_import("reads", saved(REFUSED[cause], "given.dat"))


def test_a_file_that_is_not_there_is_refused_by_name(tmp_path):
    with pytest.raises(FileError, match=r"gone\.csv cannot be read: No such file"):
        open_import("reads", tmp_path / "gone.csv")


def test_an_entity_that_names_a_file_is_never_fetched(saved):
    other = saved(CONSUMPTION, "other.csv")
    prolog = f'<!DOCTYPE a [<!ENTITY b SYSTEM "{other.as_uri()}">]>'
    with pytest.raises(FileError, match="has a DOCTYPE"):
        open_import("reads", saved(asexml("&b;", count=3, prolog=prolog)))


def test_an_entity_in_a_workbook_is_never_expanded(saved):
    with ZipFile(saved(BOOK)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    members[sheet] = ENTITIES.encode() + members[sheet].replace(b"<t>A</t>", b"<t>&b;</t>")
    with pytest.raises(FileError, match="not a workbook that can be read"):
        open_import("reads", saved(zipped(members)))


GOOD = [
    ("points", POINTS.encode()),
    ("orders", ORDERS.encode()),
    *(("reads", text.encode()) for text in (READS, CONSUMPTION, asexml(CONSUMPTION))),
    ("reads", READS.encode("utf-16")),
    *(("reads", zipped({"é.csv": READS}, method)) for method in (ZIP_STORED, ZIP_DEFLATED)),
    ("reads", zipped({"a.xml": asexml(CONSUMPTION)})),
    ("reads", BOOK),
]
AWKWARD = st.sampled_from(
    [
        *("", "-", ".", ",", "0", "-0", "1e999", "1e-999", "9" * 30, "0." + "1" * 40, "(5)", "$"),
        *("0001-01-01", "9999-12-31", "1900-01-01", "2199-12-31 23:59-23:00", "24:00", "79999,9"),
        *("2018-07-01T00:00+99", "²", "\0", "\ufeff", "=", "'", '=""', "-.5", "1.e5", "--5"),
    ]
)
fuzz = settings(
    derandomize=True, max_examples=150, deadline=None, suppress_health_check=list(HealthCheck)
)


def assert_answered(kind, path):
    with suppress(FileError):
        rows = open_import(kind, path)
        assert [type(row) in (Row, BadRow) for row in rows] == [True] * len(rows)


@fuzz
@given(st.sampled_from([b"", b"PK\3\4", b"<aseXML>", b"\xff\xfe", READS.encode()]), st.binary())
def test_any_bytes_give_rows_or_a_reason(saved, opening, rest):
    assert_answered("reads", saved(opening + rest))


@fuzz
@given(st.sampled_from(GOOD), st.randoms(use_true_random=True))
def test_a_damaged_file_gives_rows_or_a_reason(saved, good, random):
    kind, content = good[0], bytearray(good[1])
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(content))
        content[at : at + random.choice([0, 1, 1, 1, 9])] = random.randbytes(1)
    assert_answered(kind, saved(bytes(content)))


@fuzz
@given(st.sampled_from(GOOD[:4]), AWKWARD | st.text(max_size=12))
def test_any_text_in_any_column_gives_rows_or_a_reason(saved, good, text):
    header, row, *_ = good[1].decode().splitlines()
    cells, quoted = row.split(","), '"' + text.replace('"', '""') + '"'
    rows = [",".join([*cells[:at], quoted, *cells[at + 1 :]]) for at in range(len(cells))]
    assert_answered(good[0], saved("\n".join([header, *rows, ""])))
