"""Tests a notice again, since its figures may have been revised after it arrived."""

from haulage_runtime.faults import Refusal
from haulage_tariffs.state import Records
from haulage_tariffs.variations.assessment import Assessor, refusing
from haulage_tariffs.variations.notice import Notice


def fault_of(records: Records, notice: Notice) -> str | None:
    """Says why a notice does not comply, either as it arrived or on figures revised since."""
    submitted = notice.latest
    test, when = submitted.test, ""
    if test.compliant:
        arrangement, when = records.arrangement(submitted.arrangement), " on the latest figures"
        try:
            with refusing():
                assessor = Assessor(records, arrangement, submitted.starts, submitted.basis)
                test = assessor.test(records.register.find(submitted.version).schedule)
        except Refusal as refusal:
            return f"{notice.name} cannot be tested{when}: {refusal}"
    failed = (f"{each.explanation} ({each.clause})" for each in test.findings if not each.complies)
    return None if test.compliant else f"{notice.name} does not comply{when}. {next(failed)}"
