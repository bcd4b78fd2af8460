"""The questions that are put to a home before and after its upgrade, and how answers compare."""

import csv
import io
from datetime import date, timedelta
from itertools import product

from pypdf import PdfReader

YEAR = "--from 2018-07-01 --to 2019-06-30"
AT_EACH_TIME = "bills --reversed", "held", "invoice list", "claim list", "schedule list"
NOW = (
    "bills --reversed",
    "held",
    f"gaps {YEAR}",
    "outcomes",
    "invoice list",
    "invoice run --up-to 2019-06-30 --issued-on 2019-07-05 --dry-run",
    f"replay --network jgn {YEAR}",
    f"replay --schedule jgn-2015-16 {YEAR}",
    "replay --network vts",
    "claim list",
    "variation list",
    "variation quantities jgn 2018-19 --show",
    "adjustment list",
    "adjustment show jgn-2010 2012-13",
    "indices list wacc",
    "token list",
    "explain SHIPA --matches",
)
SHOWN_BY_NAME = {
    "invoice": "number",
    "schedule": "version",
    "claim": "claim",
    "variation": "notice",
}
NAME_A_CAUSE = {("held", "reason"), ("gaps", "reason"), ("history", "detail")}
BUNDLED_SINCE = {("atco-2026", "proposed")}
EXPORT_FORMATS = "csv", "aemo", "aemo-d", "pdf"


def questions(haulage):
    """Each is a command or a route. Together they cover whatever the scenarios recorded."""
    yield from NOW
    yield from (f"{asked} --as-at {time}" for asked, time in product(AT_EACH_TIME, haulage.times))
    bills = haulage.json("bills", "--reversed")
    yield from (f"explain {bill['charge']}" for bill in bills)
    yield from (f"history {account}" for account in sorted({bill["mirn"] for bill in bills}))
    for mirn in points(haulage):
        yield from (f"/v1/metering/points/{mirn}", f"/v1/metering/points/{mirn}/records")
    for command, name in SHOWN_BY_NAME.items():
        yield from (f"{command} show {each[name]}" for each in haulage.json(command, "list"))
    for invoice, format in product(haulage.json("invoice", "list"), EXPORT_FORMATS):
        yield f"invoice export {invoice['number']} --format {format}"


def points(haulage):
    return [each["mirn"] for each in haulage.get("/v1/metering/points?limit=5000")["items"]]


def answer(haulage, question):
    if question.startswith("/"):
        return haulage.get(question)
    if question.startswith("schedule list"):
        return without_later_schedules(haulage.json(*question.split()))
    if question.startswith("history SHIP"):
        # A shipper's history now also lists its records, since they can be withdrawn by number.
        return [row for row in haulage.json(*question.split()) if row["reference"][:7] != "record "]
    if question.startswith("gaps"):
        return _day_by_day(haulage.json(*question.split()))
    if not question.startswith("invoice export"):
        return haulage.json(*question.split())
    exported = haulage.run(*question.split())
    if question.endswith("pdf"):
        pages = PdfReader(io.BytesIO(exported.content)).pages
        return [line for page in pages for line in page.extract_text().splitlines()]
    # AEMO's layouts are fixed, but ours may gain columns.
    is_ours = question.endswith("csv")
    return list(csv.DictReader(io.StringIO(exported.out))) if is_ours else exported.out.split("\n")


def without_later_schedules(versions):
    """An old home is offered the schedules that were bundled since, but none is approved for it."""
    offered = [(each["version"].partition("@")[0], each["standing"]) for each in versions]
    return [v for v, said in zip(versions, offered, strict=True) if said not in BUNDLED_SINCE]


def _day_by_day(gaps):
    """A gap is cut wherever its reason changes, so gaps are compared a day at a time."""
    days = (
        {
            "mirn": gap["mirn"],
            "day": date.fromisoformat(gap["from"]) + timedelta(n),
            "reason": gap["reason"],
        }
        for gap in gaps
        for n in range(gap["days"])
    )
    return sorted(days, key=lambda each: (each["mirn"], each["day"]))


def changes(old, new, where=""):
    """Says each way in which an answer has changed. A new field is not a change."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name in old:
            if name in new:
                yield from changes(old[name], new[name], f"{where} / {name}")
            else:
                yield f"{where} / {name} has gone"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for number, pair in enumerate(zip(old, new, strict=True)):
            yield from changes(*pair, f"{where} / {number}")
    elif (type(old), old) != (type(new), new) and not _adds_its_cause(old, new, where):
        yield f"{where} was {old!r}, and is {new!r}"


def _adds_its_cause(old, new, where):
    """A hold, a gap or a record may go on to name its cause. It must still say what it said."""
    if (where.partition(" ")[0], where.rpartition(" / ")[2]) not in NAME_A_CAUSE:
        return False
    return new.startswith(old) or (old == "no read" and " is not billed, since " in new)


def money_events(haulage):
    """Gives every event that revises usage, posts to the ledger or issues a statement."""
    topics = "metering.events", "billing.events", "billing.statements"
    events = (e for t in topics for e in haulage.json("log", "show", t, "--limit", "100000"))
    # A later release may bundle more schedules, which billing notes.
    harmless = "haulage.schedule.noted.v1", "haulage.rebill.advanced.v1"
    return [event for event in events if event["type"] not in harmless]


def routes(haulage):
    """Gives each route in the OpenAPI document, with its parameters and the roles it allows."""
    found = set()
    for path, methods in haulage.get("/openapi.json")["paths"].items():
        for method, described in methods.items():
            found.add(route := f"{method.upper()} {path}")
            found.update(f"{route} takes {p['name']}" for p in described.get("parameters", ()))
            found.update(f"{route} allows {role}" for role in described.get("x-roles", ()))
    return found
