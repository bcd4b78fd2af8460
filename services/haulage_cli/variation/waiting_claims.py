"""Names the determined claims that a cap does not carry, as they stand now."""

from decimal import Decimal

from haulage_cli.client import Client
from haulage_cli.terminal.output import CannotRun, say
from haulage_contracts.api.passthrough import ClaimSummary
from haulage_contracts.notices import Compliance


def say_waiting_claims(client: Client, test: Compliance) -> None:
    """Covers claims decided since the year's adjustment, which the test itself cannot know of."""
    arrangement = test.factors.arrangement
    try:
        claims = list(client.items("/passthrough/claims", ClaimSummary, arrangement=arrangement))
    except CannotRun as error:
        say(f"Note: The claims under {arrangement} could not be checked: {error}")
        return
    for each in claims:
        owed = Decimal(each.outstanding)
        if owed and not any(f"claim {each.claim} is" in note for note in test.notes):
            say(
                f"Note: ${owed:,} of the claim {each.claim} is determined, and no "
                "adjustment has brought it into a cap"
            )
