from datetime import UTC, datetime

import pytest

from haulage_contracts.api.outcomes import OutcomeCounts, SubmissionOutcome
from haulage_files.imports import pipeline
from haulage_files.imports.pipeline import Pipeline, WrongKind
from haulage_files.imports.report import counts_of, fates_of

READS = "mirn,from,to,gj\n"
JULY = "5240000000,2018-07-01,2018-07-31"


def outcome(line, outcome, reason=None):
    about = {"source": "/", "service": "metering", "recorded_at": datetime(2019, 1, 1, tzinfo=UTC)}
    return SubmissionOutcome(id=str(line), outcome=outcome, reason=reason, **about)


def test_rows_are_sent_in_the_files_order_and_each_is_named_by_its_line(saved, monkeypatch):
    monkeypatch.setattr(pipeline, "ROWS_A_BATCH", 2)
    opened = Pipeline("reads", saved(f"{READS}{JULY},1\n{JULY},lots\n{JULY},2\n{JULY},3\n"))

    assert [[each.id for each in batch] for batch in opened.batches()] == [["2", "4"], ["5"]]
    assert list(opened.unreadable) == [3]
    assert opened.unreadable[3].startswith("gj: ")


def test_a_row_that_is_previewed_and_then_sent_is_rejected_once(saved):
    opened = Pipeline("reads", saved(f"{READS}{JULY},lots\n"))

    assert list(opened.envelopes()) == list(opened.batches()) == []
    assert len(opened.unreadable) == 1


def test_a_file_of_another_kind_is_recognised(saved):
    with pytest.raises(WrongKind, match="has no column for") as refused:
        Pipeline("orders", saved(f"{READS}{JULY},1\n"))

    assert refused.value.likely == "reads"


def test_a_row_that_billing_cannot_price_is_held_and_not_accepted():
    counts = counts_of(OutcomeCounts(accepted=3, rejected=1), OutcomeCounts(held=1), unreadable=2)
    fates = fates_of({9: "gj: blank"}, [outcome(2, "accepted"), outcome(2, "held", "no price")])

    assert (counts.accepted, counts.held, counts.rejected) == (2, 1, 3)
    assert fates == [(9, "rejected", "gj: blank"), (2, "held", "no price")]
