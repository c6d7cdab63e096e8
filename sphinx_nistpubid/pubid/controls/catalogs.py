"""Lists NIST's catalogues of controls and the forms of their labels. To add one, add a row."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

CPRT = (
    "https://csrc.nist.gov/projects/cprt/catalog"
    "#/cprt/framework/version/{version}/home?element={id}"
)


class LabelForm(NamedTuple):
    """How a kind of catalogue writes its labels. A label has up to three steps, as in AC, 2, 1."""

    # Both patterns are for upper-case text with plain hyphens, and have a group for each step.
    pattern: str
    family_pattern: str  # This matches the label of a whole family or function.
    # The families are in the catalogue's order. None are listed if the families are numbers.
    families: tuple[str, ...]
    # These formats give a label of one, two and three steps, in print and in NIST's browser.
    printed: tuple[str, ...]
    in_browser: tuple[str, ...] = ()
    has_parts: bool = False

    @property
    def is_padded(self) -> bool:
        """Tell whether the numbers are printed with two digits, as in "03.05.03"."""
        return ":0>2" in self.printed[-1]

    @property
    def has_requirements(self) -> bool:
        """Tell whether NIST calls these controls requirements, as in SP 800-171 and SP 800-172."""
        return not self.families

    def unpadded(self) -> LabelForm:
        return self._replace(printed=tuple(each.replace(":0>2", "") for each in self.printed))


_FAMILIES_OF_SP_800_53 = "AC AT AU CA CM CP IA IR MA MP PE PL PM PS PT RA SA SC SI SR"
SECURITY_CONTROL = LabelForm(
    r"([A-Z]{2})[ -]{0,3}(\d{1,3})(?: ?\( ?(\d{1,3}) ?\)|\.(\d{1,3}))?",
    f"({_FAMILIES_OF_SP_800_53.replace(' ', '|')})",
    tuple(_FAMILIES_OF_SP_800_53.split()),
    ("{}", "{}-{}", "{}-{}({})"),
    ("{}", "{}-{:0>2}", "{}-{:0>2}({:0>2})"),
    has_parts=True,
)
OUTCOME = LabelForm(
    r"([A-Z]{2})[.-]([A-Z]{2})(?:[ .-]{1,3}(\d{1,2}))?",
    "(GV|ID|PR|DE|RS|RC)",
    ("GV", "ID", "PR", "DE", "RS", "RC"),
    ("{}", "{}.{}", "{}.{}-{:0>2}"),
)
PRIVACY_OUTCOME = LabelForm(
    r"([A-Z]{2})\.([A-Z]{2})[ .-]{1,3}P(\d{1,2})?",
    "(ID|GV|CT|CM|PR)-P",
    ("ID", "GV", "CT", "CM", "PR"),
    ("{}-P", "{}.{}-P", "{}.{}-P{}"),
)
REQUIREMENT = LabelForm(
    r"(?:SP_800_171_|SR-|A\.)?(0?3)\.(\d\d?)\.(\d\d?)",
    r"(?:SP_800_171_)?(0?3)\.(\d\d?)",
    (),
    ("{:0>2}", "{:0>2}.{:0>2}", "{:0>2}.{:0>2}.{:0>2}"),
    has_parts=True,
)
ENHANCED_REQUIREMENT = LabelForm(
    r"(?:SP_800_172_|ES-)?(0?3)\.(\d\d?)\.(\d\d?)E",
    r"SP_800_172_(?:\d_){0,3}(0?3)\.(\d\d?)",
    (),
    ("{:0>2}", "{:0>2}.{:0>2}", "{:0>2}.{:0>2}.{:0>2}E"),
    has_parts=True,
)
PRACTICE = LabelForm(
    r"(PO|PS(?=\.)|PW|RV)[.-](\d\d?)(?:\.(\d\d?))?",
    "(PO|PS|PW|RV)",
    ("PO", "PS", "PW", "RV"),
    ("{}", "{}.{}", "{}.{}.{}"),
)
AI_OUTCOME = LabelForm(
    r"(GOVERN|MAP|MEASURE|MANAGE)[ _-]{0,3}(\d\d?)(?:\.(\d\d?))?",
    "(GOVERN|MAP|MEASURE|MANAGE)",
    ("GOVERN", "MAP", "MEASURE", "MANAGE"),
    ("{}", "{} {}", "{} {}.{}"),
)


class Catalog(NamedTuple):
    name: str  # `parse` reads this as the catalogue's publication.
    form: LabelForm
    oscal_path: str = ""  # The catalogue's file has this path under the source `oscal`.
    least_controls: int = 0  # A file with fewer controls is not the whole catalogue.
    cprt_version: str = ""  # This is empty if we know of no page in NIST's browser, CPRT.
    # This lists the current categories or families. A frozen edition adds the number of controls
    # in each, as in "ID.AM=6".
    groups: str = ""
    last_families: tuple[str, ...] = ()  # These families come last, out of the usual order.
    families_elsewhere: tuple[str, ...] = ()  # The publication has these, but its file lacks them.
    # If this is set, a label of another form may be cited with the publication, and is unchecked.
    takes_any_label: bool = False
    csv_path: str = ""  # CSRC has the text of a frozen edition in a CSV file with this path.
    # A label of this form means this edition, unless the author or `nist_controls` names another.
    # Each form has one default, which must never change, because that would move existing projects.
    is_default: bool = False
    # A file that states this edition is this catalogue. "5" also stands for "5.2.0".
    stated_edition: str = ""
    # A file that states no edition is the default's, unless it has none of these families.
    lacks_families: tuple[str, ...] = ()

    @property
    def counts(self) -> dict[str, int]:
        """Map each group to its number of controls, which is 0 unless the edition is frozen."""
        pairs = (group.partition("=") for group in self.groups.split())
        return {label: int(count or 0) for label, _, count in pairs}

    @property
    def is_frozen(self) -> bool:
        """Tell whether this is a frozen edition.

        Such an edition has no OSCAL file and no longer changes, so `counts` checks its labels.
        """
        return "=" in self.groups

    def lacks_a_family_of(self, oscal_ids: Iterable[str]) -> bool:
        """Tell whether any of these ids is in a family that only a later edition has."""
        later = tuple(f"{family}-" for family in self.lacks_families)
        return any(each.upper().startswith(later) for each in oscal_ids)


# fmt: off
CATALOGS = {catalog.name: catalog for catalog in (
    Catalog("SP 800-53r5", SECURITY_CONTROL,
            "SP800-53/rev5/json/NIST_SP-800-53_rev5_catalog-min.json", 1189, "SP_800_53_5_2_0",
            is_default=True, stated_edition="5"),
    Catalog("SP 800-53r4", SECURITY_CONTROL,
            "SP800-53/rev4/json/NIST_SP-800-53_rev4_catalog-min.json", 922,
            stated_edition="4", lacks_families=("PT", "SR"), last_families=("PM",),
            families_elsewhere=("AP", "AR", "DI", "DM", "IP", "SE", "TR", "UL")),
    Catalog("CSF 2.0", OUTCOME, "CSF/v2.0/json/NIST_CSF_v2.0_catalog-min.json", 128,
            "CSF_2_0_0",
            "GV.OC GV.RM GV.RR GV.PO GV.OV GV.SC ID.AM ID.RA ID.IM PR.AA PR.AT PR.DS PR.PS PR.IR"
            " DE.CM DE.AE RS.MA RS.AN RS.CO RS.MI RC.RP RC.CO",
            is_default=True, stated_edition="2.0"),
    Catalog("CSF 1.1", OUTCOME.unpadded(), is_default=True, groups=
            "ID.AM=6 ID.BE=5 ID.GV=4 ID.RA=6 ID.RM=3 ID.SC=5 PR.AC=7 PR.AT=5 PR.DS=8 PR.IP=12"
            " PR.MA=2 PR.PT=5 DE.AE=5 DE.CM=8 DE.DP=5 RS.RP=1 RS.CO=5 RS.AN=5 RS.MI=3 RS.IM=2"
            " RC.RP=1 RC.IM=2 RC.CO=3"),
    Catalog("SP 800-171r3", REQUIREMENT,
            "SP800-171/rev3/json/NIST_SP800-171_rev3_catalog-min.json", 97,
            "SP_800_171_3_0_0", " ".join(f"3.{family}" for family in range(1, 18)),
            is_default=True, stated_edition="3"),
    Catalog("SP 800-171r2", REQUIREMENT.unpadded(), is_default=True, groups=
            "3.1=22 3.2=3 3.3=9 3.4=9 3.5=11 3.6=3 3.7=6 3.8=9 3.9=2 3.10=6 3.11=3 3.12=4"
            " 3.13=16 3.14=7",
            csv_path="files/pubs/sp/800/171/r2/upd1/final/docs/sp800-171r2-security-reqs.csv"),
    Catalog("SP 800-172r3", ENHANCED_REQUIREMENT,
            "SP800-172/rev3/json/NIST_SP800-172_rev3_catalog-min.json", 115,
            takes_any_label=True, is_default=True, stated_edition="3"),
    Catalog("SP 800-172", ENHANCED_REQUIREMENT._replace(printed=("{}", "{}.{}", "{}.{}.{}e")),
            is_default=True,
            groups="3.1=3 3.2=2 3.4=3 3.5=3 3.6=2 3.9=2 3.11=7 3.12=1 3.13=5 3.14=7"),
    Catalog("SSDF 1.1", PRACTICE, "SP800-218/ver1/json/NIST_SP800-218_ver1_catalog-min.json", 61,
            is_default=True, stated_edition="1.1"),
    Catalog("Privacy Framework 1.0", PRIVACY_OUTCOME, is_default=True, groups=
            "ID.IM=8 ID.BE=3 ID.RA=5 ID.DE=5 GV.PO=6 GV.RM=3 GV.AT=4 GV.MT=7 CT.PO=4 CT.DM=10"
            " CT.DP=5 CM.PO=2 CM.AW=8 PR.PO=10 PR.AC=6 PR.DS=8 PR.MA=2 PR.PT=4"),
    Catalog("AI RMF 1.0", AI_OUTCOME, "AI100-1/ver1/json/NIST_AI-RMF_v1_catalog-min.json", 91,
            takes_any_label=True, is_default=True, stated_edition="1.0"),
)}
# fmt: on

# CMMC gives these letters to the families 3.1 to 3.14 of SP 800-171r2 and SP 800-172.
CMMC_FAMILIES = ("AC", "AT", "AU", "CM", "IA", "IR", "MA", "MP", "PS", "PE", "RA", "CA", "SC", "SI")

# This maps each pattern for a link to a control to the publication and the label that it means.
_ELEMENT = r"[\d_]*/.*[?&]element=([^&]+)"
CONTROL_LINKS = {
    rf"csrc\.nist\.gov/.*/version/SP_800_(53|171|172)_([2-9]){_ELEMENT}": r"SP 800-\1r\2 \3",
    rf"csrc\.nist\.gov/.*/version/CSF_(\d)_(\d){_ELEMENT}": r"CSF \1.\2 \3",
    rf"csrc\.nist\.gov/.*/version/(?:SSDF|SP_800_218)_(\d)_(\d){_ELEMENT}": r"SSDF \1.\2 \3",
    r"csrc\.nist\.gov/.*#!?/control\?version=(\d)[\d.]*&number=([^&]+)": r"SP 800-53r\1 \2",
    r"csrc\.nist\.gov/.*#!?/control\?number=([^&]+)&version=(\d)": r"SP 800-53r\2 \1",
    r"nvd\.nist\.gov/.*800-53/rev(\d)/control(?:/|\?controlName=)([\w-]+)/?#enhancement-(\d+)$":
        r"SP 800-53r\1 \2(\3)",
    r"nvd\.nist\.gov/.*800-53/rev(\d)/control(?:/|\?controlName=)([^/#&?]+)": r"SP 800-53r\1 \2",
}  # fmt: skip
