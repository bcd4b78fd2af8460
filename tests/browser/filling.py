"""Puts something on every page, with markup in every name that can hold it."""

from urllib.parse import quote

from tests.browser.reading import POINTS, READS
from tests.e2e.driving import CASES

MARKUP = "<img src=x class=injected>'><b>"
NOTICE = "prices-2019-20"
STAFF = {"viewer", "operator", "regulator"}

_NIL = (
    "x wacc licence_fees uag_receipts_gj uag_daily_metered_gj carbon uag_price uag_allowance tax "
    "cpi_previous pass_through a_prime_previous pt_prime_previous"
)
_CLAIM = f"""
arrangement: jgn-2010
event: business-continuity
description: "{MARKUP}"
occurred: 2011-09-01
notified: 2011-10-04
costs: [{{year: 2011-12, amount: 4000000}}]
"""


def fill(haulage, tokens):
    for kind, name in (("points", "points"), ("reads", "reads"), ("reads", "corrections")):
        haulage.run("import", kind, CASES / f"{name}.csv")
    version = _name_things_in_markup(haulage, tokens)
    bad = haulage.file(f"{READS},{MARKUP}\n5282000001,2018-10-01,2018-10-31,3,,\n{MARKUP},,,,,\n")
    marked = haulage.json("import", "reads", bad, "--note", MARKUP, status=1)["id"]
    _submit_a_notice(haulage)
    haulage.run("import", "flows", CASES / "flows.csv")
    haulage.run("schedule", "approve", "vts-2013", "--yes")
    haulage.run("claim", "notify", haulage.file(_CLAIM, ".yaml"), "--name", "marked")
    manual = _record_by_hand(haulage)
    issued = haulage.json("invoice", "run", "--up-to", "2018-08-01")
    [invoice] = [each["number"] for each in issued if each["retailer"] == "RETAILA"]
    shippers_charge = haulage.json("bills", "--shipper", "SHIPA")[0]["charge"]
    line = invoice, haulage.rows("invoice", "export", invoice)[0]["transaction_id"]
    marked_reason = ("--reason", "OTHR", "--comment", MARKUP)
    dispute = haulage.json("dispute", "raise", *line, *marked_reason)["dispute"]
    unknown = haulage.json("dispute", "raise", MARKUP, MARKUP, *marked_reason)["dispute"]
    _pay(haulage, invoice)
    billed = STAFF | {"retailer"}
    return {
        "/": STAFF | {"retailer", "publisher"},
        "/points": STAFF,
        f"/points?search={quote(MARKUP)}": STAFF,
        "/accounts/5240000000": billed,
        "/accounts/5282000001": STAFF,
        "/accounts/SHIPA": STAFF,
        "/charges": billed,
        "/charges/5240000000-1": billed,
        "/charges/5282000001-1": STAFF,
        f"/charges/{shippers_charge}": STAFF,
        "/schedules": STAFF,
        f"/schedules/{version}": STAFF,
        f"/schedules/{version}/decide?standing=set-aside": {"regulator"},
        f"/schedules/compare?old=jgn-2015-16&new={version}": STAFF,
        "/replay": STAFF,
        "/replay?run=1&schedule=jgn-2015-16&network=marked": STAFF,
        "/reassess": {"operator"},
        "/reassess?run=1": {"operator"},
        "/upload": {"operator", "publisher"},
        "/imports": STAFF | {"publisher"},
        f"/imports/{marked}": STAFF,
        f"/imports/{marked}/undo": {"operator"},
        "/accounts/5282000001/2/withdraw": {"operator"},
        "/review/release?cause=implausible": {"operator"},
        "/gaps?first_day=2018-07-01&last_day=2018-12-31": STAFF,
        "/held": STAFF,
        "/held/usage": STAFF,
        "/held/5282000001/3": {"operator"},
        "/outcomes?service=metering": STAFF | {"publisher"},
        "/invoices": billed,
        "/invoices/preview?up_to=2019-06-30": STAFF,
        f"/invoices/{invoice}": billed,
        "/disputes": billed,
        "/disputes/new": {"operator", "retailer"},
        f"/disputes/{dispute}": billed,
        f"/disputes/{unknown}": STAFF,
        "/receivables": STAFF,
        "/statement?retailer=RETAILA": billed,
        "/payments": billed,
        f"/payments/amend?reference={quote(MARKUP)}": {"operator"},
        "/interest?on=2100-01-01": STAFF,
        "/exposure?on=2100-01-01": STAFF,
        "/journal": STAFF,
        "/journal?last_day=2018-12-31&unread=on": STAFF,
        "/accrual?last_day=2018-12-31": STAFF,
        "/estimates?last_day=2018-12-31": STAFF,
        "/parties": STAFF,
        "/parties/withdraw?kind=network&code=marked": {"operator"},
        "/manual-charges": STAFF,
        f"/manual-charges/withdraw?charge={quote(manual)}": {"operator"},
        f"/charges/{quote(manual)}": billed,
        "/claims": STAFF,
        "/claims/marked": STAFF,
        "/lodge-claim": {"operator"},
        "/claims/marked/final-notice": {"operator"},
        "/publish-schedule": {"operator"},
        "/submit-notice": {"operator"},
        "/quantities": STAFF,
        "/adjustments": STAFF,
        "/fix-adjustment": {"operator"},
        "/default-prices": {"regulator"},
        "/notices": STAFF,
        f"/notices/{NOTICE}": STAFF,
        f"/notices/{NOTICE}/approve": {"regulator"},
    }


def _name_things_in_markup(haulage, tokens):
    version = haulage.publish("marked", ("\ntitle: ", f'\ntitle: "{MARKUP}"\n# '))
    haulage.run("schedule", "approve", version, "--reason", MARKUP, token=tokens["regulator"])
    point = f"5282000001,marked,{MARKUP},2018-07-01,VI-Coastal,monthly,{MARKUP}"
    haulage.load("points", f"{POINTS},customer", point)
    reads = ("5282000001,2018-07-01,2018-08-01,11.103,", "5282000001,2018-08-02,2018-09-02,900,")
    haulage.load("reads", READS, *reads, "5282000001,2021-07-01,2021-07-31,10,")
    review = {"mirn": "5282000001", "record": 99, "decision": "release"}
    envelope = {"specversion": "1.0", "type": "haulage.read.review.v1", "data": review}
    with haulage.http() as http:
        sent = http.post("/v1/submissions", json=envelope | {"source": MARKUP, "id": MARKUP})
        sent.raise_for_status()
    return version


def _record_by_hand(haulage):
    haulage.load("parties", "code,kind,legal_name,address", f"marked,network,{MARKUP},{MARKUP}")
    haulage.load("codes", "network,class,code", f"marked,{MARKUP},0001")
    charge = f"{MARKUP},jgn,RETAILA,2018-07-15,-5,{MARKUP}"
    haulage.load("charges", "reference,network,retailer,date,amount,reason", charge)
    return haulage.json("charge", "list")[-1]["charge"]


def _pay(haulage, invoice):
    rows = f"{MARKUP},{invoice},2018-09-01,10", f"STRAY,{MARKUP},2018-09-01,5"
    haulage.load("payments", "reference,invoice,date,amount", *rows)
    haulage.load("rates", "network,from,percent", "vts,2013-01-01,6", f"{MARKUP},2013-01-01,6")
    haulage.run("journal-accounts", "cash", MARKUP)


def _submit_a_notice(haulage):
    """With a read that waits for its prices."""
    haulage.run("variation", "quantities", "jgn", "2018-19")
    inputs = ", ".join(f"{name}: 0" for name in _NIL.split())
    basis = haulage.file(f"inputs: {{cpi: 0.02, {inputs}}}", ".yaml")
    options = ("--quantities-year", "2018-19", "--basis", basis)
    prices = haulage.file("", ".yaml")
    haulage.run("variation", "propose", "jgn-2015", "2019-20", *options, "--output", prices)
    dated = ("--on", "2019-03-01", "--name", NOTICE)
    haulage.run("variation", "submit", "jgn-2015", prices, *options, *dated)
    haulage.load("reads", READS, "5240000000,2019-07-01,2019-07-31,10,")
