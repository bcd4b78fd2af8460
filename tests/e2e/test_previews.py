"""Whatever would rebill is shown first, to the cent, by a preview that writes nothing.

$89.69 is the worked case of 11.103 GJ over these days of July (tests/cases/bills.csv).
"""

from collections import Counter
from decimal import Decimal

import pytest

from tests.e2e.visiting import Visitor

NETWORK = "previewed"
POINTS = "mirn,network,retailer,from,tariff_class,cycle"
READS = "mirn,from,to,gj"
JULY, AUGUST = "2018-07-01,2018-08-01", "2018-08-02,2018-09-02"
MIRNS = [f"53400000{number:02}" for number in range(10)]


@pytest.fixture(scope="module", autouse=True)
def billed(haulage):
    """Each test has points of its own among these."""
    haulage.approve(NETWORK)
    points = (f"{mirn},{NETWORK},FIRST,2018-07-01,VI-Coastal,monthly" for mirn in MIRNS)
    haulage.load("points", POINTS, *points)
    haulage.load("reads", READS, *(f"{mirn},{JULY},11.103" for mirn in MIRNS))


@pytest.fixture(scope="module")
def operator(haulage):
    with Visitor(haulage, haulage.token) as visitor:
        yield visitor


def ledger(haulage):
    """By retailer."""
    totals = Counter()
    for bill in haulage.json("bills", "--network", NETWORK):
        totals[bill["retailer"]] += Decimal(bill["amount"])
    return totals


def moved(haulage, before):
    after = ledger(haulage)
    return {name: f"{after[name] - before[name]}" for name in after if after[name] != before[name]}


def log_ends(haulage):
    """Of every topic that metering and billing read or write."""
    with haulage.http() as http:
        found = [http.get(f"/v1/{name}/status").json() for name in ("metering", "billing")]
    partitions = [each for status in found for each in status["partitions"]]
    return [(each["end"], [read["end"] for read in each["inputs"]]) for each in partitions]


def file_of(haulage, *lines):
    return haulage.file("\n".join(lines) + "\n")


def test_a_dry_run_writes_nothing_and_its_net_is_what_the_ledger_then_posts(haulage):
    rows = [
        f"{MIRNS[0]},{JULY},30",
        f"{MIRNS[1]},{JULY},11.103",  # A repeat.
        f"{MIRNS[1]},{AUGUST},9",
        f"{MIRNS[1]},2021-07-01,2021-07-31,9",  # No schedule covers it.
        f"5340000099,{JULY},9",  # An unknown point.
        f"{MIRNS[0]},{JULY},lots",
        f"{MIRNS[0]},{JULY},5",  # It corrects the first row, which is then never billed.
    ]
    file, before, ends = file_of(haulage, READS, *rows), ledger(haulage), log_ends(haulage)

    found = haulage.json("import", "reads", file, "--dry-run", status=1)

    haulage.settle()
    assert log_ends(haulage) == ends
    assert found["outcomes"] == {"accepted": 4, "duplicate": 1, "held": 1, "rejected": 1}
    haulage.run("import", "reads", file, status=1)
    [july] = haulage.json("bills", "--mirn", MIRNS[0])
    [august] = haulage.json("bills", "--mirn", MIRNS[1], "--from", "2018-08-02")
    assert july["gj"] == "5.000"
    assert found["total"] == {
        "name": "Total",
        "charges_reversed": 1,
        "reversed": "-89.69",
        "rebilled": july["amount"],
        "new": august["amount"],
        "net": moved(haulage, before)["FIRST"],
    }
    assert (found["unpriced"], [each["name"] for each in found["largest"]]) == (1, [MIRNS[0]])


def test_a_backdated_transfer_is_shown_by_retailer_and_sent_only_when_confirmed(haulage, operator):
    before, ends = ledger(haulage), log_ends(haulage)

    asked = operator.upload("points", "mirn,from,retailer", f"{MIRNS[2]},2018-07-01,SECOND")

    assert "july.csv would reverse 1 charge" in asked.text
    assert "FIRST 1 −$89.69 $0.00 $0.00 −$89.69 SECOND 0 $0.00 $89.69 $0.00 +$89.69" in asked.text
    assert log_ends(haulage) == ends
    assert "Accepted 1" in operator.press(asked, "Send and rebill").text
    assert moved(haulage, before) == {"FIRST": "-89.69", "SECOND": "89.69"}


def test_an_upload_that_reverses_no_standing_charge_goes_straight_in(haulage, operator):
    rows = f"{MIRNS[3]},{JULY},11.103", f"{MIRNS[3]},{AUGUST},7", f"{MIRNS[3]},{AUGUST},8"

    assert "Accepted 2" in operator.upload("reads", READS, *rows).text

    assert [bill["gj"] for bill in haulage.json("bills", "--mirn", MIRNS[3])] == ["11.103", "8.000"]


def test_a_file_that_comes_back_damaged_is_not_sent(haulage, operator):
    asked = operator.upload("reads", READS, f"{MIRNS[4]},{JULY},12")
    ends, packed = log_ends(haulage), asked.buttons["Send and rebill"].values["packed"]

    refused = operator.press(asked, "Send and rebill", packed=packed[:-8])

    assert (refused.status, log_ends(haulage)) == (422, ends)
    assert "choose it again" in refused.text


def test_a_publisher_is_asked_too_but_is_shown_no_amount_or_retailer(haulage):
    token = haulage.run("token", "create", "previewer", "--role", "publisher").out.strip()
    with Visitor(haulage, token) as publisher:
        asked = publisher.upload("reads", READS, f"{MIRNS[5]},{JULY},12")

        assert "would reverse 1 charge" in asked.text
        assert "$" not in asked.text
        assert "FIRST" not in asked.text
        assert "Accepted 1" in publisher.press(asked, "Send and rebill").text


def test_a_point_with_too_many_rows_to_preview_is_asked_about(haulage, operator):
    ends = log_ends(haulage)

    asked = operator.upload("reads", READS, *[f"{MIRNS[6]},{JULY},12"] * 5001)

    assert "5,001 rows could not be previewed" in asked.text
    assert ("Send it" in asked.buttons, log_ends(haulage)) == (True, ends)


def test_a_held_read_shows_what_each_decision_would_bill(haulage, operator):
    mirn = MIRNS[7]
    haulage.load("reads", READS, f"{mirn},{AUGUST},11.103")
    haulage.load("reads", READS, f"{mirn},{AUGUST},900")
    before, ends = ledger(haulage), log_ends(haulage)

    page = operator.open(f"/held/{mirn}/4")
    said = haulage.run("release", f"{mirn}/4", "--dry-run").out

    assert log_ends(haulage) == ends
    released, _, refused = page.text.partition("If it is refused")
    assert "No charge would be made or reversed" in refused  # A doubtful read displaced nothing.
    operator.press(page, "Release, and bill it")
    net = f"{Decimal(moved(haulage, before)['FIRST']):,}"
    [august] = haulage.json("bills", "--mirn", mirn, "--from", "2018-08-02")
    assert f"FIRST 1 −$89.69 ${Decimal(august['amount']):,} $0.00 +${net}" in released
    assert said.split()[-1] == net


def test_a_read_that_cannot_be_released_says_why_and_offers_no_release(haulage, operator):
    haulage.load("reads", READS, f"5340000098,{JULY},9")

    page = operator.open("/held/5340000098/1")

    assert "cannot be released: it waits for standing data" in page.text
    assert "Refuse it" in page.buttons
    assert "Release, and bill it" not in page.buttons
    assert "waits for standing data" in haulage.run("release", "5340000098/1", status=1).err


def test_only_what_is_about_delivery_points_can_be_previewed(haulage):
    said = haulage.run("import", "flows", haulage.file(""), "--dry-run", status=2).err
    assert "--dry-run is not for flows" in said
    deem = {"type": "haulage.claim.deem.v1", "data": {"claim": "flood"}}
    with haulage.http() as http:
        sent = http.post(
            "/v1/preview", json=[{"specversion": "1.0", "source": "/", "id": "1"} | deem]
        )
        ahead = http.post("/v1/billing/preview", json=[{"account": MIRNS[8], "withdrawn": [7]}])
    assert (sent.status_code, ahead.status_code) == (422, 409)
