"""Commands and events about schedule versions."""

from collections.abc import Mapping
from datetime import date
from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from haulage_contracts.envelope import Message
from haulage_contracts.values import Name, Remark, is_none

MAX_DOCUMENT_LENGTH = 400_000
"""Of a schedule, an arrangement or any other YAML file."""

VersionStatus = Literal["draft", "proposed", "approved", "rejected", "set-aside"]
"""Messages carry it in a field called `standing`."""
VersionStanding = VersionStatus
Document = Annotated[str, StringConstraints(max_length=MAX_DOCUMENT_LENGTH, pattern=r"^[^\x00]*$")]


def pick_version(name: str, standings: Mapping[str, VersionStanding]) -> str:
    """The one version that a name, or the start of a version, means. Else `LookupError`."""
    wanted = name.lower() if "@" in name else f"{name.lower()}@"
    found = [version for version in standings if version.lower().startswith(wanted)]
    if not found:
        known = ", ".join(sorted({version.partition("@")[0] for version in standings})) or "none"
        raise LookupError(f"no schedule is called {name}; the published ones are: {known}")
    if len(found) > 1:
        choices = ", ".join(f"{version} ({standings[version]})" for version in found)
        raise LookupError(f"{name} has several versions, so name one: {choices}")
    return found[0]


class PublishSchedule(Message):
    """Adds a version. It prices nothing until it is approved."""

    TYPE = "haulage.schedule.publish.v1"
    IS_COMMAND = True

    text: Document = Field(description="The schedule file.")
    standing: Literal["draft", "proposed"] = "draft"


class InstallSchedule(Message):
    """Adds a schedule that ships with Haulage, at its real standing, unless it is there."""

    TYPE = "haulage.schedule.install.v1"
    IS_COMMAND = True

    name: Name
    await_approval: bool | None = Field(
        default=None, exclude_if=is_none, description="An approved one is added as proposed."
    )


class DecideSchedule(Message):
    TYPE = "haulage.schedule.decide.v1"
    IS_COMMAND = True

    version: Name = Field(description="A version, or a name that has only one.")
    standing: Literal["approved", "rejected", "set-aside"]
    reason: Remark | None = None
    expected: VersionStatus | None = Field(
        default=None,
        exclude_if=is_none,
        description="The status that the sender saw. The decision is refused if that has changed.",
    )


class SchedulePublished(Message):
    TYPE = "haulage.schedule.published.v1"

    version: str
    name: str
    network: str
    title: str
    first_day: date
    last_day: date
    standing: Literal["draft", "proposed"]
    text: str


class ScheduleDecided(Message):
    """A version's standing changed. It holds the schedule, so a follower needs no other event."""

    TYPE = "haulage.schedule.decided.v1"

    version: str
    standing: Literal["approved", "rejected", "set-aside"]
    reason: str | None = None
    text: str
