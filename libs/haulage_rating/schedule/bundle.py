"""The published schedules that come with Haulage."""

from functools import cache
from pathlib import Path

from haulage_rating.errors import NotRated
from haulage_rating.schedule.distribution import Schedule
from haulage_rating.schedule.load import load_version
from haulage_rating.spelling import hint
from haulage_rating.transmission.schedule import TransmissionSchedule

_FOLDER = Path(__file__).with_name("bundled")


def bundled_names() -> list[str]:
    """Lists the bundled schedules, both distribution and transmission."""
    return sorted(path.stem for path in _FOLDER.glob("*.yaml"))


def bundled_text(name: str) -> str:
    if name not in bundled_names():
        raise NotRated(f"no bundled schedule is called {name}; {hint(name, bundled_names())}")
    return (_FOLDER / f"{name}.yaml").read_text(encoding="utf-8")


@cache
def bundled_version(name: str) -> Schedule | TransmissionSchedule:
    return load_version(bundled_text(name), name)


def bundled(name: str) -> Schedule:
    """Returns a bundled distribution schedule. `bundled_version` returns either kind."""
    if isinstance(version := bundled_version(name), Schedule):
        return version
    raise NotRated(
        f"{name} is a transmission schedule: it prices shippers' flows, not delivery points"
    )
