"""Finds what authors mean when they do not write as NIST does: "800-53 v5" is Revision 5.

Each rule starts from the word-for-word reading. We keep that reading beside the result, so that a
record can overrule the rule. NIST may yet issue a volume that the rule does not know.
"""

from __future__ import annotations

import re
from dataclasses import replace

from ..errors import PubIDError
from ..model import PubID
from ..publishers import FIRST_NIST_YEAR
from ..series import has_hyphen_editions
from ..vocabulary import type_and_id
from ..well_known import KNOWN, LAST_KNOWN_YEAR, known_of, newest_known, versions_of
from .dates import YEAR
from .elements import Element, Elements
from .numbers import edition_as_published

_WITH_VOLUMES = ("800-55", "800-60", "800-160", "7628")
# These publications have an edition that NIST calls "Version 1" or "Version 2".
_WITH_VERSION = {"1": ("800-67", "800-87"), "2": ("800-28", "800-40", "800-44", "800-45")}
_LAST_KNOWN_IN_SP_800 = 240
# Only Part 1 of SP 800-57 has these revisions. Without the word "revision", 2 or 3 may be a part.
_REVISIONS_ONLY_IN_PART_1 = ("2", "3", "4", "5")
_NUMBERS_ONLY_IN_PART_1 = ("4", "5")
_WITH_NUMBERS_LIKE_YEARS = ("LC", "RPT", "TN")

# In these series, only the listed publications had an edition named by a year, up to
# LAST_KNOWN_YEAR.
_YEAR_EDITIONS = {
    "IR": r"(186|650|5186|5672|6304|6388|6440|6500|6515|678[34]|688[57]|6969|7082|7383|8084|8458"
    r"|\d\d-\d+)e\d+",
    "TN": "1297e1993",
}
# In the series of the CSRC feed, only these old DOIs of a first printing have a year.
_DATED_IN_THE_FEED = "800-38Be2005|800-82e2008|800-128e2011"


def as_meant(literal: PubID, read: Elements, text: str) -> PubID:
    """Return what the author meant by `text`.

    `literal` and `read` are the word-for-word reading of `text`.
    """
    date, meant = read.single.get(Element.DATE, ""), literal
    suffix = read.spellings.get(date, "")
    dated = literal.with_year_as_edition()
    if re.fullmatch(f"e{YEAR}", dated.edition or "") and _has_no_such_edition(literal, dated):
        year = (dated.edition or "")[1:]
        meant = replace(dated, edition=None).as_issued()
        date, suffix = date or year, read.spellings.get(f"e{year}", f" ({year})") + suffix
        suffix = suffix.replace(f" e{year}", f" ({year})")
    elif volume := _as_volume(literal):
        return volume.noting(date=date, suffix=suffix)
    elif versioned := _by_version(literal, read, text):
        meant = versioned.as_issued()
        suffix = _release_as_typed(literal, read) + suffix
    elif read.release:
        raise PubIDError(
            f"the release {read.release} of this publication is not known",
            "name the revision that has it, as in 'SP 800-53r5'",
        )
    if date.isdigit() and _may_be_a_second_number(literal, date, read):
        raise PubIDError(
            f"{date} may be a year or a second report number",
            f"put a year in brackets, or write '{literal.series} {date}' as a citation of its own",
        )
    if meant is literal and not date:
        return literal
    return meant.noting(
        date=date,
        suffix=suffix,
        literal=literal if meant != literal and not read.release else None,
        has_version=meant is not literal,
    )


def _as_volume(pubid: PubID) -> PubID | None:
    """Return the volume that "SP 800-160-1" means in NIST's own lists of references, or None."""
    if pubid.number == "800-160" and pubid.edition in ("-1", "-2") and not pubid.parts:
        return replace(pubid, parts=(f"v{str(pubid.edition)[1]}",), edition=None)
    return None


def _may_be_a_second_number(pubid: PubID, year: str, read: Elements) -> bool:
    """Tell whether the year may be another report number, as 1900 is in "TN 1297/1900"."""
    if pubid.series not in _WITH_NUMBERS_LIKE_YEARS or "(" in read.before_date:
        return False
    year_of_founding = FIRST_NIST_YEAR - 1 if pubid.publisher == "NIST" else 1901
    return "/" in read.before_date or int(year) < year_of_founding


def _has_no_such_edition(literal: PubID, dated: PubID) -> bool:
    """Tell whether we know that no edition is named by the year in `dated`. It is then a date."""
    code = dated.render(publisher=False).split()[1]
    # The library adds a hyphen and a year to the printings of old FIPS.
    if literal.series == "FIPS":
        is_old = len(literal.number) < 3 or literal.number < "173"
        return not (is_old and (literal.edition or "").startswith("-"))
    if literal.series == "CSWP" or has_hyphen_editions(literal.series, literal.number):
        return not re.fullmatch(_DATED_IN_THE_FEED, code)
    known = _YEAR_EDITIONS.get(literal.series)
    return bool(known and code[-4:] <= LAST_KNOWN_YEAR and not re.fullmatch(known, code))


def _release_as_typed(literal: PubID, read: Elements) -> str:
    """Return the text to print after the identifier, for a version that the identifier lacks."""
    if read.release:
        typed = read.spellings[read.release]
        return typed if "rel" in typed.lower() else f", Release {read.release}"
    edition = literal.edition or ""
    return read.spellings.get(edition, "") if "." in edition else ""


def _by_version(pubid: PubID, read: Elements, text: str) -> PubID | None:
    """Return the edition that a version, a release, a "v5" or a "-4" stands for.

    Return None if the word-for-word reading is right.
    """
    plain, kind, count = _split_version(pubid, read, text)
    if not count:
        return None
    if pubid.number == "800-53" and read.release:
        # SP 800-53B came out with Revision 5, and has no revision of its own.
        edition = None if pubid.parts == ("B",) else f"r{count.partition('.')[0]}"
        return replace(pubid, edition=edition) if pubid.edition in (None, edition) else None
    if kind not in "-r" and (versioned := _edition_with_version(plain, count)):
        return versioned
    if pubid.number == "800-63" and count.startswith("1.0"):
        return None  # Its first edition did have such versions.
    count = re.sub(r"(\.0)+$", "", count)
    if "." in count or len(count) > 2 or (read.release and pubid.edition):
        return None
    meant = _by_number(plain, kind, count)
    return meant if meant != pubid else None


def _split_version(pubid: PubID, read: Elements, text: str) -> tuple[PubID, str, str]:
    """Return the identifier without its edition or version, that element's type, and its number."""
    if read.release:
        return pubid, "ver", read.release
    if pubid.edition:
        return replace(pubid, edition=None, legacy_spellings=()), *type_and_id(pubid.edition)
    kind, count = type_and_id(pubid.parts[-1]) if pubid.parts else ("", "")
    if kind == "v" and "vol" not in text.lower():
        return replace(pubid, parts=pubid.parts[:-1]), kind, count
    return pubid, "", ""


def _edition_with_version(plain: PubID, version: str) -> PubID | None:
    """Return the edition of this report number that calls itself `version`, if there is one."""
    name = f"{plain.series} {plain.number}"
    version = version if "." in version else f"{version}.0"
    if plain.parts or (plain.number == "800-126" and version.endswith(".0") and version != "1.0"):
        return None
    for known in KNOWN.values():
        identifier = versions_of(known).get(version, "")
        if identifier == name or (known.number == name and identifier.startswith(name)):
            edition, _, stage = identifier.removeprefix(name).partition(" ")
            return replace(plain, edition=edition or None, stage=plain.stage or stage or None)
    return None


def _by_number(plain: PubID, kind: str, count: str) -> PubID | None:
    """Return the edition that a whole number stands for, or None if no rule applies.

    `count` is that number, and `kind` is the type of element that it was typed as, such as "v".
    """
    series, number = plain.series, plain.number
    if series == "SP" and number == "800-63" and plain.parts and count == "3":
        return plain  # The volumes began with Revision 3, and their identifiers do not show it.
    only_in_part_1 = _REVISIONS_ONLY_IN_PART_1 if kind == "r" else _NUMBERS_ONLY_IN_PART_1
    if number == "800-57" and not plain.parts and count in only_in_part_1:
        return replace(plain, parts=("pt1",), edition=f"r{count}")
    if kind not in ("v", "ver", "-") or (number == "800-57" and not plain.parts):
        return None
    if series == "SP" and number in _WITH_VERSION.get(count, ()) and not plain.parts:
        return replace(plain, edition=f"ver{count}")
    newest = [type_and_id(known.edition or "") for known in newest_known(plain)]
    if number in _WITH_VOLUMES and (not plain.parts or number == "800-60"):
        return None
    has_this_revision = any(n >= count for k, n in newest if k == "r")
    if not (has_this_revision or _is_fully_known(plain)):
        return None
    if count == "1" and kind != "-" and not any(n for _, n in newest):
        # "Version 1" of a publication with no known revision is the publication itself.
        return plain
    return replace(plain, edition=edition_as_published(series, number, f"r{count}"))


def _is_fully_known(pubid: PubID) -> bool:
    """Tell whether the lists above are complete for this publication's volumes and versions."""
    in_sp_800 = pubid.series == "SP" and re.fullmatch(r"800-(\d+)", pubid.number)
    if in_sp_800:
        return int(in_sp_800[1]) <= _LAST_KNOWN_IN_SP_800
    return pubid.series == "FIPS" and not pubid.parts and bool(known_of(pubid).newest)
