import re
from pathlib import Path

from pydantic import TypeAdapter

from haulage_billing.ledger.pricing import MAX_CHARGE_CENTS
from haulage_cli.claims import offline as claim_offline
from haulage_cli.schedules import sources as schedule_sources
from haulage_cli.transmission import commands as transmission
from haulage_cli.variation import files as control_files
from haulage_contracts import claims, notices, values
from haulage_contracts.cluster import MAX_EVENT_BYTES
from haulage_contracts.schedules import MAX_DOCUMENT_LENGTH
from haulage_files.exports.pdf import MAX_ITEMISED_ROWS
from haulage_metering.decisions import _MAX_REVISION_BYTES
from haulage_metering.transmission.decisions import MAX_RECORDS_A_SLOT
from haulage_metering.transmission.interest import MAX_A_SHIPPER
from haulage_passthrough.decisions import MAX_ARRANGEMENTS, MAX_CLAIMS
from haulage_regulation.control.timetable import MAX_EXTENSION
from haulage_tariffs.variations.submit import MAX_SUBMISSIONS

PAGE = Path(__file__).parents[3] / "docs" / "limits.md"


def bounds(kind):
    found = TypeAdapter(kind).core_schema
    return found.get("schema", found)


def test_every_figure_in_the_table_of_limits_is_the_codes():
    table = PAGE.read_text().partition("\n## ")[0]
    stated = {
        what: [int(figure.replace(",", "")) for figure in re.findall("[0-9][0-9,]*", limit)]
        for what, limit in re.findall(r"^\| (.+) \| (.+) \|$", table, re.MULTILINE)[1:]
    }
    day, quantity = bounds(values.GasDay), bounds(values.Quantity)

    assert stated == {
        "A gas day, or a time in UTC": [day["ge"].year, day["le"].year],
        "A name or code; a note or reason": [
            values.MAX_NAME_LENGTH,
            bounds(values.Remark)["max_length"],
        ],
        "One read": [values.MAX_PERIOD_DAYS, values.MAX_ENERGY_MJ],
        "A demand, index, volume or factor": [quantity["le"], quantity["decimal_places"]],
        "The periods that one submission revises": [_MAX_REVISION_BYTES],
        "One charge": [MAX_CHARGE_CENTS // 100],
        "One event": [MAX_EVENT_BYTES // 2**20],
        "A schedule, arrangement or notice": [MAX_DOCUMENT_LENGTH],
        "A notice's price table; its years of revenue": [notices.MAX_PRICES, notices.MAX_YEARS],
        "An extension of a notice": [MAX_EXTENSION],
        "Notices, counting each revision": [MAX_SUBMISSIONS],
        "A claim": [claims.MAX_COST_YEARS, claim_offline.MAX_CLAIM_BYTES],
        "Claims; arrangements of your own": [MAX_CLAIMS, MAX_ARRANGEMENTS],
        "A shipper's flows through one meter, or by zone, on one gas day": [MAX_RECORDS_A_SLOT],
        "A shipper's interest": [MAX_A_SHIPPER],
        "One transmission quote": [transmission.MAX_ROWS],
        "Entries listed in a PDF invoice": [MAX_ITEMISED_ROWS],
    }


def test_every_command_has_the_same_limit_on_a_schedules_size():
    assert (
        schedule_sources.MAX_SCHEDULE_BYTES == control_files.MAX_FILE_BYTES == MAX_DOCUMENT_LENGTH
    )
