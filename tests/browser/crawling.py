"""Finds the console's pages by following their links."""

import re
from collections import Counter, deque
from html import unescape
from urllib.parse import parse_qsl, urlsplit

FAILED = "That could not be done:"
"""A page that is sent in parts has given its status before its work fails."""
_CHOICES = ("format", "service", "fate", "standing", "state")


def crawl(http, starts=("/",), of_a_kind=8):
    """Gives each address that was opened, with its answer and the page that linked to it."""
    found, kinds, seen = {}, Counter(), set(starts)
    waiting = deque((address, None) for address in starts)
    while waiting:
        address, source = waiting.popleft()
        answer = http.get(address)
        found[address] = answer, source
        if not answer.headers["content-type"].startswith("text/html"):
            continue
        for link in map(unescape, re.findall(r'(?:href|src)="(/[^"#]*)', answer.text)):
            # Each time in a timeline is another copy of the whole console.
            kind, most = _kind_of(link), 1 if "as_at=" in link else of_a_kind
            if link not in seen and kinds[kind] < most:
                seen.add(link)
                kinds[kind] += 1
                waiting.append((link, address))
    return found


def broken(found):
    return [
        (source, address, answer.status_code)
        for address, (answer, source) in found.items()
        if (answer.status_code != 200 and not _lacks_market_details(address, answer))
        or answer.url.path == "/sign-in"
        or FAILED.encode() in answer.content
    ]


def _lacks_market_details(address, answer):
    """Only writing an invoice as aseXML finds the ids and codes that it lacks, which it names."""
    refused = answer.status_code == 422 and "format=asexml" in address
    return refused and "cannot be written as aseXML" in answer.text and "VTS-" not in address


def _kind_of(link):
    """Links are of one kind if they differ only in the names and figures that they hold."""
    address = urlsplit(link)
    path = [part if re.fullmatch("[a-z.-]+", part) else "*" for part in address.path.split("/")]
    query = {(name, value * (name in _CHOICES)) for name, value in parse_qsl(address.query)}
    return *path, frozenset(query)
