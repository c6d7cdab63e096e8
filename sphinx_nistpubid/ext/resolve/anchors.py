"""Makes the ids of the nodes to which backlinks, index entries and local links lead."""

from __future__ import annotations

import re
import zlib
from functools import lru_cache
from typing import NamedTuple

from ...citing import CitedPublication
from ...pubid.controls.control import Control

# An id is one of these prefixes, the page's slug, and the slug of a publication or a control.
CITATION_PREFIX, ENTRY_PREFIX = "nist-cited-", "nist-entry-"


class Anchor(NamedTuple):
    """The id that a citation gets, because backlinks or index entries lead to the citation."""

    id: str
    publications: tuple[CitedPublication, ...]  # The page cites these for the first time here.
    controls: tuple[Control, ...] = ()  # The page cites these controls for the first time here.


@lru_cache(maxsize=4096)
def slug(text: str, harmless: str = "[A-Za-z0-9 -]+") -> str:
    """Make text fit for an id. A checksum keeps it unique, unless the text matches `harmless`."""
    words = re.findall("[a-z0-9]+", text.lower())
    if not re.fullmatch(harmless, text):
        words.append(f"{zlib.crc32(text.encode(errors='replace')):08x}")
    return "-".join(words)


def page_slug(docname: str) -> str:
    return slug(docname, "[a-z0-9]+(-[a-z0-9]+)*")


def shared_entry_id(docname: str, node_id: str) -> str:
    """Return our id for an entry of sphinxcontrib-bibtex, which has the id `node_id`."""
    return f"{ENTRY_PREFIX}{page_slug(docname)}-bibtex-{slug(node_id)}"


def list_suffix(number: int) -> str:
    """Return the end of the ids in a page's list with this number. The first list needs none."""
    return f"-in-{number}" if number > 1 else ""
