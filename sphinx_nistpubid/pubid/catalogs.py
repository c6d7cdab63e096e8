"""NIST's catalogues of controls, and the forms of their labels. A further one is a new row."""

from __future__ import annotations

from typing import NamedTuple

CPRT = (
    "https://csrc.nist.gov/projects/cprt/catalog"
    "#/cprt/framework/version/{version}/home?element={id}"
)


class Form(NamedTuple):
    """How a kind of catalogue writes its labels."""

    # For upper-case text with plain hyphens. Its groups are the family, then two more steps.
    pattern: str
    families: tuple[str, ...]  # in the catalogue's order; empty if they are numbers
    # For a label of one, two and three steps: as it is printed, and as NIST's browser has it.
    printed: tuple[str, str, str]
    padded: tuple[str, str, str]
    has_parts: bool = False
    # Unpadded labels are those of this older publication.
    unpadded_in: str = ""


_FAMILIES_OF_SP_800_53 = "AC AT AU CA CM CP IA IR MA MP PE PL PM PS PT RA SA SC SI SR"
SECURITY_CONTROL = Form(
    r"([A-Z]{2})[ -]{0,3}(\d{1,3})(?: ?\( ?(\d{1,3}) ?\)|\.(\d{1,3}))?",
    tuple(_FAMILIES_OF_SP_800_53.split()),
    ("{}", "{}-{}", "{}-{}({})"),
    ("{}", "{}-{:0>2}", "{}-{:0>2}({:0>2})"),
    has_parts=True,
)
_PADDED_OUTCOME = ("{}", "{}.{}", "{}.{}-{:0>2}")
OUTCOME = Form(
    r"([A-Z]{2})[.-]([A-Z]{2})(?:[ .-]{1,3}(\d{1,2}))?",
    ("GV", "ID", "PR", "DE", "RS", "RC"),
    _PADDED_OUTCOME,
    _PADDED_OUTCOME,
    unpadded_in="CSF 1.1",
)
_PADDED_REQUIREMENT = ("{:0>2}", "{:0>2}.{:0>2}", "{:0>2}.{:0>2}.{:0>2}")
REQUIREMENT = Form(
    r"(?:SP_800_171_|SR-)?(0?3)\.(\d\d?)\.(\d\d?)",
    (),
    _PADDED_REQUIREMENT,
    _PADDED_REQUIREMENT,
    has_parts=True,
    unpadded_in="SP 800-171r2",
)
_DOTTED = ("{}", "{}.{}", "{}.{}.{}")
PRACTICE = Form(
    r"(PO|PS(?=\.)|PW|RV)[.-](\d\d?)(?:\.(\d\d?))?", ("PO", "PS", "PW", "RV"), _DOTTED, _DOTTED
)
FORMS = (PRACTICE, OUTCOME, REQUIREMENT, SECURITY_CONTROL)


class Catalog(NamedTuple):
    name: str  # which `parse` reads as its publication
    form: Form
    oscal_path: str  # under the source `oscal`
    cprt_version: str = ""  # empty if NIST's browser has no page that we know of
    # Where two have one form, a pattern for the title or version of this one's OSCAL file.
    oscal_title: str = ""
    last_families: tuple[str, ...] = ()  # that it has out of the usual order
    families_elsewhere: tuple[str, ...] = ()  # that the publication has, but the OSCAL file lacks


# Of two with one form, the first is the default.
# fmt: off
CATALOGS = {catalog.name: catalog for catalog in (
    Catalog("SP 800-53r5", SECURITY_CONTROL,
            "SP800-53/rev5/json/NIST_SP-800-53_rev5_catalog-min.json", "SP_800_53_5_2_0",
            oscal_title=r"(?i)rev(?:ision)?\.? ?5|53r5|^5\."),
    Catalog("SP 800-53r4", SECURITY_CONTROL,
            "SP800-53/rev4/json/NIST_SP-800-53_rev4_catalog-min.json",
            oscal_title=r"(?i)rev(?:ision)?\.? ?4|53r4", last_families=("PM",),
            families_elsewhere=("AP", "AR", "DI", "DM", "IP", "SE", "TR", "UL")),
    Catalog("CSF 2.0", OUTCOME, "CSF/v2.0/json/NIST_CSF_v2.0_catalog-min.json", "CSF_2_0_0"),
    Catalog("SP 800-171r3", REQUIREMENT,
            "SP800-171/rev3/json/NIST_SP800-171_rev3_catalog-min.json", "SP_800_171_3_0_0"),
    Catalog("SSDF 1.1", PRACTICE, "SP800-218/ver1/json/NIST_SP800-218_ver1_catalog-min.json"),
)}
# fmt: on

# The start of a version in a link to NIST's browser, and its publication.
CPRT_PUBLICATIONS = {
    r"SP_800_53_(\d)": r"SP 800-53r\1",
    r"SP_800_171_(\d)": r"SP 800-171r\1",
    r"CSF_(\d)_(\d)": r"CSF \1.\2",
    r"(?:SSDF|SP_800_218)_(\d)_(\d)": r"SSDF \1.\2",
}
