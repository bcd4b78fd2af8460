"""A meter's index becomes a charge, with its zone's heating values."""

MIRN = "5270000001"
VALUES = "zone,gas_day,heating_value"


def test_a_read_waits_for_its_values_is_rebilled_by_a_revision_and_that_can_be_undone(haulage):
    haulage.approve("heated")
    haulage.load(
        "points",
        "mirn,network,retailer,from,tariff_class,cycle,hv_zone,pressure_factor",
        f"{MIRN},heated,RETAILH,2018-07-01,VI-Coastal,monthly,671,1.01",
    )
    readings = "mirn,read_date,index", f"{MIRN},2018-07-01,1000", f"{MIRN},2018-07-11,1100"
    assert haulage.load("reads", *readings)["held"] == 1

    def billed():
        return [bill["gj"] for bill in haulage.json("bills", "--mirn", MIRN)]

    haulage.load("heating-values", VALUES, "671,2018-07-01,38", "671,2018-07-10,40")
    assert billed() == ["3.858"]  # 100 × 1.01 × (9 × 38 + 40) / 10
    assert "mean of zone 671 over 10 days" in " ".join(haulage.run("explain", MIRN).out.split())

    revision = haulage.json(
        "import", "heating-values", haulage.file(f"{VALUES}\n671,2018-07-01,39")
    )
    assert (revision["replaced"], billed()) == (1, ["3.949"])

    haulage.run("undo", revision["id"], "--yes")
    listed = haulage.json("heating-values", "--zone", "671")
    assert (billed(), [each["heating_value"] for each in listed]) == (["3.858"], ["40", "38"])
