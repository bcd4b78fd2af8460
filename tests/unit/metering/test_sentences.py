"""A point's story is told in plain sentences."""

import pytest

from haulage_contracts.submissions import CancelOrder, Meter, ReviewRead
from haulage_metering.points.records import Receipt, body_of, record_of
from haulage_metering.views.history_text import describe
from tests.unit.metering.office import FORTY_MJ_A_UNIT, MIRN, at, change, order, read, reading

METER = Meter(number="M7", **FORTY_MJ_A_UNIT)


@pytest.mark.parametrize(
    ("sent", "sentence"),
    [
        (
            change("2018-08-10", advised_on="2018-08-01", mdq_gj="1E+2", staged=False),
            "Standing data from 2018-08-10: mdq_gj 100, staged no, advised on 2018-08-01.",
        ),
        (
            read("2018-07-01", "2018-09-30", 5000, type="estimated"),
            "Estimated read of 5.000 GJ for 2018-07-01 to 2018-09-30.",
        ),
        (
            read("2018-07-01", "2018-07-01", previous_index=9, current_index=5, meter=METER),
            "Actual read for 2018-07-01, from index 9 to 5 on meter M7.",
        ),
        (reading("2018-07-01", 120), "Actual reading of 120 on 2018-07-01."),
        (
            order("A1", "special-read", "2018-07-01", quantity=2),
            "Order A1: special-read × 2 on 2018-07-01.",
        ),
        (CancelOrder(mirn=MIRN, order="A1"), "Order A1 cancelled."),
        (
            ReviewRead(mirn=MIRN, record=4, decision="refuse", note="misread"),
            "Record 4 refused: misread",
        ),
    ],
)
def test_each_kind_of_record_says_what_was_sent(sent, sentence):
    assert (
        describe(record_of(sent, 1, at(0), Receipt(at(0)))._replace(body=body_of(sent))) == sentence
    )
