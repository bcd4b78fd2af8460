"""The worked ledger, through the command line."""

import csv
from decimal import Decimal

import pytest

from tests.e2e.driving import CASES, outcomes_in

YEAR = ("--from", "2018-07-01", "--to", "2019-06-30")
COLUMNS = ("mirn", "from", "to", "gj", "amount")
with (CASES / "bills.csv").open() as file:
    EXPECTED = list(csv.DictReader(file))


@pytest.fixture(scope="module")
def imports(haulage):
    """In the worst order, and then all over again."""
    order = [("reads", "corrections"), ("reads", "reads"), ("points", "points")] * 2
    return [
        outcomes_in(haulage.json("import", kind, CASES / f"{name}.csv")) for kind, name in order
    ]


def test_reads_wait_for_their_points_and_a_file_sent_again_changes_nothing(imports):
    assert imports[0] == {"accepted": 0, "duplicate": 0, "held": 5, "rejected": 0}
    assert imports[2] == {"accepted": 12, "duplicate": 0, "held": 0, "rejected": 0}
    assert [each["duplicate"] for each in imports[3:]] == [5, 99, 12]


def test_the_ledger_comes_out_to_the_cent(haulage, imports):
    bills = haulage.rows("bills", "--network", "jgn")
    assert [[b[c] for c in COLUMNS] for b in bills] == [[b[c] for c in COLUMNS] for b in EXPECTED]
    assert "Total: $404,444.04 in 97 charges" in haulage.run("bills", "--network", "jgn").out


def test_the_replay_comes_out_to_the_cent_for_every_site(haulage, imports, tmp_path):
    sites = tmp_path / "sites.csv"
    found = haulage.json("replay", "--schedule", "jgn-2015-16", *YEAR, "--sites", sites)
    amounts = found["billed"], found["replayed"], found["difference"]
    assert amounts == ("404444.04", "514499.18", "110055.14")
    for heading in ("by_class", "by_retailer", "by_component"):
        assert sum(Decimal(row["replayed"]) for row in found[heading]) == Decimal("514499.18")
    due = {}
    for bill in EXPECTED:
        due[bill["mirn"]] = due.get(bill["mirn"], 0) + Decimal(bill["amount_under_jgn_2015_16"])
    with sites.open() as file:
        assert {row["mirn"]: Decimal(row["replayed"]) for row in csv.DictReader(file)} == due
    assert found["largest_increases"][0]["name"] == "5240000011"
    assert sum(band["sites"] for band in found["bands"]) == found["sites"] == 12


def test_every_line_of_an_explanation_can_be_checked_by_hand(haulage, imports):
    found = haulage.json("explain", "5240000000", "--on", "2018-07-15")
    assert (found["amount"], found["usage"]["read"]["energy_mj"]) == ("89.69", 11_103)
    [segment] = found["segments"]
    assert segment["version"].startswith("jgn-2018-19@")
    for line in segment["lines"]:
        days, _, out_of = line["fraction"].partition("/")
        exact = Decimal(line["quantity"]) * Decimal(line["rate"]) * int(days) / int(out_of or 1)
        assert abs(exact - Decimal(line["amount"])) <= Decimal("0.005")
        assert line["clause"].startswith("4.1")
    assert sum(Decimal(line["amount"]) for line in segment["lines"]) == Decimal("89.69")
    assert "throughput.1" in haulage.run("explain", found["charge"]).out


def test_pages_join_up_with_nothing_lost_or_repeated(haulage, imports):
    charges, query = [], {"network": "jgn", "limit": 7}
    with haulage.http() as http:
        while query.get("after", True):
            page = http.get("/v1/billing/bills", params=query).json()
            charges += [bill["charge"] for bill in page["items"]]
            query["after"] = page["next"]
    assert charges == [bill["charge"] for bill in haulage.rows("bills", "--network", "jgn")]


def test_bad_rows_are_named_and_saved_and_the_good_rows_go_in(haulage, tmp_path):
    points = haulage.file(
        "mirn,network,retailer,from,tariff_class,cycle\n"
        "5245000001,unpriced,RETAILA,2018-07-01,VI-Coastal,monthly\n"
        "5.24E+09,unpriced,RETAILA,2018-07-01,VI-Coastal,monthly\n"
    )
    result = haulage.run("import", "points", points, "--bad-rows", tmp_path / "bad.csv", status=1)
    assert "line 3: mirn: a spreadsheet turned this MIRN into the number" in result.err
    assert (tmp_path / "bad.csv").read_text().count("5.24E+09,unpriced") == 1

    counts = haulage.load("reads", "mirn,from,to,gj", "5245000001,2018-07-01,2018-07-31,5")
    assert (counts["accepted"], counts["held"]) == (0, 1)
    [held] = haulage.rows("held", "--mirn", "5245000001")
    assert held["reason"] == "no approved unpriced schedule covers 2018-07-01 to 2018-07-31"
