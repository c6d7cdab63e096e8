"""Lists the newest edition and the common names of the much-cited publications.

We use this table where there are no records. A record always overrides it.
"""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from .model import PubID


class KnownPublication(NamedTuple):
    number: str  # This has the series too, as in "SP 800-53".
    newest: str  # This is the newest final edition, or that of each part if it is now in parts.
    names: str = ""  # A "|" separates the names.
    # Each item is "version=edition". An edition that starts with a series has another number.
    versions: str = ""
    years: str = ""  # The editions are named by these years. ".." marks a range.
    is_unissued: bool = False  # No publication ever had just this number.


# The table is as of November 2026. A "." stands for the publication with nothing after its number.
# fmt: off
_row = KnownPublication
_TABLE = (
    _row("AI 100-1", ".", "AI RMF|AI Risk Management Framework"
         "|Artificial Intelligence Risk Management Framework", "1.0=."),
    _row("AI 100-2", "e2025", years="2023 2025", is_unissued=True),
    _row("CSWP 10", ".", "Privacy Framework", "1.0=.,1.1=CSWP 40 ipd"),
    _row("CSWP 29", ".", "CSF|Cybersecurity Framework"
         "|Framework for Improving Critical Infrastructure Cybersecurity",
         "1.0=CSWP 1,1.1=CSWP 6,2.0=."),
    _row("FIPS 46", "-3"),
    _row("FIPS 140", "-3"),
    _row("FIPS 180", "-4", "SHS|Secure Hash Standard"),
    _row("FIPS 186", "-5", "Digital Signature Standard"),
    _row("FIPS 197", ".", "AES|Advanced Encryption Standard"),
    _row("FIPS 198", "-1"),
    _row("FIPS 201", "-3"),
    _row("FIPS 202", ".", "SHA-3|SHA-3 Standard"),
    _row("FIPS 203", ".", "ML-KEM|Module-Lattice-Based Key-Encapsulation Mechanism"
         "|Module-Lattice-Based Key-Encapsulation Mechanism Standard"),
    _row("FIPS 204", ".", "ML-DSA|Module-Lattice-Based Digital Signature Algorithm"
         "|Module-Lattice-Based Digital Signature Standard"),
    _row("FIPS 205", ".", "SLH-DSA|Stateless Hash-Based Digital Signature Algorithm"
         "|Stateless Hash-Based Digital Signature Standard"),
    _row("HB 44", "-2026", years="1979..2099"),
    _row("HB 130", "-2026", years="1979..2099"),
    _row("HB 133", "-2026", years="2013..2099"),
    _row("HB 135", "e2025", years="1995 2020 2022 2025"),
    _row("HB 143", "-2023", years="1996 1997 2003 2007 2019 2023"),
    _row("HB 150", "-2020", years="2001 2006 2016 2020"),
    _row("HB 150-3", "-2025", years="2025"),
    _row("IR 7298", "r3"),
    _row("IR 7621", "r1"),
    _row("IR 7628", "r1"),
    _row("IR 8259", "r1"),
    _row("IR 8286", "r1 Ar1"),
    _row("IR 8374", "r1"),
    _row("SP 330", "-2019", years="1972 1974 1977 1981 1986 1991 2001 2008 2019"),
    _row("SP 365", "-2024", years="2024"),
    _row("SP 811", "e2008", years="1991 1995 2008", is_unissued=True),
    _row("SP 1181", "e2025", years="2025"),
    _row("SP 800-12", "r1"),
    _row("SP 800-18", "r2"),
    _row("SP 800-22", "r1"),
    _row("SP 800-30", "r1"),
    _row("SP 800-34", "r1"),
    _row("SP 800-37", "r2", "RMF|Risk Management Framework", "2.0=r2"),
    _row("SP 800-38", "A B C D E F G", is_unissued=True),
    _row("SP 800-40", "r4"),
    _row("SP 800-46", "r2"),
    _row("SP 800-52", "r2"),
    _row("SP 800-53", "r5 Ar5"),
    _row("SP 800-55", "v1 v2"),
    _row("SP 800-56", "Ar3 Br2 Cr2", is_unissued=True),
    _row("SP 800-57", "pt1r5 pt2r1 pt3r1", is_unissued=True),
    _row("SP 800-60", "v1r1 v2r1", is_unissued=True),
    _row("SP 800-61", "r3"),
    _row("SP 800-63", "-4 A-4 B-4 C-4", "Digital Identity Guidelines", "3.0=-3,4.0=-4"),
    _row("SP 800-66", "r2"),
    _row("SP 800-67", "r2", versions="1.1=.,1.2=."),
    _row("SP 800-73", "pt1-5 pt2-5 pt3-5"),
    _row("SP 800-78", "-5"),
    _row("SP 800-82", "r3"),
    _row("SP 800-88", "r2"),
    _row("SP 800-90", "Ar1 B C"),
    _row("SP 800-107", "r1"),
    _row("SP 800-108", "r1"),
    _row("SP 800-126", "r4", versions="1.0=.,1.1=r1,1.2=r2,1.3=r3,1.4=r4"),
    _row("SP 800-131", "Ar2", is_unissued=True),
    _row("SP 800-133", "r2"),
    _row("SP 800-135", "r1"),
    _row("SP 800-160", "v1r1 v2r1"),
    _row("SP 800-161", "r1"),
    _row("SP 800-171", "r3 Ar3"),
    _row("SP 800-172", "r3 Ar3"),
    _row("SP 800-175", "A Br1", is_unissued=True),
    _row("SP 800-181", "r1", "NICE|NICE Framework|NICE Cybersecurity Workforce Framework"
         "|Workforce Framework for Cybersecurity"),
    _row("SP 800-207", ".", "ZTA|Zero Trust Architecture"),
    _row("SP 800-218", ".", "SSDF|Secure Software Development Framework", "1.1=.,1.2=r1 ipd"),
    _row("SP 800-232", ".", "Ascon"),
)
# fmt: on
LAST_KNOWN_YEAR = "2023"  # This is the last year that the library covers in full.
KNOWN = {row.number: row for row in _TABLE}
# Each of these editions is one publication with its parts inside.
_WITH_PARTS_INSIDE = ("SP 800-73-2", "SP 800-73-4")
_NOTHING_KNOWN = KnownPublication("", "")


def known_of(pubid: PubID) -> KnownPublication:
    """Return the table's row for the publication, or an empty row if the table lacks it."""
    return KNOWN.get(f"{pubid.series} {pubid.number}", _NOTHING_KNOWN)


def versions_of(known: KnownPublication) -> dict[str, str]:
    """Map each version of the publication to its identifier, as text."""
    pairs = (pair.split("=") for pair in known.versions.split(",") if pair)
    return {
        version: code if code.startswith("CSWP") else known.number + code.strip(".")
        for version, code in pairs
    }


def successor_by_version(pubid: PubID) -> str:
    """Return the number that has replaced an older version, or "". CSWP 29 replaced CSF 1.1."""
    name = pubid.render(publisher=False)
    older = (row for row in _TABLE if f"={name}," in row.versions)
    return next((row.number for row in older), "")


def newest_known(pubid: PubID) -> list[PubID]:
    """Return the newest edition, or that of each part. Return nothing if the table lacks it."""
    generic = pubid.generic()
    if generic.translation:
        return []
    editions = _editions(known_of(generic))
    with_same_parts = [edition for edition in editions if edition.parts == generic.parts]
    if with_same_parts or generic.parts:
        return with_same_parts
    return editions


def is_unissued(pubid: PubID) -> bool:
    """Tell whether the identifier is a bare number that no publication had, as SP 800-38 is."""
    has_more = pubid.parts or pubid.edition or pubid.update or pubid.stage or pubid.translation
    return not has_more and known_of(pubid).is_unissued


def is_inner_part(pubid: PubID) -> bool:
    """Tell whether the identifier names a part that was not published by itself."""
    if not pubid.parts:
        return False
    return f"{pubid.series} {pubid.number}{pubid.edition}" in _WITH_PARTS_INSIDE


def had_edition_in(pubid: PubID, year: str) -> bool:
    """Tell whether the table has an edition of the publication that is named by this year."""
    ranges = (item.split("..") for item in known_of(pubid).years.split())
    return any(ends[0] <= year <= ends[-1] for ends in ranges)


@cache
def _editions(known: KnownPublication) -> list[PubID]:
    editions = []
    for code in known.newest.split():
        series, number = known.number.split()
        part, edition = re.split(r"(?=[re-]|$)", code.strip("."), maxsplit=1)
        if edition.startswith("-20"):  # The parser reads such a year as part of the report number.
            number, edition = number + edition, ""
        parts = (part,) if part else ()
        editions.append(PubID("NIST", series, number, parts, edition or None).as_issued())
    return editions
