"""Measures estimates against reads of the demo's network that were held out. It needs no stack.

The demo has one year and no weather. So the year before is drawn again with other noise, and the
degree days are made up from the demo's own seasonal curve.
"""

from collections import Counter
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from random import Random
from statistics import median

import numpy as np

from haulage_cli.demo.network import _SEASON, YEAR, sites
from haulage_contracts.api.estimates import WithDegreeDays
from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.standing import Standing
from haulage_contracts.submissions import PointSubmitted
from haulage_contracts.usage import Hold, Read, Usage
from haulage_metering.estimates.answers import listed
from haulage_metering.estimates.packing import packed, unpacked
from haulage_metering.estimates.spans import Spans
from haulage_metering.estimates.unread import estimate_unread
from haulage_metering.points.records import body_of
from haulage_metering.points.timeline import timeline_from

POINTS, BACK = 5000, timedelta(365)
_DAYS = (YEAR.first_day - BACK + timedelta(n) for n in range(731))
WEATHER = {"jgn": {day: Decimal(_SEASON[day.month - 1] - min(_SEASON)) / 10 for day in _DAYS}}


def two_years(site):
    earlier = replace(site, mirn=f"earlier {site.mirn}").reads()
    return [(Period(*(day - BACK for day in p)), *rest) for p, *rest in earlier] + [*site.reads()]


def point_of(site, first_day):
    terms = {"retailer": site.retailer, "tariff_class": site.tariff_class, "cycle": site.cycle}
    standing = Standing(network="jgn", **terms)
    return PointSubmitted(mirn=site.mirn, first_day=first_day, standing=standing)


def held_out_network():
    """Each point loses one actual read of 2018-19, and all after it. One in ten is new."""
    chance, spans, covers, truth = Random(16), Spans(), [], {}
    for site in (each for each in sites(POINTS) if each.cycle != "daily"):
        reads = two_years(site)
        actual = [r for r in reads if r[0].first_day >= YEAR.first_day and r[2] == "actual"]
        period, truth[site.mirn], _ = chance.choice(actual)
        known = [r for r in reads if r[0] < period] if chance.randrange(10) else []
        sent = point_of(site, (known[0][0] if known else period).first_day)
        spans.add(np.array([int(site.mirn, 36)]), timeline_from((body_of(sent),), ()))
        for days, mj, type in known:
            read = Read(record=1, **days._asdict(), energy_mj=mj, type=type)
            usage = Usage(number=1, **days._asdict(), standing=sent.standing, read=read)
            covers.append(packed(site.mirn, usage))
        later = {"first_day": period.last_day + ONE_DAY, "last_day": YEAR.last_day + ONE_DAY}
        covers.append(
            packed(site.mirn, Hold(number=1, record=1, **later, cause="index", reason=""))
        )
    return spans, unpacked(b"".join(covers)), truth


def main():
    spans, covers, truth = held_out_network()
    print("| Degree days | Method | Reads | Median error | Error of the total |")
    for label, weather in (("Yes", WEATHER), ("No", {})):
        question = WithDegreeDays(asked={"last_day": YEAR.last_day}, degree_days=weather)
        found = listed(estimate_unread(spans, covers, question, with_held=False), 10 * POINTS)
        by_method = {each.method: Counter() for each in found.methods}
        for each in found.items:
            by_method[each.method][each.mirn] += each.energy_mj
        for method, mj in by_method.items():
            error = median(abs(mj[mirn] / truth[mirn] - 1) for mirn in mj)
            bias = mj.total() / sum(truth[mirn] for mirn in mj) - 1
            print(f"| {label} | `{method}` | {len(mj):,} | {error:.1%} | {bias:+.1%} |")


if __name__ == "__main__":
    main()
