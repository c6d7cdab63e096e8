"""Reads the anchors of CSRC's old lists, such as /publications/PubsSPs.html#800-90A.

Until 2017, CSRC had one long page for each series. The anchor alone names the publication.
"""

from __future__ import annotations

import re
from dataclasses import replace
from urllib.parse import unquote

from ..errors import PubIDError
from ..model import LinkKind, PubID
from ..series import ExtraSeries
from ..syntax import read_identifier, tidy

_LIST = re.compile(
    r"(?i)csrc\.nist\.gov/publications/pubs(?P<list>sps|fips|nistirs|drafts)(?:arch)?\.html#"
)
_SERIES_OF = {"sps": "SP", "fips": "FIPS", "nistirs": "IR", "drafts": "SP"}


def split_fragment(url: str) -> tuple[str, str]:
    """Split a URL into what names the publication, and the place within the publication."""
    address, _, fragment = url.partition("#")
    return (url, "") if _LIST.search(url) else (address, fragment)


def read_list_entry(url: str, extra: ExtraSeries, source: str) -> PubID | None:
    """Return the identifier in the URL's anchor, or None if the URL is not of such a list."""
    page = _LIST.search(url)
    if page is None:
        return None
    name, anchor = page["list"].lower(), tidy(unquote(url[page.end() :]))
    typed = f"{_SERIES_OF[name]} {anchor}" if anchor[:1].isdigit() else anchor
    pubid = read_identifier(re.sub("-{2,}", "-", typed), extra, source)
    if pubid.series == "SP" and "-" not in pubid.number:
        raise PubIDError("this CSRC link names a whole series", "cite one publication")
    if name == "drafts":
        pubid = replace(pubid, stage=pubid.stage or "ipd")
    pubid = replace(pubid, legacy_spellings=())
    return pubid.noting(link=LinkKind.SOME_DRAFT if pubid.stage else LinkKind.LIST_ENTRY)
