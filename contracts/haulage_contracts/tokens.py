"""Making and revoking tokens. Only a token's hash ever enters the log."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StringConstraints, model_validator

from haulage_contracts.envelope import Message
from haulage_contracts.values import UpperCode, Value

Role = Literal["viewer", "publisher", "operator", "regulator", "retailer", "admin"]


def _a_name(name: str) -> str:
    if name == "admin":
        raise ValueError("admin is the name of the token in HAULAGE_ADMIN_TOKEN; choose another")
    return name


# Plain letters in one case, so that two names in an audit trail never look alike.
TokenName = Annotated[
    str,
    StringConstraints(to_lower=True, max_length=64, pattern=r"^[A-Za-z0-9][A-Za-z0-9._@-]*$"),
    AfterValidator(_a_name),
]
Sha256 = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$", description="The token's SHA-256.")]


class Grant(Value):
    """Who holds a token, and what they may do."""

    name: TokenName
    role: Role
    retailer: UpperCode | None = None

    @model_validator(mode="after")
    def _only_a_retailer_has_a_code(self) -> Self:
        if self.role == "retailer" and self.retailer is None:
            raise ValueError("a retailer's token must name its retailer")
        if self.role != "retailer" and self.retailer is not None:
            raise ValueError("only a token with the role retailer can name a retailer")
        return self


class CreateToken(Message):
    """Give a name a token. A name has one at a time, and keeps its role for ever."""

    TYPE = "haulage.token.create.v1"
    IS_COMMAND = True

    grant: Grant
    digest: Sha256


class RevokeToken(Message):
    """End a name's token."""

    TYPE = "haulage.token.revoke.v1"
    IS_COMMAND = True

    name: TokenName


class TokenCreated(Message):
    TYPE = "haulage.token.created.v1"

    grant: Grant
    digest: Sha256


class TokenRevoked(Message):
    TYPE = "haulage.token.revoked.v1"

    name: TokenName
    digest: Sha256


COMMANDS: tuple[type[Message], ...] = (CreateToken, RevokeToken)
EVENTS: tuple[type[Message], ...] = (TokenCreated, TokenRevoked)
