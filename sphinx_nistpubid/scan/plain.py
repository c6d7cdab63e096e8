"""Plain text; and the URLs and mentions that the markup of other files leaves over."""

from __future__ import annotations

import re
from collections.abc import Iterable

from .mentions import mentions
from .sightings import ROLE_NAME, Link, Region, Regions, Role, Sighting, may_be_nist, urls

# Docstrings, and .txt files that are really reStructuredText, have roles too.
_ROLE = re.compile(rf":{ROLE_NAME}:`(?P<text>[^`]{{1,2000}})`")


def sightings(text: str) -> list[Sighting]:
    roles = [
        Role(match.start(), match.end(), match["text"], match["variant"] or "")
        for match in _ROLE.finditer(text)
        if not text.endswith("``", 0, match.start())
    ]
    everywhere = Regions([Region(0, len(text), "plain text is only reported")])
    return with_the_rest(text, roles, Regions(()), everywhere)


def with_the_rest(
    text: str, marked_up: Iterable[Sighting], code: Regions, frozen: Regions
) -> list[Sighting]:
    """`marked_up`, and what lies outside it. In `code`, only links count."""
    found = list(marked_up)
    taken = Regions(Region(sighting.start, sighting.end, "taken") for sighting in found)
    spans = [span for span in urls(text) if not taken.at(span[0])]
    for start, end in spans:
        if may_be_nist(text[start:end]):
            found.append(Link(start, end, text[start:end], (start, end), "bare"))
    in_url = Regions(Region(*span, "taken") for span in spans)
    found += [
        mention
        for mention in mentions(text)
        if not (taken.at(mention.start) or in_url.at(mention.start) or code.at(mention.start))
    ]
    return [
        sighting._replace(frozen=code.at(sighting.url_span[0]) or frozen.at(sighting.url_span[0]))
        if isinstance(sighting, Link)
        else sighting
        for sighting in found
    ]
