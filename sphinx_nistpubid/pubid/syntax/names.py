"""Reads a publication's name, such as "CSF 2.0" or "the AI Risk Management Framework (AI RMF)"."""

from __future__ import annotations

import re
from functools import cache

from ..errors import PubIDError
from ..model import PubID
from ..well_known import KNOWN, KnownPublication, versions_of
from .characters import lower
from .dates import DATE_WITH_WORDS
from .grammar import read_identifier

_NAMED = (
    r"(?:the )?(?:nist(?:'s|’s)?[ _-]?)?(?P<name>sha-?3(?: standard)?|[a-z][a-z -]*?)"
    r"(?: ?\((?P<aside>[a-z0-9 -]+)\))??"
    # A name can end with a parameter set, as ML-KEM-768 does, or with a version.
    r"(?:-(?:44|65|87|128|192|256|512|768|1024)"
    r"|[ ,:-]*(?:(?:version|ver|v|revision|rev)[. ]*)?(?P<version>\d(?:\.\d{1,2})?))?"
    rf"(?P<suffix>(?:,? |,? ?\()(?P<date>{DATE_WITH_WORDS})\)?)?"
)


def _squeezed(name: str) -> str:
    return re.sub("[ -]", "", name.lower())


@cache
def _by_name() -> dict[str, KnownPublication]:
    return {_squeezed(name): row for row in KNOWN.values() for name in row.names.split("|") if name}


def read_name(text: str, source: str) -> PubID | None:
    """Return the publication that the tidied `text` names, or None if it is not a known name."""
    # Compiling the pattern is slow, and most text that gets here is a mistyped identifier.
    squeezed = _squeezed(text)
    if not any(name in squeezed for name in _by_name()):
        return None
    named = re.fullmatch(_NAMED, lower(text))
    known = _by_name().get(_squeezed(named["name"])) if named else None
    if not named or not known:
        return None
    if named["aside"] and _by_name().get(_squeezed(named["aside"])) is not known:
        return None
    name = text[: named.start("suffix")] if named["suffix"] else text
    current = read_identifier(known.number + known.newest.split()[0].strip("."), (), source)
    pubid = current
    if version := named["version"]:
        versions = versions_of(known)
        identifier = versions.get(version) or versions.get(f"{version}.0")
        if identifier is None:
            if versions:
                fix = f"write its identifier, or the version {' or '.join(versions)}"
            else:
                fix = f"write its identifier, such as '{current}'"
            raise PubIDError(f"no version {version} of it is known", fix)
        pubid = read_identifier(identifier, (), source)
    return pubid.noting(
        name=name,
        current=current.noting(name=text[: max(named.end("name"), named.end("aside") + 1)]),
        has_version=bool(version),
        date=named["date"] or "",
        suffix=text[len(name) :],
    )
