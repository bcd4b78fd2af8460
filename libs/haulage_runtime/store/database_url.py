"""Reads a libpq URL. asyncpg would send the options that it does not know to the server."""

import os
import random
import re
import socket
import ssl
from dataclasses import dataclass
from urllib.parse import parse_qsl, unquote, urlencode

from haulage_runtime.faults import Outage

CONNECT_SECONDS = 10

# urlsplit refuses a list of hosts in which one is an IPv6 address.
_URL = re.compile(
    r"postgres(ql(\+asyncpg)?)?://(?P<login>[^@/?]*@)?(?P<addresses>[^/?]*)(?P<path>[^?]*)"
    r"(\?(?P<query>.*))?"
)
_ADDRESS = re.compile(r"(?P<name>\[[^]]+\]|[^:@]*)(:(?P<port>[0-9]*))?")

# A system that lacks one of these socket options passes over it, as libpq does.
_TCP_OPTIONS = {
    "keepalives_idle": "TCP_KEEPIDLE",
    "keepalives_interval": "TCP_KEEPINTVL",
    "keepalives_count": "TCP_KEEPCNT",
    "tcp_user_timeout": "TCP_USER_TIMEOUT",
}
# asyncpg cannot act on these options, so each may have only a value that asks nothing of it.
_HARMLESS_VALUES = {
    "channel_binding": ("disable", "prefer"),
    "gssencmode": ("disable", "prefer"),
    "gssdelegation": ("0",),
    "sslcertmode": ("allow",),
    "sslcompression": ("0", "1"),
    "sslsni": ("1",),
    "load_balance_hosts": ("disable", "random"),
    "require_auth": (),
    "requirepeer": (),
    "sslcrldir": (),
}


@dataclass(frozen=True)
class Host:
    """A part that is None comes from asyncpg's defaults, such as PGHOST."""

    name: str | None
    port: int | None

    def __str__(self) -> str:
        return f"{self.name or 'the default host'}{f':{self.port}' if self.port else ''}"


@dataclass(frozen=True, repr=False)
class DatabaseUrl:
    dsn: str
    """The login, the database and the options that asyncpg reads itself. It names no host."""
    hosts: tuple[Host, ...]
    connect_seconds: int
    """How long each host has to answer."""
    socket_options: tuple[tuple[int, int, int], ...]


def unreadable(reason: str = "percent-encode its password") -> Outage:
    """The reason must not quote the URL, since any part of a bad one may be the password."""
    return Outage(f"HAULAGE_DATABASE_URL cannot be read; {reason}")


def read_url(url: str) -> DatabaseUrl:
    if not (parts := _URL.fullmatch(url.strip())):
        raise unreadable("it must begin with postgresql://")
    try:
        options = dict(parse_qsl(parts["query"] or "", strict_parsing=True))
        hosts = _take_hosts(parts["addresses"], options)
    except ValueError:
        raise unreadable() from None
    if options.get("load_balance_hosts") == "random":
        random.shuffle(hosts)
    if len(hosts) > 1:  # Every service writes, so a standby is of no use.
        options.setdefault("target_session_attrs", "read-write")
    if name := options.pop("fallback_application_name", None):
        options.setdefault("application_name", name)
    options.pop("client_encoding", None)  # asyncpg speaks only UTF-8.
    _translate_tls(options)
    for option, harmless in _HARMLESS_VALUES.items():
        if option in options and options.pop(option) not in harmless:
            remedy = f"can only be {' or '.join(harmless)}" if harmless else "is not supported"
            raise unreadable(f"{option} {remedy}")
    seconds = _take_number(options, "connect_timeout", 0)
    socket_options = _take_socket_options(options)
    return DatabaseUrl(
        dsn=f"postgresql://{parts['login'] or ''}{parts['path']}?{urlencode(options)}",
        hosts=tuple(hosts),
        connect_seconds=seconds if seconds > 0 else CONNECT_SECONDS,
        socket_options=socket_options,
    )


def _take_hosts(addresses: str, options: dict[str, str]) -> list[Host]:
    """The options `host`, `hostaddr` and `port` outrank the addresses before the path."""
    written = [_read_address(each) for each in addresses.split(",")]
    names, ports = [name for name, _ in written], [port for _, port in written]
    if "hostaddr" in options and options.get("sslmode") == "verify-full":
        raise unreadable("hostaddr cannot be used with sslmode=verify-full")
    for option in ("host", "hostaddr"):
        if option in options:
            names = options.pop(option).split(",")
    if "port" in options:
        ports = [int(each) if each else None for each in options.pop("port").split(",")]
    if len(ports) == 1:
        ports *= len(names)
    if len(ports) != len(names):
        raise unreadable(f"it has {len(ports)} ports for {len(names)} hosts")
    return [Host(name or None, port) for name, port in zip(names, ports, strict=True)]


def _read_address(address: str) -> tuple[str, int | None]:
    if not (found := _ADDRESS.fullmatch(address)):
        raise unreadable()
    return unquote(found["name"].strip("[]")), int(found["port"]) if found["port"] else None


def _translate_tls(options: dict[str, str]) -> None:
    if options.get("sslrootcert") == "system":
        if options.setdefault("sslmode", "verify-full") != "verify-full":
            raise unreadable("sslrootcert=system needs sslmode=verify-full")
        if not (authorities := ssl.get_default_verify_paths().cafile):
            raise unreadable("this system has no file of authorities, so name one in sslrootcert")
        options["sslrootcert"] = authorities
    # asyncpg has no channel binding. A checked certificate also shuts out a man in the middle.
    if options.get("channel_binding") == "require":
        if options.get("sslmode", os.environ.get("PGSSLMODE")) != "verify-full":
            raise unreadable(
                "channel_binding=require needs sslmode=verify-full, with sslrootcert=system or a "
                "file, because the certificate is checked in its place"
            )
        del options["channel_binding"]


def _take_socket_options(options: dict[str, str]) -> tuple[tuple[int, int, int], ...]:
    keepalives = _take_number(options, "keepalives", 1)
    found = [(socket.SOL_SOCKET, socket.SO_KEEPALIVE, int(keepalives != 0))]
    for option, name in _TCP_OPTIONS.items():
        if (value := _take_number(options, option, 0)) > 0 and hasattr(socket, name):
            found.append((socket.IPPROTO_TCP, getattr(socket, name), value))
    return tuple(found)


def _take_number(options: dict[str, str], option: str, default: int) -> int:
    try:
        return int(options.pop(option, default))
    except ValueError:
        raise unreadable(f"{option} must be a whole number") from None
