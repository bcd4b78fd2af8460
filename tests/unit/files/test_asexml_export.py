import csv
import io
import json
import re
import tracemalloc
from datetime import UTC, datetime
from decimal import Decimal
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from haulage_contracts.parties import Party, RecordMarketCode
from haulage_files import FileError
from haulage_files.exports.asexml import MarketFacts, write_messages
from haulage_files.market import billing_messages
from haulage_files.market.codes import MarketCodes
from tests.unit.files.invoicing import (
    AUGUST,
    altered,
    cancel,
    charge,
    fee,
    invoice_of,
    manual,
    rebill,
)

# The specification's tables, set down apart from the writer's. A question mark is optional.
FIRST = (
    "NMI S10, NMI_Checksum N1.0, Invoice_Number S20, Transaction_ID S17, Old_Transaction_ID S17?, "
    "Old_Invoice_Number S20?, Transaction_Date D, Adjustment_Indicator [NCR], "
)
SPECIFIED = {
    "TariffV": FIRST + "Period M, Billing_Days N3.0, Variable_Peak N11.2, Variable_Off_Peak N11.2, "
    "Fixed_Charge N11.2, Total N11.2, GST_Amount N11.2, Type_of_Read [AESCD], "
    "Consumption_MJ N11.0, Current_Read_Date D, Previous_Read_Date D, Distributor_ID S10, "
    "Network_Tariff_Code S10",
    "TariffD": FIRST + "Period M, Max_MHQTY MHQ, Max_MHQTP MHQ, Expected_MHQ MHQ, "
    "Consumption_GJ N11.3, Charge_TP N11.2, GST_Amount N11.2, Distributor_ID S10, "
    "Network_Tariff_Code S10",
    "ExcludedServices": FIRST + "Work_Request_Number S15?, RB_Reference_Number S10?, "
    "Excluded_Services_Code S10, Line_Description S80, Service_Date D, After_Hours_Ind [012], "
    "Completion_Code [012]?, Quantity N5.0, Rate N11.2, Excluded_Service_Charge N11.2, "
    "GST_Amount N11.2, Local_Capacity_Expiry_Date D?",
}
CODES = {
    ("class", "vi coastal"): "Volume",
    ("class", "VB-Coastal"): "Volume",
    ("class", "DC-3"): "3Demand",
    ("class", "DC-4"): "4Demand",
    ("service", "Disconnect"): "DISC",
    ("service", "request-for-service"): "RFS",
}
HOME, SITE = "5240000001", "5240000900"
DC3 = {"tariff_class": "DC-3", "cd_gj": 950, "mhq_gj": 60, "runs": "double"}
PEAKS = {"highest_hour_mj": 41_000, "highest_hour_of_year_mj": 55_500, "mhq_gj": Decimal(60)}
OLD = charge(HOME, mj=28_000)
DEMAND = altered(charge(SITE, AUGUST, 21_400_000, **DC3), **PEAKS)
TWO = altered(fee(HOME, "disconnection", "2"), quantity=Decimal(2), order="SO-1")
HOURS = altered(fee(HOME, "request-for-service", "2.5"), quantity=Decimal("2.5"), order="O" * 90)
ROWS = [
    *(OLD, cancel(OLD), altered(rebill(charge(HOME)), read_type="estimated")),
    *(DEMAND, altered(charge("5240000901", AUGUST, 1, **DC3 | {"tariff_class": "DC-4"}), **PEAKS)),
    *(charge("5240000002", tariff_class="VB-Coastal"), TWO, cancel(TWO), HOURS),
    fee(SITE, "disconnection", "3"),
]
CREDIT = manual(HOME, -5000, 'Goodwill for "Café" <repairs> & delay, ' * 5)
INTEREST = manual("RETAILA", 478, "Interest on JGN-000000", "Interest")


def facts(state="NSW", codes=CODES, ids=("JGNID", "RETID")):
    rows = [RecordMarketCode(network="jgn", kind=k, name=n, code=c) for (k, n), c in codes.items()]
    network, buyer = Party(participant_id=ids[0], state=state), Party(participant_id=ids[1])
    return MarketFacts(network, buyer, MarketCodes(rows), datetime(2018, 11, 5, tzinfo=UTC))


def zipped(rows=ROWS, rest_as_csv=False, **known):
    target = io.BytesIO()
    write_messages(*invoice_of(rows), facts(**known), target, rest_as_csv=rest_as_csv)
    return target.getvalue()


def messages(rows=ROWS, **known):
    """Yields each message's payload name and rows."""
    archive = ZipFile(io.BytesIO(zipped(rows, **known)))
    for name in archive.namelist():
        text = archive.read(name).decode("ascii")
        assert not re.search(r"\t|[^\r]\n", text)
        [payload] = ElementTree.fromstring(text).find(".//NetworkDUoSBillingNotification")
        lines = list(csv.DictReader(io.StringIO(payload.findtext("CSVData"))))
        assert int(payload.findtext("RecordCount")) == len(lines)
        yield payload.tag.removeprefix("CSVNetworkDUoSData"), lines


def lines_of(kind, rows=ROWS, **known):
    return [line for name, lines in messages(rows, **known) if name == kind for line in lines]


def pattern(type):
    if type.endswith("?"):
        return f"({pattern(type[:-1])})?"
    if type[0] == "N":
        digits, places = map(int, type[1:].split("."))
        decimals = rf"(\.\d{{1,{places}}})?" if places else ""
        return rf"-?(0|[1-9]\d{{0,{digits - places - 1}}}){decimals}"
    dates = {"D": r"\d{4}-\d\d-\d\d", "M": r"\d{4}(0[1-9]|1[0-2])"}
    return f"[ -~]{{1,{type[1:]}}}" if type[0] == "S" else dates.get(type, type)


@pytest.mark.parametrize("state", ["NSW", "SA", "VIC"])
def test_every_field_has_its_place_type_and_length_and_the_lines_add_up_to_the_invoice(state):
    rows, total, gst = [*ROWS, CREDIT], 0, 0
    found = list(messages(rows, state=state))
    assert {kind for kind, _ in found} == set(SPECIFIED)
    for kind, lines in found:
        table = SPECIFIED[kind].replace(" MHQ", " N9.4" if state == "VIC" else " N12.0")
        types = dict(column.split() for column in table.split(", "))
        for line in lines:
            assert list(line) == list(types)
            assert not [n for n, cell in line.items() if not re.fullmatch(pattern(types[n]), cell)]
            charges = "Total", "Charge_TP", "Excluded_Service_Charge"
            total += sum(Decimal(line.get(name, 0)) for name in charges)
            gst += Decimal(line["GST_Amount"])
    invoice, _ = invoice_of(rows)
    assert (total * 100, gst * 100) == (invoice.total_cents, invoice.gst_cents)


@pytest.mark.parametrize(
    ("state", "volume_period", "demand"),
    [
        ("NSW", "201810", ["201808", "55500", "41000", "950000"]),
        ("SA", "201810", ["201808", "0", "0", "950000"]),
        ("VIC", "201811", ["201811", "55500.0000", "41000.0000", "60000.0000"]),
    ],
)
def test_the_period_and_the_highest_hours_follow_the_state(state, volume_period, demand):
    assert lines_of("TariffV", state=state)[0]["Period"] == volume_period
    assert list(lines_of("TariffD", state=state)[0].values())[8:12] == demand


def test_each_demand_code_has_its_own_message_under_the_networks_id():
    found = [
        {(line["Distributor_ID"], line["Network_Tariff_Code"]) for line in lines}
        for kind, lines in messages()
        if kind == "TariffD"
    ]
    assert found == [{("JGNID", "3Demand")}, {("JGNID", "4Demand")}]


def test_a_services_quantity_times_its_rate_is_its_charge_and_part_hours_are_one_sum():
    lines = lines_of("ExcludedServices")
    assert [line["Quantity"] for line in lines] == ["2", "2", "1", "1"]
    for line in lines:
        charged = Decimal(line["Excluded_Service_Charge"])
        assert int(line["Quantity"]) * Decimal(line["Rate"]) == charged
    assert (lines[0]["Work_Request_Number"], lines[0]["Excluded_Services_Code"]) == ("SO-1", "DISC")
    assert lines[2]["Line_Description"].endswith("..., 2.5 as one sum")


def test_one_refusal_names_every_missing_id_and_code_and_what_to_do():
    with pytest.raises(FileError) as refusal:
        zipped(state=None, codes={}, ids=(None, None))
    for wanted in (
        *("Network jgn has no participant_id", "Network jgn has no state", "import parties"),
        *("Retailer RETAILA has no participant_id", "import codes"),
        "service disconnection; service request-for-service",
    ):
        assert wanted in str(refusal.value)


@pytest.mark.parametrize(
    ("row", "known", "reason"),
    [
        (OLD, {"state": "SA", "codes": {}}, "class VI-Coastal .in SA, one of Volume"),
        (OLD, {"state": "WA"}, "Tariff H"),
        (altered(OLD, kind="transmission"), {}, "no message for transmission"),
        (altered(OLD, read_type="deemed"), {"state": "VIC"}, "no code for a deemed read"),
        (altered(OLD, first_day=AUGUST.first_day.replace(2015)), {}, "Billing_Days: 1165 has more"),
        (altered(DEMAND, highest_hour_mj=100_000), {"state": "VIC"}, "Max_MHQTP: 100000 has more"),
        (altered(DEMAND, mhq_gj=None), {"state": "VIC"}, "Expected_MHQ"),
        (INTEREST, {}, r"Interest on JGN-000000, \$4.78.: NMI.*\n.*--rest-as-csv"),
    ],
)
def test_what_cannot_conform_is_refused_by_name(row, known, reason):
    with pytest.raises(FileError, match=reason):
        zipped([row], **known)


def test_on_request_entries_that_no_message_can_carry_go_in_a_plain_file():
    archive = ZipFile(io.BytesIO(zipped([OLD, INTEREST, INTEREST], rest_as_csv=True)))
    assert archive.namelist() == ["JGN-000001-tariff-v-001.xml", "JGN-000001-not-in-messages.csv"]
    rest = csv.DictReader(io.StringIO(archive.read(archive.namelist()[1]).decode()))
    assert [row["amount"] for row in rest] == ["4.78", "4.78"]


def test_a_long_invoice_is_split_and_only_one_message_is_held(monkeypatch, tmp_path):
    monkeypatch.setattr(billing_messages, "MAX_MESSAGE_BYTES", 20_000)

    def peak(count):
        with (tmp_path / "long.zip").open("wb") as target:
            tracemalloc.start()
            write_messages(invoice_of([OLD])[0], (OLD for _ in range(count)), facts(), target)
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(300) + 50_000 > peak(2000)
    archive = ZipFile(tmp_path / "long.zip")
    assert max(member.file_size for member in archive.infolist()) <= 20_000
    assert sum(archive.read(name).count(HOME.encode()) for name in archive.namelist()) == 2000


@pytest.fixture
def checked(run, saved):
    def checked(rows, *options, **known):
        codes = "network,kind,name,code\n" + "".join(
            f"jgn,{kind},{name},{code}\n" for (kind, name), code in CODES.items()
        )
        points = "mirn,from,mhq_gj,runs\n" + "".join(
            f"{mirn},2018-07-01,60,double\n" for mirn in (SITE, "5240000901")
        )
        files = "--codes", saved(codes, "codes.csv"), "--points", saved(points, "points.csv")
        bill = saved(zipped(rows, **known), "bill.zip")
        return json.loads(run("check-bill", bill, *files, *options, "--format", "json").stdout)

    return checked


@pytest.mark.parametrize("state", ["NSW", "SA"])
def test_check_bill_reads_the_messages_and_tells_apart_classes_that_share_a_code(checked, state):
    listed = checked(ROWS, "--all", state=state)
    assert len(listed) == len(ROWS)
    assert {row["result"] for row in listed} == {"agrees", "cancelled"}
    assert "class" in next(row for row in listed if row["mirn"] == "5240000002")["inferred"]


def test_check_bill_finds_errors_behind_the_codes(checked):
    doubled = altered(TWO, quantity=Decimal(1))
    again = altered(HOURS, transaction_id="AGAIN", order="SO-2")
    rows = [altered(OLD, amount_cents=OLD.amount_cents + 700), doubled, again, again]
    listed = checked(rows)
    assert [row["result"] for row in listed] == ["differs", "differs", "billed twice"]
    assert [Decimal(row["difference"]) * 200 for row in listed[:2]] == [1400, TWO.amount_cents]


def test_two_orders_on_one_day_are_not_one_billed_twice(checked):
    assert checked([TWO, altered(TWO, transaction_id="OTHER", order="SO-2")]) == []


def test_what_no_schedule_can_price_is_unchecked_and_says_why(checked):
    listed = checked([CREDIT, INTEREST, DEMAND], rest_as_csv=True, state="VIC")
    assert [row["result"] for row in listed] == ["unchecked"] * 3
    demand, interest, credit = (row["detail"] for row in listed)
    assert "Victoria's Tariff D" in demand
    assert "no schedule prices interest" in interest
    assert 'manual charge: Goodwill for "Cafe" <repairs> & delay' in credit


def test_without_the_codes_check_bill_says_that_it_needs_them(run, saved):
    result = run("check-bill", saved(zipped([OLD, TWO]), "bill.zip"), "--format", "json")
    hints = [row["detail"].rpartition(". ")[2] for row in json.loads(result.stdout)]
    assert hints == [
        f"If {code} is a market code, give its meaning in --codes" for code in ("Volume", "DISC")
    ]


@pytest.mark.parametrize(("state", "peak", "off_peak"), [("VIC", 30, 70), ("SA", 0, 100)])
def test_peak_gas_has_its_own_column_except_in_south_australia(state, peak, off_peak):
    row = altered(OLD, variable_cents=10_000, peak_cents=3000)

    [line] = lines_of("TariffV", [row], state=state)

    assert (Decimal(line["Variable_Peak"]), Decimal(line["Variable_Off_Peak"])) == (peak, off_peak)
