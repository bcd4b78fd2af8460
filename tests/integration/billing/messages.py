"""Short ways to write what these tests send.

Each month here has 32 days, in which 11,103 MJ is a worked case that comes to $89.69
(tests/cases/bills.csv). `DEARER` adds ten cents a day, which makes it $92.89.
"""

from itertools import count, islice

from haulage_contracts.cluster import partition_of
from haulage_contracts.flows import FlowSubmitted
from haulage_contracts.schedules import ScheduleDecided
from haulage_contracts.standing import Standing
from haulage_contracts.submissions import OrderSubmitted, PointSubmitted, ReadSubmitted
from haulage_rating import bundled_text, load_version
from tests.integration.billing.projection import PARTITIONS

JULY = "2018-07-01", "2018-08-01"
AUGUST = "2018-08-02", "2018-09-02"
SEPTEMBER = "2018-09-03", "2018-10-04"
WORKED_MJ, WORKED_CENTS, DEARER_CENTS = 11_103, 8969, 9289
DEARER = "VI-Coastal: 51.189", "VI-Coastal: 87.689"


def mirns(many, partition=0):
    every = (f"52400{number:05d}" for number in count())
    return list(islice((m for m in every if partition_of(m, PARTITIONS) == partition), many))


def version(*edits, standing="approved", like="jgn-2018-19"):
    text = bundled_text(like)
    for old, new in edits:
        assert old in text, old
        text = text.replace(old, new)
    return ScheduleDecided(version=load_version(text).version, standing=standing, text=text)


def point(mirn, first_day="2018-07-01", **facts):
    usual = {"network": "jgn", "retailer": "A", "tariff_class": "VI-Coastal", "cycle": "monthly"}
    return PointSubmitted(mirn=mirn, first_day=first_day, standing=Standing(**usual | facts))


def read(mirn, days=JULY, energy_mj=WORKED_MJ):
    """Without a time of its own, the read that is sent later corrects the earlier."""
    return ReadSubmitted(mirn=mirn, first_day=days[0], last_day=days[1], energy_mj=energy_mj)


def order(mirn, day, reference="SO-1"):
    return OrderSubmitted(mirn=mirn, order=reference, service="special-read", day=day)


def withdrawal(day, gj, settlement="estimate", shipper="SHIPA"):
    """It costs $0.4182 a GJ."""
    place = {"direction": "withdrawal", "zone": "Metro North West", "tariff": "D"}
    return FlowSubmitted(
        gas_day=day, shipper=shipper, **place, energy_mj=gj * 1000, settlement=settlement
    )
