"""Gathers what an import's page shows."""

from typing import NamedTuple

from haulage_console.api.imports import Imports, line_of
from haulage_console.pages.support.queries import backends, first
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.import_report import FATES
from haulage_contracts.api.imports import RowFate
from haulage_contracts.api.outcomes import SubmissionOutcome
from haulage_contracts.imports import source_of
from haulage_files.imports.kinds import KINDS, service_of
from haulage_runtime.http.paging import PageRequest

ROWS_SHOWN = 200


class PlainRow(NamedTuple):
    """A row that was accepted or was a duplicate, with nothing more to say."""

    line: int
    fate: str


def imports_of(visit: Visit) -> Imports:
    # A page that has just sent a file has already sent its top, so it could not say what it lacks.
    away = visit.away if visit.request.method == "GET" else None
    return Imports(backends(visit), visit.caller, visit.as_at, away)


async def result_values(visit: Visit, id: str, fate: RowFate | None = None) -> dict[str, object]:
    report, after = await imports_of(visit).report(id), visit.asked.get("after")
    rows = await imports_of(visit).rows(id, fate, PageRequest(ROWS_SHOWN, after))
    service, source = service_of(report.kind), source_of(id)
    plain: dict[int, PlainRow] = {}
    if not (fate or after or rows.next):  # Every row that needs a look is shown, so add others.
        route, named = f"{service}/outcomes", {row.line for row in rows.items}
        for each in (await first(visit, route, SubmissionOutcome, ROWS_SHOWN, source=source)).items:
            if line_of(each) not in named and each.outcome in ("accepted", "duplicate"):
                plain.setdefault(line_of(each), PlainRow(line_of(each), each.outcome))
    others = sorted(plain.values(), key=lambda row: (row.fate, row.line))
    return {
        "report": report,
        "rows": rows,
        "others": others[: ROWS_SHOWN - len(rows.items)],
        "fate": fate,
        "fates": FATES,
        "kinds": KINDS,
        "source": source,
        "service": service,
    }
