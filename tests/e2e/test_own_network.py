"""A made-up seasonal network's year, on the files of docs/your-own-network.md."""

from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from haulage_rating import load_version
from haulage_regulation.arrangement import load_arrangement, read_arrangement
from tests.e2e.visiting import Visitor

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
OWN = EXAMPLES / "own-network"
ARRANGEMENT, MIRNS = "seasonal-2026", ("5339000001", "5339000002", "5339000003")
CPI = Fraction("101.70") / Fraction("97.70")  # March 2026 on March 2025, as published.


def bill_from_cubic_metres(haulage):
    version = haulage.run("schedule", "publish", EXAMPLES / "seasonal-2026.yaml").out.strip()
    haulage.run("schedule", "approve", version)
    haulage.run("import", "points", OWN / "points.csv")
    assert haulage.json("import", "reads", OWN / "reads.csv")["held"] == 15
    haulage.run("import", "heating-values", OWN / "heating-values.csv")
    return [bill for mirn in MIRNS for bill in haulage.json("bills", "--mirn", mirn)]


def dollars(rows, key="amount"):
    return sum(Decimal(row[key]) for row in rows)


def test_a_seasonal_network_goes_from_cubic_metres_to_next_years_approved_prices(haulage, tmp_path):
    bills = bill_from_cubic_metres(haulage)
    assert len(bills) == 15
    winter = next(b for b in bills[:5] if b["from"] == "2026-05-01")
    # 380 m³ × 1.0109 × (31 × 38.5 + 30 × 38.9) / 61. Supply is 15.25 and reading 1.83. May's gas
    # of 7.554 GJ is 24.80 + 22.27, and June's 7.311 GJ is 27.00 + 25.87 at peak prices.
    assert (winter["gj"], winter["amount"]) == ("14.865", "117.02")

    run = ("--network", "seasonal", "--up-to", "2026-08-31", "--issued-on", "2026-09-07")
    invoices = haulage.rows("invoice", "run", *run, "--yes")
    assert sorted(each["retailer"] for each in invoices) == ["RETAILA", "RETAILB"]
    invoiced = dollars(invoices, "total")
    assert invoiced == dollars(b for b in bills if b["to"] <= "2026-08-31")

    accrued = haulage.rows("accrual", "--at", "2026-11-15", "--network", "seasonal")
    assert dollars(accrued, "uninvoiced") == dollars(bills) - invoiced
    supply = 15 * Decimal("0.90")  # Of three points, for 15 unread days.
    assert supply < dollars(accrued, "estimated") < dollars(accrued, "uninvoiced")

    haulage.run("arrangement", "add", OWN / "arrangement.yaml")
    exported = load_arrangement(haulage.run("arrangement", "export", ARRANGEMENT).out)
    assert exported.version == read_arrangement(OWN / "arrangement.yaml").version
    regulator = haulage.run("token", "create", "seasonal-aer", "--role", "regulator").out.strip()
    haulage.run("indices", "set", "wacc", ARRANGEMENT, "2027", "4%")
    haulage.run("adjustment", "fix", ARRANGEMENT, "2027")
    haulage.run("claim", "notify", OWN / "claim.yaml", "--name", "seasonal-flood")
    decision = ("--on", "2026-09-01", "--yes", "all")
    haulage.run("claim", "determine", "seasonal-flood", *decision, token=regulator)
    haulage.run("variation", "quantities", "seasonal", "2026")
    file, basis = tmp_path / "next.yaml", ("--quantities-year", "2026")
    propose = ("variation", "propose", ARRANGEMENT, "2027", *basis, "-o", file)
    assert "$150.00 of the claim seasonal-flood is determined" in haulage.run(*propose).err
    submit = ("variation", "submit", ARRANGEMENT, file, *basis, "--on", "2026-11-09")
    haulage.run(*submit)
    with Visitor(haulage, regulator) as visitor:
        assert "$150.00 of the claim seasonal-flood" in visitor.open("/notices/seasonal-2027").text
        assert exported.title in visitor.open("/claims").text
        downloaded = visitor.get(f"/arrangements/{ARRANGEMENT}/file").text
        assert load_arrangement(downloaded).version == exported.version

    haulage.run("adjustment", "fix", ARRANGEMENT, "2027", "--revise", "--with-claims")
    assert "seasonal-flood" not in haulage.run(*propose).err
    haulage.run(*submit)
    approval = ("seasonal-2027", "--on", "2026-11-30", "--yes")
    haulage.run("variation", "approve", *approval, token=regulator)
    haulage.settle()

    with haulage.http() as http:
        notice = http.get("/v1/tariffs/notices/seasonal-2027").json()
    basket = notice["test"]["findings"][0]
    current, proposed, allowed = (Fraction(basket[k]) for k in ("current", "proposed", "allowed"))
    assert abs(current - Fraction(dollars(bills))) < Fraction("0.25")  # Each line is rounded.
    assert allowed == current * CPI * Fraction("0.98") + Fraction("162.39")  # 150 × 1.04 × CPI
    assert allowed - 1 < proposed <= allowed
    assert notice["status"] == "approved"
    assert haulage.json("claim", "show", "seasonal-flood")["status"] == "recovered"
    in_force = load_version(haulage.run("schedule", "export", notice["version"]).out)
    assert in_force.title == "Seasonal Gas reference tariffs, 2027 (made up)"
