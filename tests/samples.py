"""Makes small sources with the formats and quirks of the real ones. The titles are made up."""

import csv
import io
import json
import zipfile

from sphinx_nistpubid.pubid.controls.catalogs import CATALOGS

MONTHS = "Jan. February March Apr May June July August Sept. October Nov December".split()  # noqa: SIM905
_PAGES = "https://csrc.nist.gov/pubs/"
AWKWARD_TITLE = (
    "R&amp;D on <i>H</i><sub>2</sub>O: 100% of α_β {x} \\y ~z^ #1 <b, Re\u0301sume\u0301"
)
AWKWARD_TITLE_AS_SHOWN = "R&D on H₂O: 100% of α_β {x} \\y ~z^ #1 <b, Résumé"


def item(path, title, year, doi=None, substage="active", successors=(), withdrawn=None):
    return {
        "uri": _PAGES + path,
        "docidentifier": "",
        "status": "final" if path.endswith("final") else "draft-public",
        "substage": substage,
        "title-main": title,
        "title-sub": None,
        "issued-date": f"{year}-06",
        "published-date": f"{year}-06-01",
        "obsoleted-date": withdrawn,
        "doi": doi and f"10.6028/NIST.{doi}",
        "authors": [{"surname": None, "affiliation": {"name": "Joint Task Force"}}],
        "superseded-by": [{"uri": _PAGES + successor} for successor in successors],
    }


def _withdrawn(path, title, year, doi, *successors):
    return item(path, title, year, doi, "withdrawn", successors, f"{year + 3}-01-02")


FEED = [
    _withdrawn("sp/800/53/final", "First Controls", 2005, "SP.800-53", "sp/800/53/r4/final"),
    _withdrawn("sp/800/53/r4/final", "Old Controls", 2013, "SP.800-53r4", "sp/800/53/r5/final"),
    _withdrawn("sp/800/53/r5/final", "Controls", 2020, None, "sp/800/53/r5/upd1/final"),
    item("sp/800/53/r5/upd1/final", "Controls", 2020, "SP.800-53r5"),
    _withdrawn("fips/197/final-(1)", "Block Cipher", 2001, "FIPS.197", "fips/197/final")
    | {"status": "final"},
    item("fips/197/final", "Block Cipher", 2023, "FIPS.197-upd1"),
    _withdrawn("fips/46-3/final", "Old Cipher", 1999, None),
    _withdrawn("fips/140/final", "First Modules", 1982, None, "fips/140-2/final"),
    item("fips/140-2/final", "Old Modules", 2001, "FIPS.140-2", successors=["fips/140-3/final"]),
    item("fips/140-3/final", "Modules", 2019, "FIPS.140-3"),
    item("fips/203/ipd", "Lattices", 2023, "FIPS.203.ipd", "retired"),
    item("fips/203/final", "Lattices", 2024, "FIPS.203"),
    item("sp/800/57/pt1/r5/final", "General Keys", 2020, "SP.800-57pt1r5"),
    item("sp/800/57/pt2/r1/final", "Organised Keys", 2019, "SP.800-57pt2r1"),
    _withdrawn(
        "sp/800/57/pt1/r2/final", "Keys", 2007, "SP.800-57p1r2007", "sp/800/57/pt1/r5/final"
    ),
    item("sp/800/38/d/final", AWKWARD_TITLE, 2007, "SP.800-38D"),
    item("sp/800/172/final", "Enhanced Requirements", 2021, "SP.800-172"),
]
LATER_FEED = [
    *FEED[:-1],
    _withdrawn(
        "sp/800/172/final", "Enhanced Requirements", 2021, "SP.800-172", "sp/800/172/r3/final"
    ),
    item("sp/800/172/r3/final", "Newly Enhanced Requirements", 2026, "SP.800-172r3"),
]


def feed_zip(items=FEED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(zipfile.ZipInfo("pubs-export.json"), json.dumps(items))
    return packed.getvalue()


def zipped(data):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("anything", data)
    return packed.getvalue()


def mods(series, number, title, doi, names=(), year=1994):
    people = "".join(f'<name type="personal"><namePart>{name}</namePart></name>' for name in names)
    return f"""<mods>
      <titleInfo>{title}</titleInfo>{people}
      <originInfo><dateIssued>{year}.</dateIssued></originInfo>
      <relatedItem type="series">
        <titleInfo><title>{series}</title><partNumber>{number}</partNumber></titleInfo>
      </relatedItem>{doi}
    </mods>"""


def located(doi):
    return f"<location><url>https://doi.org/10.6028/{doi}</url></location>"


def collection(*records):
    root = '<modsCollection xmlns="http://www.loc.gov/mods/v3">'
    return f'<?xml version="1.0"?>\n{root}{"".join(records)}</modsCollection>'


CATALOGUE = collection(
    mods(
        "NIST technical note",
        "1297",
        "<nonSort>The </nonSort><title>uncertainty\n guide :</title><subTitle>a note /</subTitle>",
        located("NIST.TN.1297"),
        ["Taylor, Barry N.", "Taylor, B. N. (Barry N.), 1936-", "Kuyatt, Chris E."],
    ),
    mods(
        "NISTIR",
        "8228",
        "<title>=Connected | devices.</title>",
        '<identifier type="doi">10.6028/NIST.IR.8228 </identifier>',
        ["Joint Task Force."],
        2019,
    ),
    mods("NBS report ;", "2751", "<title>Stochastic search</title>", located("NBS.RPT.2751")),
    mods("NISTIR", "7839", "<title>The real one</title>", located("NIST.IR.7839")),
    mods("NISTIR", "7849", "<title>Under another's DOI</title>", located("NIST.IR.7839")),
    mods("NIST SP", "800-57p1r3", "<title>Older keys</title>", located("NIST.SP.800-57p1r3")),
)


def crossref_work(doi, title):
    work = {
        "DOI": doi.lower(),
        "title": [title + ":"],
        "subtitle": ["a <i>sub</i>\n title"],
        "author": [{"name": "Information Technology Laboratory"}],
        "issued": {"date-parts": [[2023, 1]]},
    }
    return json.dumps({"status": "ok", "message-type": "work", "message": work})


def control(label, title="", *successors, statement=None, inner=()):
    """Make a control. It is withdrawn if it has `successors`, each a relation and a target."""
    item = {"id": label, "title": title or label, "controls": list(inner)}
    if statement:
        item["parts"] = [{"name": "statement", **statement}]
    if successors:
        item["props"] = [{"name": "status", "value": "withdrawn"}]
        item["links"] = [{"rel": relation, "href": target} for relation, target in successors]
    return item


def _part(label, prose, *parts):
    props = [{"name": "label", "value": label}]
    return {"name": "item", "props": props, "prose": prose, "parts": list(parts)}


def oscal(title, version, *controls):
    metadata = {"title": title, "version": version}
    catalog = {"metadata": metadata, "groups": [{"controls": list(controls)}]}
    return json.dumps({"catalog": catalog}).replace("/", r"\/")


def security_controls(version="5.1", accounts="Accounts", *more):
    steps = [
        _part("a.", "Name {{ insert: param, who }};"),
        _part("b.", "Then:", _part("1.", "{{ insert: param, how }} idle logins.")),
    ]
    parameters = [
        {"id": "who", "label": "keepers"},
        {"id": "how", "select": {"how-many": "one-or-more", "choice": ["lock", "erase"]}},
    ]
    enhancements = [
        control("ac-2.1", "Robots", statement={"parts": [_part("(a)", "Use robots.")]}),
        control("ac-2.10", "Shared Secrets", ("incorporated-into", "#ac-2_smt.b")),
    ]
    return oscal(
        "Controls, Revision 5",
        version,
        control("ac-2", accounts, statement={"parts": steps}, inner=enhancements)
        | {"params": parameters},
        control("ac-10", AWKWARD_TITLE),
        control("ia-5", "Passwords"),
        control("ir-4", "Mishaps"),
        # A file with few controls is refused as a subset.
        *(control(f"pe-{1 + n // 50}.{1 + n % 50}", "Filler") for n in range(1200)),
        *more,
    )


def profile(*ids, title="Our Profile", revision=5, email="us@example.org", **selection):
    """Make an OSCAL profile. `selection` adds to its import, or replaces a member of that."""
    catalog = f"../rev{revision}/json/NIST_SP-800-53_rev{revision}_catalog.json"
    an_import = {"href": "#1", "include-controls": [{"with-ids": ids}]}
    an_import |= {name.replace("_", "-"): value for name, value in selection.items()}
    content = {
        "metadata": {"title": title, "parties": [{"email-addresses": [email]}]},
        "imports": [an_import],
        "back-matter": {"resources": [{"uuid": "1", "rlinks": [{"href": catalog}]}]},
    }
    return json.dumps({"profile": content}, indent=1)


def moderate_baseline(*more):
    ids = ("ia-5", "ac-2", "ac-2.1", "ac-10", "ir-4", *more)
    title = "Electronic Version of NIST SP 800-53 Revision 5.2.0 MODERATE IMPACT BASELINE"
    return profile(*ids, title=title, email="someone@nist.gov")


def resolved_profile(*ids, title="Our Resolved Profile"):
    catalog = json.loads(oscal(title, "1", *map(control, ids)))
    catalog["catalog"]["metadata"]["links"] = [{"rel": "source-profile", "href": "ours.xml"}]
    return json.dumps(catalog)


def requirements_csv(delimiter=","):
    """Make a file in the shape of NIST's CSV of SP 800-171r2, with words of our own."""
    counts = CATALOGS["SP 800-171r2"].counts
    labels = [f"{family}.{n}" for family in counts for n in range(1, counts[family] + 1)]
    texts = dict.fromkeys(labels, "Do a thing") | {"3.5.3": "Ask twice,\nor more.[24] [25].  "}
    rows = [["Family", "Identifier", " Security Requirement", "Discussion"]]
    rows += (["Any", label, text, 'It is "wise"; do it.'] for label, text in texts.items())
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows(rows)
    return file.getvalue()


def _outcome(label, words, *successors, inner=()):
    return control(label, "", *successors, statement={"prose": words}, inner=inner)


_WITHDRAWN_OUTCOMES = [
    _outcome(
        "PR.AC-01", "Keys", ("incorporated_into", "PR.AA-01"), ("incorporated_into", "PR.AA-05")
    ),
    _outcome("PR.AC-02", "Doors", ("moved_to", "PR.AA-06")),
]
OUTCOMES = oscal(
    "Framework",
    "1.1.0",
    _outcome("GV.OC-01", "The aim is known"),
    control(
        "PR.AA",
        "Identity",
        inner=[_outcome(f"PR.AA-0{n}", f"Keys and/or doors {n}") for n in (1, 5, 6)],
    ),
    control("PR.AC", "Access", ("moved_to", "PR.AA"), inner=_WITHDRAWN_OUTCOMES),
    *(_outcome(f"{group}-{n:02}", "Filler") for group in ("RC.RP", "RC.CO") for n in range(1, 70)),
)


def _with_statements(item, *parts):
    return item | {"parts": [{"name": name, "prose": prose, **more} for name, prose, more in parts]}


_SHIFTED_USAGE = [
    {"id": "what", "label": "guards", "usage": "organization-defined guards"},
    {"id": "where", "label": "gates", "usage": "organization-defined guards"},
]
_ENHANCED_PARTS = [
    _part("ES-03.01.09E-a", "Post:", _part("ES-03.01.09E-a-1", "{{ insert: param, what }} ,")),
    _part("ES-03.01.09E-b", "Watch {{ insert: param, where }} ."),
]
# These two have the shape of NIST's files, and as many entries.
ENHANCED_REQUIREMENTS = oscal(
    "Enhanced Security Requirements for Protecting Controlled Unclassified Information v3.0.0",
    "1.0.1",
    _with_statements(
        control("SP_800_172_03.01.01E", "Two Keys"),
        ("statement", "Ask two people.", {"id": "ES-03.01.01E"}),
        ("statement", "Slows an attacker.", {"class": "adversary_effect"}),
    ),
    control(
        "SP_800_172_03.01.03E",
        "03.01.03E",
        ("incorporated_into", "03.01.09E"),
        ("external_reference", "#bc9414f9"),
        ("external_reference", "03.01.03"),
    ),
    control("SP_800_172_03.01.09E", "Attributes", statement={"parts": _ENHANCED_PARTS})
    | {"params": _SHIFTED_USAGE},
    *(control(f"SP_800_172_03.{10 + n // 16}.{1 + n % 16:02}E", "Filler") for n in range(112)),
)
AI_OUTCOMES = oscal(
    "Artificial Intelligence Risk Management Framework (AI RMF 1.0)",
    "1.0.0",
    control(
        "GOVERN_1",
        "GOVERN 1",
        statement={"prose": "Policies exist."},
        inner=[
            _with_statements(
                control("GOVERN_1.6", "GOVERN 1.6"),
                ("overview", "Systems are counted.", {}),
                ("statement", "Consider a spreadsheet.", {"class": "suggested_action"}),
            )
        ],
    ),
    *(control(f"MAP_1.{number}", "Filler") for number in range(1, 90)),
)
