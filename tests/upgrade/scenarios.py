"""What each release is made to record before it is upgraded.

To add a scenario, write a function that drives the command line and add it to `SCENARIOS`. Every
account, charge, invoice, version, claim, notice and file that it makes is then checked (see
`answers.py`). A scenario asserts that it made what it is there for. It may use only what the
oldest release can do. Keep its days before `LATER`, and give it MIRNs of its own.
"""

LATER = "2019-06-20"
POINTS = "mirn,network,retailer,from,tariff_class,cycle"
READS = "mirn,from,to,gj,type"
JULY, AUGUST = "2018-07-01,2018-07-31", "2018-08-01,2018-08-31"
FLOWS = "gas_day,shipper,direction,zone,tariff,gj,settlement"


def households(haulage, *mirns, network="jgn"):
    rows = (f"{mirn},{network},RETAILA,2018-07-01,VI-Coastal,monthly" for mirn in mirns)
    haulage.load("points", POINTS, *rows)


def billed(haulage, mirn):
    return [(bill["from"], bill["gj"]) for bill in haulage.json("bills", "--mirn", mirn)]


def invoice(haulage, up_to, issued_on):
    issued = haulage.json("invoice", "run", "--up-to", up_to, "--issued-on", issued_on)
    haulage.mark_time()
    return issued


def corrections_between_invoices(haulage):
    """It has index reads, a change of retailer, an order, and a read of an unknown point."""
    month = haulage.examples / "month"
    haulage.run("import", "points", month / "points.csv")
    haulage.run("import", "reads", month / "reads.csv")
    invoice(haulage, "2018-07-31", "2018-08-05")
    haulage.run("import", "reads", month / "august.csv")
    haulage.run("import", "orders", month / "orders.csv")
    haulage.load("points", "mirn,from,retailer", "5240001003,2018-07-15,RETAILA")
    first, *_ = invoice(haulage, "2018-08-31", "2018-09-05")
    assert "0.00" not in (first["new"], first["cancelled"], first["rebilled"])


def single_readings_and_a_meter_exchange(haulage):
    households(haulage, mirn := "5240002001")
    columns = "mirn,read_date,index,meter,dials,pressure_factor,heating_value"
    readings = "07-01,9950,OLD", "08-01,25,OLD", "08-20,65,OLD", "08-20,0,NEW", "09-20,50,NEW"
    haulage.load("reads", columns, *(f"{mirn},2018-{each},4,1,40" for each in readings))
    assert [gj for _, gj in billed(haulage, mirn)] == ["3.000", "1.600", "2.000"]


def held_reads_that_are_released_refused_and_left(haulage):
    households(haulage, *(mirns := ("5240003001", "5240003002", "5240003003")))
    rows = (f"{mirn},{read},actual" for mirn in mirns for read in (f"{JULY},3", f"{AUGUST},900"))
    assert haulage.load("reads", READS, *rows)["held"] == 3
    haulage.mark_time()
    haulage.run("release", f"{mirns[0]}/3", "--note", "A new pool heater")
    haulage.run("refuse", f"{mirns[1]}/3")
    assert [len(billed(haulage, mirn)) for mirn in mirns] == [2, 1, 1]


def reads_that_lose_to_a_later_one(haulage):
    """The first release lets the later of two overlapping reads stand, whatever they are."""
    households(haulage, shared_day := "5240004001", estimated := "5240004002")
    haulage.load(
        "reads",
        READS,
        f"{shared_day},2018-07-01,2018-08-01,4,actual",
        f"{shared_day},2018-08-01,2018-09-01,5,actual",
        f"{estimated},{JULY},6,actual",
    )
    haulage.load("reads", READS, f"{estimated},{JULY},7,estimated")
    if haulage.commit == "dec24ea":
        assert billed(haulage, shared_day) == [("2018-08-01", "5.000")]
        assert billed(haulage, estimated) == [("2018-07-01", "7.000")]


def a_demand_site_read_daily(haulage):
    """August is left a part month, which is held."""
    site = "5240005001,jgn,RETAILB,2018-07-01,DC-3,daily,400,30,single"
    haulage.load("points", f"{POINTS},cd_gj,mhq_gj,runs", site)
    days = [*(f"2018-07-{day:02d}" for day in range(1, 32)), "2018-08-01"]
    haulage.load("reads", "mirn,gas_day,gj", *(f"5240005001,{day},250" for day in days))
    assert billed(haulage, "5240005001") == [("2018-07-01", "7750.000")]


def a_disconnection_and_a_cancelled_order(haulage):
    households(haulage, mirn := "5240006001")
    haulage.load("reads", READS, f"{mirn},{JULY},3,actual")
    orders = f"{mirn},SO-1,special-read,2018-07-09", f"{mirn},SO-2,disconnection,2018-08-01"
    haulage.load("orders", "mirn,order,service,date", *orders)
    haulage.load("orders", "mirn,order,service,date,cancelled", f"{mirn},SO-1,,,yes")
    assert [day for day, _ in billed(haulage, mirn)] == ["2018-07-01", "2018-08-01"]


def a_backdated_version(haulage):
    invoice(haulage, "2018-09-30", "2018-10-05")
    edits = ("first_day: 2018-07-01", "first_day: 2018-08-10"), ("l: 51.189", "l: 45.000")
    haulage.approve("jgn", *edits, name="undertaking")
    credited = invoice(haulage, "2018-09-30", "2018-11-05")
    assert "adjustment-note" in [each["kind"] for each in credited]


def a_shipper_whose_estimate_is_made_final(haulage):
    haulage.run("schedule", "approve", "vts-2013")
    flows = "injection,Longford,,{}", "withdrawal,Metro North West,D,{}"
    for gj, settlement, issued_on in ((1500, "estimate", "08-28"), (1400, "final", "12-20")):
        rows = (f"2013-07-01,SHIPA,{flow.format(gj)},{settlement}" for flow in flows)
        haulage.load("flows", FLOWS, *rows)
        [issued] = invoice(haulage, "2013-07-31", f"2013-{issued_on}")
    assert haulage.json("invoice", "show", issued["number"])["adjustments"]


def a_claim_and_a_notice(haulage):
    regulator = haulage.run("token", "create", "aer", "--role", "regulator").out.strip()
    haulage.run("claim", "notify", haulage.examples / "claim.yaml", "--name", "flood")
    haulage.mark_time()
    haulage.run("claim", "determine", "flood", "--on=2011-11-01", "--yes=all", token=regulator)
    haulage.run("import", "indices", haulage.examples / "indices.csv")
    haulage.run("adjustment", "fix", "jgn-2010", "2012-13", "--revenue", "400000000")
    haulage.run("variation", "quantities", "jgn", "2018-19")
    basis = "--quantities-year", "2018-19", "--basis", haulage.examples / "basis.yaml"
    proposal = haulage.file("", ".yaml")
    haulage.run("variation", "propose", "jgn-2015", "2019-20", *basis, "--output", proposal)
    notice = haulage.json("variation", "submit", "jgn-2015", proposal, *basis, "--on=2019-03-14")
    assert notice["compliant"]


def a_correction_that_no_invoice_carries_yet(haulage):
    haulage.load("reads", READS, f"5240006001,{JULY},2.5,actual")
    assert billed(haulage, "5240006001")[0] == ("2018-07-01", "2.500")


SCENARIOS = [
    corrections_between_invoices,
    single_readings_and_a_meter_exchange,
    held_reads_that_are_released_refused_and_left,
    reads_that_lose_to_a_later_one,
    a_demand_site_read_daily,
    a_disconnection_and_a_cancelled_order,
    a_backdated_version,
    a_shipper_whose_estimate_is_made_final,
    a_claim_and_a_notice,
    a_correction_that_no_invoice_carries_yet,
]
