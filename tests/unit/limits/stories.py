"""Ordinary runs of messages, which between them use every type that three inboxes take."""

import json
from datetime import UTC, date, datetime
from functools import cache

import yaml

from haulage_contracts import claims, indices, variations
from haulage_contracts.amendments import (
    RestoreRecord,
    RestoreShipperRecord,
    WithdrawRecords,
    WithdrawShipperRecords,
)
from haulage_contracts.flows import InjectionVolume, InjectionVolumeSubmitted, InterestSubmitted
from haulage_contracts.heating_values import RecordHeatingValue, UndoHeatingValues
from haulage_contracts.imports import DescribeImport, ReportBadRows
from haulage_contracts.reassessment import ReassessPoint, ReassessShipper
from haulage_contracts.schedules import DecideSchedule, InstallSchedule, PublishSchedule
from haulage_contracts.submissions import CancelOrder
from haulage_rating import bundled_text, load_version
from haulage_regulation.arrangement import bundled_arrangement
from haulage_runtime.stream import Input
from tests.unit.metering import office as metering
from tests.unit.passthrough.office import Office as ClaimsOffice
from tests.unit.regulation.claims.notices import jemena
from tests.unit.tariffs.office import NIL, SOLD, changed, fair
from tests.unit.transmission import examples as vts

OWN = "our-own"
LATE = {
    "amount": "5000",
    "due_on": "2013-06-01",
    "settled_on": "2013-07-01",
    "reference_percent": 9,
}
SITE = {"cd_gj": 500, "mdq_gj": 400, "mhq_gj": 30, "runs": "single", "meter_m3h": 6}
SITE |= {"distance_km": 5, "load_shedding": True}


def on(day, by, *messages):
    return [Input(each, datetime.fromisoformat(day).replace(tzinfo=UTC), by) for each in messages]


def in_force(name):
    published = on("2010-06-01", "network", PublishSchedule(text=bundled_text(name)))
    return published + on("2010-06-01", "aer", DecideSchedule(version=name, standing="approved"))


@cache
def arrangement_text(name):
    return yaml.safe_dump(
        json.loads(bundled_arrangement(name).text.replace(name, OWN)), sort_keys=False
    )


def points(random):
    name = random.choice(["jgn-2010-11", "jgn-2015-16", "jgn-2018-19", "envestra-2006-07"])
    network, year, classes = _about(name)
    standing = {"network": network, "tariff_class": random.choice(classes)}
    if standing["tariff_class"][0] == "D" or random.random() < 0.3:
        standing |= SITE | {"cycle": random.choice(["monthly", "daily"])}
    meter = metering.FORTY_MJ_A_UNIT | {"dials": 4}
    return in_force(name) + on(
        "2026-01-05",
        "meters",
        metering.point(f"{year}-07-01", **standing),
        metering.read(f"{year}-07-01", f"{year}-07-31", 9000, hour=1),
        metering.read(f"{year}-08-01", f"{year}-08-01", hourly_mj=[50] * 24),
        metering.read(
            f"{year}-08-02", f"{year}-08-31", previous_index=1, current_index=90, meter=meter
        ),
        metering.reading(f"{year}-08-31", 90),
        metering.reading(f"{year}-11-30", 9_000_000),
        metering.review(6, "release"),
        metering.change(f"{year}-07-15", tariff_class=random.choice(classes)),
        metering.order("A", "hourly-charge", f"{year}-09-01", quantity=2),
        metering.order("B", "disconnection", f"{year}-12-01"),
        CancelOrder(mirn=metering.MIRN, order="A"),
        WithdrawRecords(mirn=metering.MIRN, records=[2, 3]),
        RestoreRecord(mirn=metering.MIRN, record=2),
        DescribeImport(import_id="0123abcd", kind="reads", file="reads.csv", header=["mirn"]),
        ReportBadRows(import_id="0123abcd", rows=[{"line": 2, "place": "line 2", "reason": "no"}]),
        RecordHeatingValue(zone="402", gas_day=f"{year}-07-01", heating_value="38.5"),
        UndoHeatingValues(import_id="0123abcd"),
        ReassessPoint(mirn=metering.MIRN, note="Upgraded"),
    )


@cache
def _about(name):
    schedule = load_version(bundled_text(name))
    classes = sorted({price.tariff_class for price in schedule.prices() if price.tariff_class})
    return schedule.network, schedule.period.first_day.year, classes


def shippers(random):
    volume = InjectionVolume(zone="Longford", energy_mj=10**6, first_month=random.randint(1, 10))
    return (
        in_force("vts-2013")
        + on(
            "2013-07-20",
            "aemo",
            InjectionVolumeSubmitted(year=2013, shipper="A", volume=volume),
            vts.injected("Longford", 900),
            vts.withdrawn("Tyers", "D", 500),
            vts.withdrawn("Geelong", "V", 300, shipper="B"),
            vts.notice("Longford", 100),
            InterestSubmitted(shipper="A", reference="INV-1", basis=LATE),
            WithdrawShipperRecords(shipper="A", records=[1, 3, 6]),
            RestoreShipperRecord(shipper="A", record=3),
            ReassessShipper(shipper="A"),
        )
        + on("2013-10-20", "aemo", vts.injected("Longford", 5, gas_day=date(2013, 9, 30)))
    )


def claim(random):
    office = ClaimsOffice("2011-10-04")
    office.notify(jemena())
    notice = jemena().model_copy(update={"arrangement": OWN})
    name, day = {"claim": "storm"}, "2011-11-10"
    ending = random.choice(
        [
            office.determination(day, amount="2000000"),
            claims.RejectClaim(**name, day=day, reason="Foreseen"),
            claims.DeemClaim(**name),
            claims.AdvanceClock(day="2012-03-01"),
        ]
    )
    return [
        *on("2011-10-04", "aer", indices.AddArrangement(text=arrangement_text("jgn-2010"))),
        *on("2011-10-04", "network", claims.NotifyClaim(**name, notice=notice)),
        *on(day, "aer", claims.ExtendClaim(**name, day=day, until="2011-12-01", reason="Advice")),
        *on("2012-03-01", "aer", ending, claims.TrueUpClaim(**name, year="2011-12", actual=10**6)),
        *on("2012-03-01", "network", *_indices(), _fix("2011-12"), _fix("2012-13")),
        *on("2012-03-01", "network", claims.RecoverClaim(**name, variation="next")),
    ]


def tariff_year(random):
    year, day = {"arrangement": OWN}, "2011-03-01"
    sold = [{"tariff": t, "component": c, "quantity": q} for (t, c), q in SOLD.items()]
    notice = variations.SubmitNotice(
        **year, notice="next", day=day, text=fair(), basis={"quantities": sold}
    )
    about = {"notice": "next", "revision": 1, "day": day, "reason": "Considered"}
    decisions = [
        variations.ExtendNotice(**about, business_days=10),
        variations.ApproveNotice(**about),
        variations.RejectNotice(**about),
        variations.AdvanceTariffClock(day="2011-07-02"),
        variations.SetDefaultPrices(**year, year="2011-12"),
        variations.RecordUndertaking(**year, text=changed(fair(), 1), reason="Agreed"),
    ]
    return [
        *on(day, "aer", indices.AddArrangement(text=arrangement_text("jgn-2010"))),
        *on(day, "network", InstallSchedule(name="jgn-2010-11")),
        *on(day, "aer", DecideSchedule(version="jgn-2010-11", standing="approved")),
        *on(day, "network", *_indices(), _fix("2011-12"), notice),
        *on("2011-07-02", "aer", *random.sample(decisions, 3)),
    ]


def _indices():
    figures = NIL | {
        "wacc": "0.08",
        "hdd": 480,
        "average_volume_price": 10,
        "licence_fees_forecast": 0,
    }
    for year in ("2010-11", "2011-12", "2012-13"):
        about = {"scope": OWN, "period": year}
        values = [about | {"series": series, "value": value} for series, value in figures.items()]
        yield indices.RecordIndices(values=values)


def _fix(year):
    return indices.FixAdjustment(arrangement=OWN, year=year, current_revenue=400_000_000)


STORIES = (points, shippers, claim, tariff_year)
