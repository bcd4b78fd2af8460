"""Shows what a change of a version's status would rebill, and holds a confirmation to that."""

from haulage_console.api.status import catch_up
from haulage_console.pages.support.confirmation import check_current, digest
from haulage_console.pages.support.progress import Step, Work
from haulage_console.pages.support.queries import backends, work
from haulage_console.pages.support.templates import fill
from haulage_console.pages.support.visit import Visit
from haulage_contracts.api.version_impact import VersionChange, VersionImpact


def before_confirming(visit: Visit, change: VersionChange, form: str, **values: object) -> Work:
    """Shows the impact, followed by the form that confirms it. The form must send `figures`."""

    async def question(step: Step) -> str:
        found = await impact_of(visit, change, step)
        shown = {"impact": found, "figures": digest(found)}
        return fill("impact", visit=visit, confirm=form, **shown, **values)

    return question


async def check_as_shown(visit: Visit, change: VersionChange) -> None:
    """Raises `Refusal` if the change would no longer rebill what the posted form showed."""
    check_current(visit, digest(await impact_of(visit, change, Step())))


async def impact_of(visit: Visit, change: VersionChange, step: Step) -> VersionImpact:
    await catch_up(backends(visit), step.begin("Waiting for billing to catch up"))
    asked = change.model_copy(update={"as_at": visit.as_at})
    tell = step.begin("Working out what would be rebilled")
    return await work(visit, "billing/impact", VersionImpact, asked, tell)
