"""What each command about a token leads to."""

from collections.abc import Iterable, Sequence

from haulage_contracts.envelope import Message
from haulage_contracts.inputs import InputRepeated
from haulage_contracts.tokens import CreateToken, RevokeToken, TokenCreated, TokenRevoked
from haulage_runtime.faults import Refusal
from haulage_runtime.stream import Input


class TokenDecider:
    def __init__(self, made: Iterable[TokenCreated], revoked: Iterable[str]) -> None:
        """`made` is oldest first, and `revoked` holds digests."""
        self._latest = {token.grant.name: token for token in made}
        self._revoked = set(revoked)

    def decide(self, given: Input) -> Sequence[Message]:
        match command := given.data:
            case CreateToken():
                return [self._create(command)]
            case RevokeToken():
                return [self._revoke(command.name)]
        raise TypeError(f"the console has no rule for {command.TYPE}")

    def _create(self, command: CreateToken) -> Message:
        name = command.grant.name
        if command.digest in self._revoked or any(
            token.digest == command.digest for token in self._latest.values()
        ):
            return InputRepeated()
        if last := self._latest.get(name):
            # Events name who caused them, so a name must always mean the same party.
            if last.grant != command.grant:
                held = " for ".join(filter(None, (last.grant.role, last.grant.retailer)))
                raise Refusal(f"{name} has had the role {held}, and a name never changes its role")
            if last.digest not in self._revoked:
                raise Refusal(f"{name} already has a token; revoke it first")
        self._latest[name] = created = TokenCreated(grant=command.grant, digest=command.digest)
        return created

    def _revoke(self, name: str) -> Message:
        if (last := self._latest.get(name)) is None:
            raise Refusal(f"no token is named {name}")
        if last.digest in self._revoked:
            return InputRepeated()
        self._revoked.add(last.digest)
        return TokenRevoked(name=name, digest=last.digest)
