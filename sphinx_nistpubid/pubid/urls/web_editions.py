"""Lists the publications that NIST also keeps as web pages, whose anchors the PDF lacks."""

from __future__ import annotations

import re

# Each row has a pattern and an identifier. The address is in lower case, with no scheme or "www.".
_WEB_EDITIONS = (
    (r"pages\.nist\.gov/800-63-3/sp800-63([abc])(?:\.html)?", r"SP 800-63\1"),
    (r"pages\.nist\.gov/800-63-3(?:/|/index\.html|/sp800-63-3(?:\.html)?)?", "SP 800-63-3"),
    (r"pages\.nist\.gov/800-63-4/sp800-63([abc]?)(?:\.html|/[\w/-]*(?:\.html)?)?",
     r"SP 800-63\1-4"),
    (r"pages\.nist\.gov/800-63-4(?:/|/index\.html)?", "SP 800-63-4"),
    (r"physics\.nist\.gov/(?:pubs/sp811(?:/.*)?|cuu/pdf/sp811\.pdf)", "SP 811e2008"),
    (r"nist\.gov/(?:pml|physical-measurement-laboratory)/special-publication-811(?:/.*)?",
     "SP 811e2008"),
    (r"nist\.gov/pml/special-publication-330(?:/.*)?", "SP 330-2019"),
    (r"physics\.nist\.gov/pubs/sp330(?:/.*)?", "SP 330e2008"),
    (r"physics\.nist\.gov/pubs/guidelines(?:/.*)?", "TN 1297"),
    (r"nist\.gov/pml/nist-technical-note-1297(?:/.*)?", "TN 1297"),
)  # fmt: skip


def web_edition_at(address: str) -> str:
    """Return the identifier of the publication at this host and path, or "" if there is none."""
    for pattern, identifier in _WEB_EDITIONS:
        if match := re.fullmatch(pattern, address.lower()):
            return match.expand(identifier)
    return ""
