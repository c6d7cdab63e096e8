"""Walks an OSCAL catalogue. NIST's catalogues and resolved profiles both have that structure."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

Item = dict[str, Any]  # An item is a JSON object, such as a control or the metadata.


def members_of(parent: Item, wanted: str) -> Iterator[Item]:
    """Yield all "controls" or all "groups" under `parent`, at any depth."""
    for kind in ("controls", "groups"):
        for member in parent.get(kind, ()):
            if kind == wanted:
                yield member
            yield from members_of(member, wanted)


def is_resolved_profile(metadata: Item) -> bool:
    """Tell whether a tool has made this catalogue from a profile."""
    has_tool = any(each.get("name") == "resolution-tool" for each in metadata.get("props", ()))
    links = metadata.get("links", ())
    return has_tool or any(each.get("rel") == "source-profile" for each in links)
