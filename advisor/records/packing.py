"""Format 2: a large record inside a report, with what its results repeat held only once.

`packed` is the whole of format 1 under deflate, in base 64. Each result's main figures stay
beside it as they were, for programs that read only those.
"""

import base64
import json
import re
import zlib
from typing import Any

from advisor.errors import InputError

PACKED_FORMAT = 2
_MOST_PLAIN = 7 * 10**6  # bytes of JSON, which leave the page itself three of ten megabytes
_MAIN_FIGURES = ("name", "verdict", "estimate", "interval")
_COMPACT = (",", ":")


def embedded(document: dict[str, Any]) -> str:
    """The JSON for a report to hold."""
    plain = json.dumps(document, allow_nan=False, separators=_COMPACT)
    if len(plain) <= _MOST_PLAIN:
        return plain
    results = [
        {key: own[key] for key in _MAIN_FIGURES if key in own} for own in document["results"]
    ]
    packed = base64.b64encode(zlib.compress(plain.encode())).decode()
    found = {"format": PACKED_FORMAT, "results": results, "packed": packed}
    return json.dumps(found, separators=_COMPACT)


def unpacked(document: dict[str, Any], most_bytes: int) -> Any:
    try:
        stream = zlib.decompressobj()
        text = stream.decompress(base64.b64decode(document["packed"], validate=True), most_bytes)
        if stream.eof:
            return json.loads(text)
    except (KeyError, TypeError, ValueError, zlib.error):
        pass
    raise InputError(
        f"The record is damaged, or unpacks to over the limit of {most_bytes // 2**20} MiB."
    )


def without_packed(page: str) -> str:
    """Another build of zlib packs the same record into other bytes."""
    return re.sub(r',"packed":"[A-Za-z0-9+/=]*"\}</script>', "}</script>", page, count=1)
