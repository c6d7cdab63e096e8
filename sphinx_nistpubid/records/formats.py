"""Telling a source file's format from its content, and reading it."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO

from . import crossref, csrc, library
from .errors import FormatError
from .listing import Listing
from .unpacking import text_chunks

_EXPECTED = "a CSRC feed, a MODS catalogue or a Crossref reply"


def read_listings(file: IO[bytes]) -> tuple[str, Iterator[Listing]]:
    """The name of the file's format, and what the file lists."""
    chunks = text_chunks(file)
    start = next(chunks, "")
    everything = chain((start,), chunks)
    if re.match(
        r"(?is)(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?<(?:!doctype html|html|head|body)", start
    ):
        raise FormatError(f"it is an HTML page, not {_EXPECTED}")
    if start.startswith("<"):
        return "library", library.read_catalogue(everything)
    if not start.startswith(("[", "{")):
        raise FormatError(f"it is not {_EXPECTED}" if start else "it is empty")
    try:
        data = json.loads("".join(everything))
    except (ValueError, RecursionError) as error:
        raise FormatError(f"its JSON is damaged or cut short ({error})") from None
    if isinstance(data, list):
        return "csrc", csrc.read_feed(data)
    if "message-type" not in data:
        raise FormatError(f"it is JSON, but not {_EXPECTED}")
    return "crossref", crossref.read_reply(data)
