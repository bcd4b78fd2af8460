from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from haulage_contracts.api.billing import ManualCharge
from haulage_contracts.api.imports import ImportSummary
from haulage_contracts.api.outcomes import RowCounts
from haulage_files.imports.charges import total_charges
from haulage_files.imports.pipeline import Pipeline, WrongKind
from haulage_files.imports.undo import AccountUndo

NOW = datetime(2018, 9, 1, tzinfo=UTC)
CHARGES = "reference,network,retailer,date,amount,reason\n"


@pytest.fixture
def opened(tmp_path):
    def open_text(kind, text, **options):
        (path := tmp_path / "file.csv").write_text(text)
        return Pipeline(kind, path, **options)

    return open_text


def sent(pipeline):
    return [each.data for each in pipeline.envelopes()]


def test_a_party_is_read_as_a_spreadsheet_saves_it(opened):
    text = (
        "Code;Kind;Legal Name;ABN;Address;State;Interest margin;Guarantee\n"
        'jgn;Network;Gas Ltd;51824753556,0;"1 Pipe St,\nSydney";New South Wales;2,5%;$1.000,50\n'
    )
    (fact,) = sent(opened("parties", text))
    assert (fact.kind, fact.code, fact.first_day) == ("network", "jgn", None)
    assert fact.party.model_dump(exclude_none=True) == {
        "legal_name": "Gas Ltd",
        "abn": "51 824 753 556",
        "address": "1 Pipe St, Sydney",
        "state": "NSW",
        "interest_margin_percent": Decimal("2.5"),
        "guarantee": Decimal("1000.50"),
    }


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ("51824753557,,", "abn: 51824753557 fails an ABN's checksum"),
        ("5.18248E+10,,", "abn: '5.18248E+10' has lost digits"),
        (",62000,12345678", "bsb: 62000 has 5 digits: if it lost a zero, write 062-000"),
        (",062-000,", "give the bsb and the account_number together"),
    ],
)
def test_a_party_s_damaged_number_is_refused_by_name(opened, cells, reason):
    pipeline = opened("parties", f"code,kind,abn,bsb,account_number\njgn,network,{cells}\n")
    assert sent(pipeline) == []
    assert pipeline.rejected[2].startswith(reason)


@pytest.mark.parametrize(
    "text",
    [
        "network,class,service,code\njgn,VI-Coastal,,0001\njgn,,disconnection,DISC\n",
        "network,kind,name,code\njgn,class,VI-Coastal,0001\njgn,service,disconnection,DISC\n",
    ],
)
def test_market_codes_are_read_in_either_layout(opened, text):
    assert [(each.kind, each.name, each.code) for each in sent(opened("codes", text))] == [
        ("class", "VI-Coastal", "0001"),
        ("service", "disconnection", "DISC"),
    ]


def test_an_abn_with_an_exponent_is_taken_if_it_has_every_digit(opened):
    (fact,) = sent(opened("parties", "code,kind,abn\njgn,network,5.1824753556E+10\n"))
    assert fact.party.abn == "51 824 753 556"


def test_a_credit_is_negative_and_part_of_a_cent_is_refused(opened):
    rows = "A,jgn,r,1/8/2018,($12.30),Goodwill\nB,jgn,r,1/8/2018,1.2345,Fee\n"
    pipeline = opened("charges", CHARGES + rows)
    (credit,) = sent(pipeline)
    assert (credit.amount, credit.day, credit.gst) == (Decimal("-12.30"), date(2018, 8, 1), True)
    assert "whole cents" in pipeline.rejected[3]


def test_charges_sent_as_parties_are_recognised(opened):
    with pytest.raises(WrongKind) as raised:
        opened("parties", CHARGES + "A,jgn,r,2018-08-01,1,Fee\n")
    assert raised.value.likely == "charges"


@pytest.mark.parametrize(("restore", "charged", "repeats"), [(False, 10, 2), (True, 110, 1)])
def test_totals_count_a_reference_once(opened, restore, charged, repeats):
    rows = [("A", 10), ("A", 10), ("B", -3), ("OLD", 100)]
    text = CHARGES + "".join(f"{name},jgn,r,2018-08-01,{amount},Fee\n" for name, amount in rows)
    pipeline = opened("charges", text, restore=restore)
    old = dict(sent(pipeline)[-1]) | {"withdrawn_at": NOW}
    mistyped = old | {"reference": "B", "amount": "-30.00"}
    withdrawn = [ManualCharge.model_construct(**each) for each in (old, mistyped)]
    totals = total_charges(pipeline.envelopes(), withdrawn)
    (total,) = totals.by_retailer
    assert (total.retailer, total.charged, total.credited) == ("R", charged, -3)
    assert totals.repeats == repeats


@pytest.mark.parametrize(("rejected", "undoes"), [({}, "0123456789ab"), ({1: "no"}, None)])
def test_an_import_is_listed_as_undone_only_if_billing_agreed(rejected, undoes):
    undone = ImportSummary.model_construct(
        id="0123456789ab", kind="charges", counts=RowCounts(accepted=2), undone_by=None
    )
    undo = AccountUndo(undone)
    assert undo.opening()[0].data.undoes is None
    (batch,) = undo.batches()
    undo.mark_sent(batch)
    undo.rejected |= rejected
    assert batch[0].data.import_id == undone.id
    assert next(undo.closing("finished"))[0].data.undoes == undoes
