"""What the console reads from its environment."""

from typing import Any

from pydantic import Field, model_validator

from haulage_contracts.topics import SERVICES
from haulage_runtime.settings import Secret, Settings


class ConsoleSettings(Settings):
    admin_token: Secret = Field(description="May do everything.")
    passthrough_url: str
    tariffs_url: str
    metering_url: str
    billing_url: str
    passthrough_token: Secret
    tariffs_token: Secret
    metering_token: Secret
    billing_token: Secret
    service_token: Secret | None = Field(  # type: ignore[assignment]
        default=None, description="Shown to each service that has no token of its own."
    )

    @model_validator(mode="before")
    @classmethod
    def _fall_back_on_the_shared_token(cls, given: dict[str, Any]) -> dict[str, Any]:
        if shared := given.get("service_token"):
            return {f"{name}_token": shared for name in SERVICES} | given
        return given

    @property
    def tokens(self) -> dict[str, str]:
        return {name: getattr(self, f"{name}_token").get_secret_value() for name in SERVICES}

    @property
    def sharing_a_token(self) -> list[str]:
        """The services whose token also opens another service, or the console."""
        held = [*self.tokens.values(), self.admin_token.get_secret_value()]
        return [name for name, token in self.tokens.items() if held.count(token) > 1]

    @property
    def urls(self) -> dict[str, str]:
        return {name: getattr(self, f"{name}_url") for name in SERVICES}
