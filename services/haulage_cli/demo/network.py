"""A made-up network with a seasonal load, read through 2018-19. The same on every run."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import accumulate, pairwise
from random import Random

from haulage_contracts.periods import ONE_DAY, Period
from haulage_contracts.submissions import ReadType
from haulage_contracts.values import gigajoules

YEAR = Period(date(2018, 7, 1), date(2019, 6, 30))
RETAILERS = ("RETAILA", "RETAILA", "RETAILA", "RETAILB", "RETAILB", "RETAILC")

# A household's use in each month from January, in per cent of its average.
_SEASON = (52, 54, 62, 82, 124, 160, 172, 158, 116, 86, 72, 60)
_DAYS = [YEAR.first_day + timedelta(days) for days in range(YEAR.days)]
_LOAD_BEFORE = [0, *accumulate(_SEASON[day.month - 1] for day in _DAYS)]

# Out of a thousand sites: how many, their class, their cycle, and a year's use in GJ.
_KINDS = (
    (868, "VI-Coastal", "quarterly", (6, 42)),
    (95, "VI-Country", "quarterly", (15, 75)),
    (27, "VI-Coastal", "monthly", (150, 1500)),
    (5, "VI-Country", "monthly", (150, 1500)),
    (4, "VB-Coastal", "monthly", (400, 3000)),
    (1, "VB-Country", "quarterly", (300, 1200)),
)
_MIX = [kind[1:] for kind in _KINDS for _ in range(kind[0])]
_DEMAND_CLASSES = ("DC-3", "DC-1", "DC-6", "DT")
_SITES_FOR_EACH_DEMAND_SITE = 2000


@dataclass(frozen=True, slots=True)
class Site:
    mirn: str
    retailer: str
    tariff_class: str
    cycle: str
    annual_mj: int
    first_read: int
    """The day of the year of its first read. Meters are read in rounds, not all at once."""

    @property
    def cd_gj(self) -> int | None:
        return self.annual_mj // 250_000 if self.cycle == "daily" else None

    def reads(self) -> Iterator[tuple[Period, int, ReadType]]:
        chance = Random(self.mirn)
        step = {"quarterly": 91, "monthly": 30, "daily": 1}[self.cycle]
        last_cut = YEAR.days - step // 2
        for start, end in pairwise([0, *range(self.first_read, last_cut, step), YEAR.days]):
            seasonal = _LOAD_BEFORE[end] - _LOAD_BEFORE[start]
            load = 100 * (end - start) if self.cd_gj else seasonal
            energy_mj = self.annual_mj * load * chance.randint(85, 115) // (100 * _LOAD_BEFORE[-1])
            estimated = step > 1 and chance.randrange(20) == 0
            period = Period(_DAYS[start], _DAYS[end - 1])
            yield period, energy_mj, "estimated" if estimated else "actual"


def sites(count: int) -> Iterator[Site]:
    chance = Random(2018)
    for number in range(count):
        mirn, retailer = f"52{10_000_000 + number}", chance.choice(RETAILERS)
        demand_site, place = divmod(number, _SITES_FOR_EACH_DEMAND_SITE)
        if place == _SITES_FOR_EACH_DEMAND_SITE - 1:
            tariff_class = _DEMAND_CLASSES[demand_site % len(_DEMAND_CLASSES)]
            yield Site(mirn, retailer, tariff_class, "daily", chance.randint(15, 90) * 10**6, 1)
            continue
        tariff_class, cycle, (least, most) = chance.choice(_MIX)
        annual_mj = 500 * (chance.randint(least, most) + chance.randint(least, most))
        first_read = chance.randint(47, 136) if cycle == "quarterly" else chance.randint(20, 45)
        yield Site(mirn, retailer, tariff_class, cycle, annual_mj, first_read)


def point_lines(network: Iterable[Site]) -> Iterator[str]:
    yield "mirn,network,retailer,from,tariff_class,cycle,cd_gj,mhq_gj,runs\n"
    for site in network:
        demand = f"{site.cd_gj},{site.cd_gj // 12},double" if site.cd_gj else ",,"
        terms = f"{site.tariff_class},{site.cycle},{demand}"
        yield f"{site.mirn},jgn,{site.retailer},{YEAR.first_day},{terms}\n"


READ_HEADER = "mirn,from,to,gj,type,calculated_at\n"


def read_line(mirn: str, period: Period, energy_mj: int, type: ReadType, calculated: date) -> str:
    days = f"{period.first_day},{period.last_day}"
    return f"{mirn},{days},{gigajoules(energy_mj)},{type},{calculated}T02:00:00+10:00\n"


def read_lines(network: Iterable[Site]) -> Iterator[str]:
    yield READ_HEADER
    for site in network:
        for period, energy_mj, type in site.reads():
            yield read_line(site.mirn, period, energy_mj, type, period.last_day + 2 * ONE_DAY)
