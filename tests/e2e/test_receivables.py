"""The worked interest on the real stack, through the command line and as a retailer."""

import pytest

PAYMENTS = "reference,invoice,date,amount"
ON = ("--on", "2018-09-30")


@pytest.fixture(scope="module")
def invoice(haulage):
    haulage.approve("owed")
    terms = "code,kind,state,payment_business_days,interest_margin_percent"
    haulage.load("parties", terms, "owed,network,VIC,10,2")
    charges = (f"W{code},owed,{code},2018-07-31,1000,Works" for code in ("LATE", "OTHER"))
    haulage.load("charges", "reference,network,retailer,date,amount,reason", *charges)
    days = "--up-to", "2018-07-31", "--issued-on", "2018-08-06"
    number = haulage.json("invoice", "run", "--network", "owed", *days)[0]["number"]
    paid = f"OWED-1,{number},2018-08-20,400", f"OWED-2,{number},2018-09-19,700"
    counts = haulage.load("payments", PAYMENTS, *paid, "OWED-3,OWED-9,2018-09-19,5", paid[0])
    assert counts == {"accepted": 2, "duplicate": 1, "held": 1, "rejected": 0}
    return number


def test_interest_is_billed_once_its_rates_are_known(haulage, invoice):
    bill = "interest", "bill", "--up-to", "2018-09-30", "--invoice", invoice
    assert "no reference rate from 2018-08-21" in haulage.run(*bill, status=1).err
    haulage.load("rates", "network,from,percent", "owed,2018-01-01,6", "owed,2018-09-01,6.5")
    haulage.run(*bill, "--dry-run")
    assert haulage.json("statement", "late", *ON)["interest"] == "4.78"

    assert [haulage.json(*bill)["to_bill"] for _ in range(2)] == ["4.78", "0.00"]
    months = haulage.json("revenue", "--network", "owed")
    assert [(m["month"], m["amount"]) for m in months] == [
        ("2018-07", "2000.00"),
        ("2018-09", "4.78"),
    ]
    [exposed] = haulage.json("exposure", "--retailer", "late", *ON)
    assert (exposed["balance"], exposed["uninvoiced"]) == ("0.00", "4.78")


def test_the_journal_agrees_with_the_aged_balances(haulage, invoice):
    aged = haulage.json("receivables", "--network", "owed", *ON)
    totals = haulage.json("journal", "--network", "owed", "--to", "2018-09-30", "--totals")
    assert [(each["balance"], each["days_31_to_60"]) for each in aged] == [
        ("0.00", "0.00"),
        ("1100.00", "1100.00"),
    ]
    assert [each["net"] for each in totals if each["account"] == "receivables"] == ["1100.00"]


def test_a_wrong_file_of_payments_is_undone(haulage, invoice):
    wrong = haulage.file(f"{PAYMENTS}\nOWED-4,{invoice},2018-09-20,50\n")
    id = haulage.json("import", "payments", wrong)["id"]
    assert haulage.json("statement", "late", *ON)["balance"] == "-50.00"
    haulage.run("undo", id)
    assert haulage.json("statement", "late", *ON)["balance"] == "0.00"


def test_an_unmatched_payment_is_shown_until_it_is_withdrawn(haulage, invoice):
    def unmatched():
        return [each["reference"] for each in haulage.json("payment", "list", "--unmatched")]

    assert "OWED-3" in unmatched()
    haulage.run("payment", "withdraw", "owed-3", "--note", "Another network's")
    assert "OWED-3" not in unmatched()


def test_a_retailer_sees_only_its_own_account(haulage, invoice):
    role = "--role", "retailer", "--retailer", "other"
    token = haulage.run("token", "create", "other-accounts", *role).out.strip()
    assert haulage.json("statement", "other", *ON, token=token)["balance"] == "1100.00"
    assert haulage.json("payment", "list", "--invoice", invoice, token=token) == []
    for refused in (["statement", "late"], ["interest", "show", "--invoice", invoice], ["journal"]):
        haulage.run(*refused, token=token, status=2)


def test_a_mistyped_retailer_is_not_said_to_owe_nothing(haulage, invoice):
    assert "Did you mean LATE?" in haulage.run("statement", "lates", status=2).err
