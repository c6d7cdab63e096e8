"""Pieces of node ids. With docname and identifier in it, an id is unique in the whole project."""

from __future__ import annotations

import re
import zlib
from functools import lru_cache

CITATION_PREFIX, ENTRY_PREFIX = "nist-cited-", "nist-entry-"


@lru_cache(maxsize=4096)
def slug(text: str, harmless: str = "[A-Za-z0-9 -]+") -> str:
    """Lower-case words; with a checksum unless `text` is all `harmless`, so none can collide."""
    words = re.findall("[a-z0-9]+", text.lower())
    if not re.fullmatch(harmless, text):
        words.append(f"{zlib.crc32(text.encode(errors='replace')):08x}")
    return "-".join(words)


def page_slug(docname: str) -> str:
    return slug(docname, "[a-z0-9]+(-[a-z0-9]+)*")
