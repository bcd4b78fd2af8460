"""One invoice goes all the way round, from its issue to a nil balance."""

READS = "mirn,from,to,gj"
RIGHT = "5249200001,2018-07-01,2018-08-01,11.103", "5249200002,2018-07-01,2018-08-01,11.103"
MISREAD = "5249200002,2018-07-01,2018-08-01,17.103"


def test_a_wrong_line_is_disputed_rebilled_and_paid_until_nothing_is_owed(haulage, tmp_path):
    def issue():
        [invoice] = haulage.json("invoice", "run", "--up-to", "2018-08-01", "--network", "round")
        file = tmp_path / f"{invoice['number']}.csv"
        haulage.run("invoice", "export", invoice["number"], "--format", "aemo", "-o", file)
        return invoice, file

    def check(*arguments, status):
        options = ("--schedule", schedule, "--reads", own_reads)
        return haulage.json("check-bill", *arguments, *options, status=status)

    def owed():
        statement = haulage.json("statement", "PAYER")
        return statement["balance"], statement["disputed"]

    schedule = haulage.file(
        haulage.run("schedule", "export", haulage.approve("round")).out, ".yaml"
    )
    points = (f"{read[:10]},round,PAYER,2018-07-01,VI-Coastal,monthly" for read in RIGHT)
    haulage.load("points", "mirn,network,retailer,from,tariff_class,cycle", *points)
    haulage.load("reads", READS, RIGHT[0], MISREAD)
    own_reads, notice = haulage.file("\n".join([READS, *RIGHT])), tmp_path / "disputes.csv"
    first, first_file = issue()

    [finding] = check(first_file, "--disputes", notice, status=1)
    assert (finding["mirn"], finding["cause"]) == ("5249200002", "energy")
    assert finding["expected"] == "89.69"
    haulage.run("import", "disputes", notice)
    [dispute] = haulage.json("dispute", "list", "--retailer", "PAYER")
    assert (dispute["state"], dispute["reason"], dispute["warning"]) == ("open", "QDFG", None)
    assert dispute["amount"] == finding["billed"]
    assert owed() == (first["total_with_gst"], dispute["amount_with_gst"])

    haulage.load("reads", READS, RIGHT[1])
    second, second_file = issue()
    assert (second["cancelled"], second["rebilled"]) == (f"-{finding['billed']}", "89.69")
    assert check(first_file, second_file, status=0) == []
    ended = haulage.json("dispute", "show", dispute["dispute"])
    assert (ended["state"], ended["cancelled_on_invoice"]) == ("cancelled", second["number"])
    assert owed() == ("197.32", "0.00")  # Two lines of $89.69, each with $8.97 of GST.

    payment = f"BANK-1,{first['number']},{second['issued_on']},197.32"
    haulage.load("payments", "reference,invoice,date,amount", payment)
    assert owed() == ("0.00", "0.00")
