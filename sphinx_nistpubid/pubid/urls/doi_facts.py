"""Lists how NIST spelled DOIs before its syntax of 2022. `doi_rules` applies these tables."""

from __future__ import annotations

from typing import NamedTuple


class Habit(NamedTuple):
    """In the publications that `where` matches, the DOI writes `element` as `spelling`."""

    where: str  # This pattern must match the whole short form, up to and including the edition.
    element: str  # This pattern matches one element.
    spelling: str  # This text replaces the element.


# fmt: off
HABITS = (
    Habit(r"NBS (?!HB 28sup).*|NIST (FIPS .*|IR \d\d-.*|SP 500-.*)", r"pt(\d+)", r"p\1"),
    Habit(r"NIST SP (800-57pt[123]|800-57pt1r(3|200\d)|800-73pt\d-3)", r"pt(\d+)", r"p\1"),
    Habit(r"\w+ (BMS|HB|MONO|MP|NSRDS) .*|\w+ SP \d{3}(?![\d-]).*|NIST IR 7118sup|NBS IR .*"
          r"|NBS RPT 9892sup", "sup(.*)", r"supp\1"),
    Habit(r"NBS CIRC 25sup\d+", r"sup(\d+)", r"sup-\1"),
    Habit("NBS (CIRC|CRPL-F-B) .*", "indx", "index"),
    Habit("NBS CIRC .*", "ins", "insert"),
    Habit("NBS CIRC .*", "err", "errata"),
    Habit("NIST SP 801err", "err", "-errata"),
    Habit("NIST SP 800-38Aadd", "add", "-Add"),
    Habit(r"NIST SP (500-\d+|800-63)ver.*", r"ver(\d+\..*)", r"v\1"),
    # These have a version 2, and neither a volume nor a revision of that number.
    Habit("NIST SP 800-(28|40|44|45)[rv]2", "[rv]2", "ver2"),
    Habit("NBS (IR (73-197|79-1786|84-2874)|SP 38[49]|TN (96|97|696))r1"
          "|NIST (IR (6945|6969|7145)|TN 1355|SP 800-(56A|90))r1", "r1", "r"),
    # Here the "2024 Edition" has a DOI like 44-2024. Elsewhere it has one like 135e2022.
    Habit(r"\w+ (HB (4|28|44|105-[148]|130|133|143|146v\d|153|155|159"
          r"|150(-(1|2|4|5|6|8|10|15|20|22|31))?)e\d+|HB 135e(1995|2020)"
          r"|HB 150-(3e2025|17e202[01]|18e2006|24e2021)"
          r"|SP (260-136|304A|777|782|810|800-38B|800-128)e\d+"
          r"|SP (330e2019|365e2024|260-176e20(18|24))"
          r"|IR (5672|6969|7082|7383)e201[7-9]|TN 1297e1993|(CIRC|FIPS|NSRDS) .*)",
          r"e(\d{4})", r"-\1"),
    Habit("NIST IR (8011v[1-4]|8183Av[1-3])", r"v(\d)", r"-\1"),
    Habit(r"NIST SP 2[012]00-\d", r"(\d+)-(\d)", r"\1-0\2"),
    Habit(r"NBS (TN (100|262)|RPT 4817)A|NIST IR (5443|6529)A", "([A-Z])", r"-\1"),
    Habit(r"NIST (IR (6867|811\d|8228|8259)|SP (800-181|1001|1262)|CSWP \d{8})(?!\d).*",
          r"\.spa", "es"),
    Habit(r"NIST (IR (8228|8259)|SP 800-181|CSWP \d{8})(?!\d).*", r"\.por", "pt"),
    Habit("NIST IR 8178", r"\.por", "port"),
    Habit(r"NIST IR 811\d", r"\.chi", "chi"),
    Habit(r"NIST IR 811\d", r"\.vie", "viet"),
    Habit(r"NIST CSWP \d{8}", r"\.(ar|fr)[ae]", r"\1"),
    Habit(r"NIST CSWP \d{8}", r"\.bul", "bg"),
    Habit(r"NIST CSWP \d{8}", r"\.ind", "id"),
    Habit(r"NIST CSWP \d{8}", r"\.pol", "pl"),
    Habit("NIST (IR (8115r1|8170|8211)|SP 500-300|TN 2150)", "-upd1", "-upd"),
    Habit("NIST AMS 300-8r1", "-upd1", "/upd"),
    # Until March 2022 a draft's DOI ended in "-draft". IRs and SPs are numbered in order, so
    # their number tells, unless a later part or revision has been added to it.
    Habit(r"NIST (IR (?!8214[B-Z]|8286[D-Z]|8320[C-Z])8[0-3]\d\d[A-Z]?([-v]\d)?|IR (8183r1|8403)"
          r"|SP 12([0-6]\d|7[0-3]))", r"\.(?:i|([23]))pd", r"-draft\1"),
    Habit(r"NIST (FIPS (186-5|201-3)|CSWP \d{8}"
          r"|SP 800-(40r4|47r1|53Ar5|53B|56Cr2|57pt1r5|77r1|108r1|124r2|133r[12]|137A"
          r"|140[CDF]r1|160v[12]r1|161r1|172A|175Br1|181r1|186|189|204[ABC]?|20[5789]"
          r"|21[023689]|222))", r"\.(?:i|(2))pd", r"-draft\1"),
    Habit("NIST SP 800-38Gr1", r"\.ipd", "-draft"),
    Habit("NIST SP 800-(53r5|172)", r"\.fpd", "-draft"),
)

# The table above is complete for these publications, so we ignore an old spelling that an author
# types.
SETTLED = r"NIST (SP 800-(53|57|63|73)|SP 1800-\d+|FIPS 20\d|IR 8[3-9]\d\d)(?!\d).*"

# These DOIs put the edition before a part, as in CIRC 24e4sup and SP 800-73-3p1.
EDITION_FIRST = r".*(sup|app)[^e]*e\d+|\w+ FIPS .*|NIST SP 800-73pt\d-3|NIST SP 800-60v\dver2"

# All updates of these editions are from before 2022, and share the DOI of their edition.
UPDATES_SHARE_DOI = {
    "FIPS": "140-1 140-2 180-2 180-4 186 186-2 201-1",
    "IR": "8204",
    "SP": "800-20 800-34r1 800-37r1 800-38B 800-38C 800-38G 800-53 800-53r3 800-53r4 800-53r5"
          " 800-53Ar4 800-53B 800-56A 800-63-3 800-63A 800-63B 800-63C 800-70r3 800-73 800-73-4"
          " 800-88 800-100 800-108 800-128 800-160 800-160v1 800-162 800-171 800-171r1 800-171r2"
          " 1041r1",
}

# This maps an edition to the year of its first update, if that update has a DOI of its own.
FIRST_UPDATE_WITH_OWN_DOI = {
    edition: year
    for year, editions in {
        "1980": "SP 500-20",
        "2021": "AMS 300-8r1, IR 8115r1, IR 8170, IR 8211, SP 500-300, TN 2150",
        "2022": "HB 135e2022, IR 8290, IR 8413, IR 85-3273-37, SP 800-121r2, SP 1900-206, TN 2207,"
                " TN 2228",
        "2023": "AMS 100-48, AMS 600-13, FIPS 197, GCR 23-045, HB 44e2023, IR 8165, IR 8406,"
                " IR 8450, IR 8455, SP 260-227, SP 260-238, TN 2221, TN 2230",
        "2024": "GCR 18-049, HB 130e2024, IR 8286C, SP 800-108r1, SP 800-161r1, TN 2275",
        "2025": "SP 800-218A",
        "2026": "CSWP 39, SP 800-228",
    }.items()
    for edition in editions.split(", ")
}

# No rule explains these DOIs. Each key is the short form without its publisher.
ONE_OFFS = {
    "SP 500-20": "NBS.SP.500-20e1977",
    "SP 500-20-upd1": "NBS.SP.500-20e1980",
    "SP 500-281ver1.0": "NIST.SP.500-281-v1.0",
    "SP 800-22r1": "NIST.SP.800-22r1a",
    "SP 800-22r1-upd1": "NIST.SP.800-22r1a",
    "SP 800-57pt1r1": "NIST.SP.800-57p1r2006",
    "SP 800-57pt1r2": "NIST.SP.800-57p1r2007",
    "SP 800-60v1": "NIST.SP.800-60ver2v1",
    "SP 800-60v2": "NIST.SP.800-60ver2v2",
    "SP 800-63": "NIST.SP.800-63v1.0.2",
    "SP 800-63-upd1": "NIST.SP.800-63v1.0.1",
    "SP 800-63-upd2": "NIST.SP.800-63v1.0.2",
    "SP 800-67": "NIST.SP.800-67ver1",
    "SP 800-87": "NIST.SP.800-87ver1",
    "SP 800-87-upd1": "NIST.SP.800-87ver1e2006",
    "SP 800-87-upd2": "NIST.SP.800-87ver1e2007",
    "SP 260-126r2013": "NIST.SP.260-126rev2013",
    "SP 955sup": "NIST.SP.955.Suppl",
    "CIRC 154supr1": "NBS.CIRC.154suprev",
    "FIPS 197 ipd": "NIST.FIPS.197-upd1.ipd",
    "SP 1900-02 ipd": "NIST.SP.1900-02.pd",
    "HB 44e2023": "NIST.HB.44e2023",
    "LC 1088 spa": "NBS.LCIRC.1088sp",
}
# fmt: on

# These much-cited editions never got a DOI, so we link to their pages on CSRC.
FIPS_WITHOUT_DOI = ("46-3", "180-2", "180-3", "186-1", "186-3", "198", "201", "201-1")
