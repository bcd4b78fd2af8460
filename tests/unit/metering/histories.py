"""Seeded, untidy histories of one point. Every submission has a sender's time."""

from datetime import date, timedelta

from haulage_contracts.submissions import CancelOrder
from tests.unit.metering.office import MIRN, at, change, daily, order, point, read, reading

START = date(2019, 1, 20)


def history(random):
    """A few months of one point: reads in date order, then every kind of afterthought."""

    def day():
        return START + timedelta(random.randrange(-5, 110))

    def hour():
        return random.randrange(4)

    def mj(days):
        return days * random.choice([0, 100, 400, 900, 900, 900, 30_000, 900_000])

    cycle = random.choice(["daily", "monthly"])
    sent = [point(random.choice([START, START, day()]), hour(), cycle=cycle)]
    first_day = START
    while (first_day - START).days < 75:
        if cycle == "daily" and random.random() < 0.5:
            days = random.choice([3, 14])
            sent += daily(str(first_day), days, mj(1), hour=hour())
        else:
            days = random.choice([1, 9, 30])
            sent.append(read(first_day, first_day + timedelta(days - 1), mj(days), hour()))
        first_day += timedelta(days + random.choice([0, 0, 0, 0, 2]))
    facts = [
        {"retailer": "RETAILB"},
        {"tariff_class": "VB-Coastal", "requested": True},
        {"mhq_gj": 2},
        {"mdq_gj": 50},
        {"mdq_gj": 40},
        {"cycle": "daily"},
        {"cycle": "quarterly"},
    ]
    services = ["disconnection", "reconnection", "special-read"]
    for _ in range(random.randrange(12)):
        first_day, days = day(), random.choice([1, 1, 12, 40])
        meter = {
            "number": random.choice(["A", "A", "0a", "B", None]),
            "dials": random.choice([3, None]),
        }
        meter["heating_value"] = random.choice([40] * 9 + [11])
        afterthought = random.choice(
            [
                read(first_day, first_day + timedelta(days - 1), mj(days), hour()),
                read(START, START + timedelta(days - 1), mj(days), hour()),
                reading(first_day, random.randrange(999), hour(), **meter),
                reading(START + timedelta(days), random.randrange(999), hour(), **meter),
                change(first_day, hour(), **random.choice(facts)),
                order(random.choice("XYZ"), random.choice(services), first_day, hour()),
                CancelOrder(mirn=MIRN, order="X", calculated_at=at(hour())),
            ]
        )
        if hasattr(afterthought, "type") and random.random() < 0.3:
            marks = {"type": "estimated", "adjustment": random.choice([None, None, True])}
            afterthought = afterthought.model_copy(update=marks)
        sent.insert(random.randrange(len(sent) * 2), afterthought)
    return sent


def crowd(random):
    """Short reads that mostly share one time, so that conflicts run in chains."""
    sent = [point(cycle=random.choice(["daily", "monthly"]))]
    for _ in range(25):
        first_day, days = START + timedelta(random.randrange(40)), random.choice([1, 2, 3, 5, 29])
        mj, hour = days * random.choice([10, 900, 90_000]), random.choice([1, 1, 1, 1, 2])
        sent.append(read(first_day, first_day + timedelta(days - 1), mj, hour))
    return sent


def indexes(random):
    """A rising series of readings, with estimates, slips, corrections and another meter."""
    dials, step = random.choice([None, 4]), random.choice([10, 30])
    sent, index = [point(START, 0, cycle="monthly")], 9000
    for number in range(9):
        index += random.randrange(300)
        shown = index % 10_000 if dials else index
        sent.append(reading(START + timedelta(step * number), shown, number, dials=dials))
    for _ in range(random.randrange(5)):
        day = START + timedelta(step * random.randrange(9) + random.choice([0, 0, 0, 4]))
        meter = {"number": random.choice([None, None, None, "B"]), "dials": dials}
        index = random.choice([0, 9400, 9700, 9990])
        sent.append(reading(day, index, random.randrange(14), **meter))
    return [
        each.model_copy(update={"type": "estimated"}) if n and random.random() < 0.2 else each
        for n, each in enumerate(sent)
    ]


STORIES = (history, crowd, indexes)


def content(covers, *, with_holds_records=False):
    """Without the numbers that depend on arrival."""
    numbers = {"number": True, "read": {"record"}, "order": {"record"}}
    numbers |= {} if with_holds_records else {"record": True, "reason": True}
    return sorted(cover.model_dump_json(exclude=numbers) for cover in covers)
