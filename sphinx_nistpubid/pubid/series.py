"""Lists the publishers and the series, with every name that each of them has."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple


class Publisher(NamedTuple):
    name: str
    abbreviation: str


PUBLISHERS = {
    "NIST": Publisher(
        "National Institute of Standards and Technology", "Natl. Inst. Stand. Technol."
    ),
    "NBS": Publisher("National Bureau of Standards", "Natl. Bur. Stand."),
}


class Series(NamedTuple):
    code: str
    name: str
    abbreviation: str = ""  # This is empty if the name is never abbreviated.
    aliases: str = ""  # The parser also reads these spellings, which "|" separates.
    publisher: str = ""  # This is set if only NIST or only NBS ever issued the series.
    mr_code: str = ""  # This is set if the machine-readable form differs from `code`.
    has_dois: bool = True

    def spellings(self) -> Iterator[str]:
        plural = self.name + "s"
        names = (self.code, self.mr_code, self.name, plural, self.abbreviation)
        return filter(None, (*names, *self.aliases.split("|")))


# fmt: off
_BUILT_IN = (
    Series("AI", "Trustworthy and Responsible AI", publisher="NIST"),
    Series("AMS", "Advanced Manufacturing Series", "Adv. Man. Ser.",
           "Advanced Manufacturing Standard", "NIST"),
    Series("BH", "Building and Housing Report", "", "Building and Housing|Building Housing", "NBS"),
    Series("BMS", "Building Material Structures Report", "",
           "Building Materials and Structures Report|Building Materials and Structures Reports"
           "|Building Materials Structures", "NBS"),
    Series("BRPD-CRPL-D", "Basic Radio Propagation Predictions Series", "", "CRPL-D", "NBS"),
    Series("BSS", "Building Science Series", "Bldg. Sci. Ser.", "Building Science"),
    Series("CHIPS", "CHIPS", publisher="NIST"),
    Series("CIRC", "Circular", publisher="NBS"),
    Series("CIS", "Consumer Information Series", publisher="NBS"),
    Series("CRPL", "Central Radio Propagation Laboratory Report", "", "CRPL Report", "NBS"),
    Series("CRPL-F-A", "CRPL Ionospheric Data", publisher="NBS"),
    Series("CRPL-F-B", "CRPL Solar-Geophysical Data", publisher="NBS"),
    Series("CS", "Commercial Standard", publisher="NBS"),
    Series("CSB", "Cybersecurity Resource Center Book", "CSRC Book", "", "NIST", has_dois=False),
    Series("CSBB", "Cybersecurity Resource Center Building Block", "CSRC Building Block", "",
           "NIST", has_dois=False),
    Series("CSM", "Commercial Standards Monthly", publisher="NBS"),
    Series("CSUC", "Cybersecurity Resource Center Use Case", "CSRC Use Case", "", "NIST",
           has_dois=False),
    Series("CSWP", "Cybersecurity White Paper", "CSWP",
           "Cybersecurity Resource Center White Paper|Cybersecurity Resource Center White Papers"
           "|CSRC White Paper", "NIST"),
    Series("DCI", "Data Collection Instrument", "Data Collect. Instr.", publisher="NIST"),
    Series("EAB", "Economic Analysis Brief", publisher="NIST"),
    Series("FIPS", "Federal Information Processing Standards Publication",
           "Federal Inf. Process. Stds.",
           "Federal Information Processing Standard|Federal Information Processing Standards"
           "|Federal Information Processing Standard Publication"
           "|FIPS PUB|FIPS PUBS|FIPS Publication"),
    Series("GCR", "Grant/Contract Report", "",
           "Grantee/Contractor Report|Grantee/Contractor Reports|Grant/Contractor Report"),
    Series("HB", "Handbook", "Handb.", "Hdbk"),
    Series("HR", "Hydraulic Research in the United States", "", "HLB-A", "NBS"),
    Series("IP", "CRPL Ionospheric Prediction", "", "Ionospheric Predictions", "NBS"),
    Series("IR", "Interagency or Internal Report", "",
           "Internal Report|Interagency Report|Internal or Interagency Report"
           "|Interagency/Internal Report"),
    Series("IRPL", "Interservice Radio Propagation Laboratory", "", "IRPL-R", "NBS"),
    Series("ITLB", "ITL Bulletin", publisher="NIST", has_dois=False),
    Series("LC", "Letter Circular", mr_code="LCIRC"),
    Series("MONO", "Monograph", "Monogr.", "MN"),
    Series("MP", "Miscellaneous Publication", "", "Miscellaneous Pub|Misc. Publ.|Misc. Pub.",
           "NBS"),
    Series("NCSTAR", "National Construction Safety Team Report", "Natl. Constr. Tm. Act Rpt.",
           "National Construction Safety Team Act Report"
           "|National Construction Safety Team Act Reports", "NIST"),
    Series("NSRDS", "National Standard Reference Data Series", "Natl. Stand. Ref. Data Ser.",
           "Natl. Stand. Ret. Data Ser."),
    Series("O", "Other", publisher="NIST", has_dois=False),
    Series("OWMWP", "Office of Weights and Measures White Paper", publisher="NIST"),
    Series("PC", "Photographic Circular", "",
           "Photographic Laboratory Circular|Photographic Laboratory Circulars", "NBS"),
    Series("PS", "Voluntary Product Standard", "Prod. Stand.", "Product Standard", has_dois=False),
    Series("RB", "Research Brief", publisher="NIST"),
    Series("RPT", "Report", publisher="NBS"),
    Series("SIBS", "Special Interior Ballistics Study", "",
           "Special Interior Ballistics Studies|Special Interior Ballistic Studies", "NBS"),
    Series("SP", "Special Publication", "Spec. Publ.",
           "Special Pub|Special Publ.|Spec. Pub.|S.P."
           "|Publicación Especial|Publication spéciale|Publicação Especial"
           "|Sonderveröffentlichung|Sonderveroeffentlichung|Sonderpublikation|Spezialpublikation"
           "|Spezielle Veröffentlichung|特别出版物|特別出版物|特殊出版物"
           "|专门出版物|特別刊行物|特別発行物"),
    Series("TIBM", "Technical Information on Building Materials", publisher="NBS"),
    Series("TN", "Technical Note", "Tech. Note"),
    Series("TTB", "Technology Transfer Brief", publisher="NIST"),
    Series("VTS", "Voting Technology Series", publisher="NIST"),
)
# fmt: on

SERIES = {series.code: series for series in _BUILT_IN}

# A subseries is the first half of a number such as SP 800-53.
SP_SUBSERIES = (
    "250", "260", "300", "400", "480", "500", "700", "800", "823", "960",
    "1200", "1500", "1800", "1900", "2000", "2100", "2200",
)  # fmt: skip

# In these series, a year at the end of the report number is the edition, as in HB 44-2024.
_YEARLY = ("AI", "CIRC", "HB", "IR", "MONO", "MP", "NSRDS", "SP", "TN")

# NIST also gives numbers or names to these things, which are not publications with an identifier.
APPLIED_MATHEMATICS = "NBS's Applied Mathematics Series"
NOT_PUBLICATIONS = {
    "Applied Mathematics Series|Applied Math Series|Appl. Math. Ser.": APPLIED_MATHEMATICS,
    "SRD|Standard Reference Database|Standard Reference Data":
        "a Standard Reference Database (SRD)",
    "SRM|Standard Reference Material": "a Standard Reference Material (SRM)",
    "RM|Reference Material": "a Reference Material (RM)",
    "DLMF|Digital Library of Mathematical Functions": "the DLMF",
    "Chemistry WebBook": "the Chemistry WebBook, a Standard Reference Database (SRD),",
    "NVD|National Vulnerability Database": "the National Vulnerability Database (NVD)",
}  # fmt: skip

# NIST's identifier scheme leaves out these journals.
JOURNALS = (
    "JPCRD",
    "Journal of Research",
    "JRES",  # This also matches "J. Res."
    "Journal of Physical and Chemical Reference Data",
    "J. Phys. Chem. Ref. Data",
)

ExtraSeries = tuple[Series, ...]


def has_hyphen_editions(series: str, number: str) -> bool:
    """Tell whether a further "-2" is an edition. Otherwise it is part of the report number."""
    return series == "FIPS" or (series == "SP" and number.startswith(("800-", "1800-")))


def split_year(series: str, number: str) -> tuple[str, str]:
    """Split "44-2024" into the report number and the year of the edition. The year may be empty."""
    rest, year = number[:-5], number[-4:]
    if (
        number[-5:-2] not in ("-19", "-20")
        or not year.isdigit()
        or series not in _YEARLY
        or (series == "IR" and len(rest) == 2)  # IR 80-2020 is report 2020 of the year 1980.
        or (series == "SP" and rest in SP_SUBSERIES and rest not in ("250", "260"))
        or (series == "AI" and "-" not in rest)
    ):
        return number, ""
    return rest, year


def letters_of(spelling: str) -> str:
    """Reduce a name to its letters, so that "Spec. Publ." and "specpubl" are looked up alike."""
    return re.sub(r"[\W\d_]", "", unicodedata.normalize("NFD", spelling.lower()))


def extra_series(definitions: Mapping[str, object]) -> ExtraSeries:
    """Make series from a mapping of codes to `(name, abbreviation)`.

    Raises ValueError for a wrong entry.
    """
    added = tuple(_define(code, names) for code, names in definitions.items())
    _refuse_shared_names(added)
    return added


def _define(code: object, names: object) -> Series:
    """Check one entry of `nist_series`, and return its series."""
    if not isinstance(code, str) or not re.fullmatch("[A-Za-z]+(-[A-Za-z]+)*", code):
        raise ValueError(f"the series code {code!r} must consist of letters, such as 'XYZ'")
    if isinstance(names, str):
        names = (names,)
    elif isinstance(names, Mapping) and set(names) <= {"name", "abbrev", "abbreviation"}:
        names = (names.get("name"), names.get("abbreviation", names.get("abbrev")))
    if not isinstance(names, (tuple, list)) or len(names) not in (1, 2):
        raise ValueError(f"the series {code!r} needs ('Its Name', 'Its Abbrev.'), not {names!r}")
    name = names[0]
    abbreviation = names[1] if len(names) == 2 and names[1] else ""
    for text in (name, abbreviation or name):
        # When such a name is parsed, its digit would be taken for the report number.
        if not isinstance(text, str) or not letters_of(text) or re.search(r"[0-9]", text):
            raise ValueError(f"the series {code!r} needs a name without digits, not {text!r}")
    # A series may be redefined, so that a conf.py keeps working if its series becomes built in.
    known = SERIES.get(code.upper())
    if known:
        aliases = "|".join(known.spellings())
        return known._replace(name=name, abbreviation=abbreviation, aliases=aliases)
    return Series(code.upper(), name, abbreviation, publisher="NIST")


@lru_cache(maxsize=16)
def _refuse_shared_names(added: ExtraSeries) -> None:
    owners = {
        letters_of(name): code for code, names in PUBLISHERS.items() for name in (code, *names)
    }
    for series in (*_BUILT_IN, *added):
        for spelling in series.spellings():
            owner = owners.setdefault(letters_of(spelling), series.code)
            if owner != series.code:
                raise ValueError(
                    f"the series {series.code!r} cannot share {spelling!r} with {owner}"
                )
