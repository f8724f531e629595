"""A scene's messages as bytes. frontend/scene.js describes their fields, and decodes them.

A message is 32 hexadecimal digits of its digest, the length of a JSON header, that header, and then its arrays.
"""

import hashlib
import json
import re
import struct
from itertools import pairwise
from typing import Any

import numpy as np

VERSION = 2
_ID_LENGTH = 32
_OFFSET = re.compile(rb'"offset":(\d+)')  # in a text, the quotes would be escaped


def packed(message: dict[str, Any]) -> bytes:
    body = bytearray()

    def stowed(array: np.ndarray) -> dict[str, Any]:
        kind = array.dtype.str[1:]
        body.extend(bytes(-len(body) % 8))
        place = {"$array": kind, "offset": len(body), "length": array.size}
        body.extend(array.astype(f"<{kind}", copy=False).tobytes())
        return place

    header = json.dumps({"version": VERSION} | message, default=stowed, allow_nan=False, separators=(",", ":")).encode()
    content = struct.pack("<I", len(header)) + header + body
    return hashlib.sha256(content).hexdigest()[:_ID_LENGTH].encode() + content


def pieces_of(message: bytes) -> list[bytes]:
    """The message cut before each array, so that messages with an array in common have a piece in common."""
    start = _ID_LENGTH + 4
    end = start + struct.unpack_from("<I", message, _ID_LENGTH)[0]
    offsets = {int(found) for found in _OFFSET.findall(message, start, end)}
    return [message[first:last] for first, last in pairwise([0, *(end + each for each in sorted(offsets)), None])]


def id_of(message: bytes) -> str:
    return message[:_ID_LENGTH].decode()


def key_of(*parts: object) -> str:
    """A short name for whatever `parts` decide."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def narrowed(counts: np.ndarray) -> np.ndarray:
    """Whole numbers from 0, in as few bytes as they need."""
    return counts.astype(np.min_scalar_type(int(counts.max(initial=0))))
