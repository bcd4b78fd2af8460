"""Carries an uploaded file in the page that asks about it.

Nothing waits on a server, so any console can take the answer, at any time, and a file that is
never confirmed leaves nothing behind.
"""

import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode

from haulage_runtime.faults import Refusal

_DAMAGED = "the file did not come back whole: choose it again"


def pack(content: bytes) -> str:
    return urlsafe_b64encode(zlib.compress(content, 1)).decode()


def packed_size(max_bytes: int) -> int:
    """Returns the most that a file can be once packed.

    Base 64 adds a third, and a file that is already compressed grows a little.
    """
    return max_bytes * 135 // 100


def unpack(text: str, max_bytes: int) -> bytes:
    unpacking = zlib.decompressobj()
    try:
        content = unpacking.decompress(urlsafe_b64decode(text), max_bytes + 1)
    except (ValueError, zlib.error):
        raise Refusal(_DAMAGED) from None
    if len(content) > max_bytes or not unpacking.eof:
        raise Refusal(_DAMAGED)
    return content
