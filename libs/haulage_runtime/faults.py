"""The ways in which work can stop."""


class Refusal(Exception):
    """The input is at fault. It becomes a rejection event, and the partition carries on."""


class LogFault(Exception):
    """The log or a projection is not as it must be. The partition stops until it is mended."""


class NotReady(Exception):
    """A projection cannot answer yet. Try again."""


class Busy(NotReady):
    """A service has more requests than it can take in turn. Nothing is wrong with its stores."""


class Outage(ConnectionError):
    """Kafka or PostgreSQL is away. The message says which."""
