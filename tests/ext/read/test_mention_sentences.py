"""A mention links the edition that its writer meant, or stays plain text and gives no warning.

Each case has a page's only text, its links in order, and perhaps a line of conf.py. A "|" separates
the results that we accept, and "-" stands for no link.
"""

import json
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import pytest

from ...sites import DOI
from ...tables import cases

PDFS = "https://nvlpubs.nist.gov/nistpubs/"
NO_GUESS = "nist_mentions_guess=False"
MORE = [
    # The edition stands beside the number, in some other spelling.
    ("We follow SP 800-53 — Revision 4.", "SP.800-53r4"),
    ("We follow SP 800-53/Rev4.", "SP.800-53r4"),
    ("We follow FIPS 140\\-2 here.", "FIPS.140-2"),
    ("We follow NIST SP 800-56-A Rev. 3.", "SP.800-56Ar3"),
    ("See NIST SP 800-160-1.", "SP.800-160v1r1"),
    ("We follow version 1.1 of the NIST CSF.", "CSWP.6"),
    ("We follow the NIST Cybersecurity Framework (CSF) v1.1.", "CSWP.6"),
    ("We follow NIST SP 800-171 of 2016.", "SP.800-171r1|-"),
    ("See SP 800-53:2013.", "SP.800-53r4"),
    ("See NIST SP 800-88-2014.", "SP.800-88r1"),
    ("See SP 800-38A Addendum.", "SP.800-38A-Add"),
    ("SP 800-63B Supplement 1 covers passkeys.", "SP.800-63Bsup1"),
    ("SP 800-171 A is the guide.", "SP.800-171Ar3"),
    ("See NIST's 800-53 and FIPS Publication (PUB) 200.", "SP.800-53r5,FIPS.200"),
    ("See Federal Information Processing Standard (FIPS) Publication 140-3.", "FIPS.140-3"),
    ("See NIST SPs 800-171/172.", "SP.800-171r3,SP.800-172r3"),
    ("See NISTIRs 8259A and 8259B.", "IR.8259A,IR.8259B"),
    # The sentence speaks against the current edition.
    ("SP 800-53 has changed between revisions 4 and 5.", "-"),
    ("We follow SP 800-53 Revision Four.", "-"),
    ("An earlier version of SP 800-90A had a back door.", "-"),
    ("The original SP 800-90A had a back door.", "-"),
    ("In 2016 we adopted SP 800-53.", "-"),
    ("We commented on the SP 800-53 draft.", "-"),
    ("FIPS 203 is still a draft.", "-"),
    ("See SP 800-53 Rev. 5, Our Title, September 2020.", "SP.800-53r5"),
    ("Since 2016 we have moved to SP 800-53 Rev. 5.", "SP.800-53r5"),
    ("We implement the draft FIPS 203 and 204.", "FIPS.203.ipd"),
    ("We follow SP 800-53 version 9.", "-"),
    ("Modules meet FIPS 140-x.", "-"),
    ("See SP 800-53(A), SP 800-63 volume B and SP 800-57 P3.", "-"),
    ("NIST SP 800-61. Incident Handling. Revision 2. August 2012.", "-"),
    ("Ross R. et al. (2016). Protecting Information. NIST SP 800-171.", "-"),
    (".. csv-table::\n\n   SP 800-53, Controls, Rev. 4\n   SP 800-171, Other", "SP.800-171r3"),
    ("Draft FIPS 203, FIPS 204 and FIPS 205 came out.", "FIPS.203.ipd"),
    ("See SP 800-53/53A Rev. 4.", "SP.800-53Ar4"),
    ("See SP 800-53 and SP 800-37 (revisions 4 and 1).", "-"),
    ("Changes in 2015\n---------------\n\nSP 800-53 applies.", "-"),
    ("See the FIPS 140 Publication Series.", "-"),
    ("See the '17 edition of SP 800-63B.", "-"),
    ("See SP 800-171 (2016) and SP 1800-35B.", "-"),
    ("Modes are in SP 800-38.", "-"),
    ("We follow NIST CSF 3.0.", "-"),
    ("We map to SP 800-53, 1999, for now.", "-"),
    (
        "1.0 (2014-05-01)\n----------------\n\nNew\n~~~\n\nAdd SP 800-90A and FIPS 197.",
        "FIPS.197-upd1",
    ),
    ("2.0, May 2025\n-------------\n\nAdd SP 800-90A.", "SP.800-90Ar1"),
    (
        "Windows 2008\n------------\n\nAdd SP 800-90A and NIST SP-800 185.",
        "SP.800-90Ar1,SP.800-185",
    ),
    ("Compare the draft FIPS 203 and SP 800-218 draft.", "FIPS.203.ipd"),
    ("This is the ML-KEM draft standard (FIPS 203).", "-"),
    ("Natl. Inst. Stand. Technol. Spec. Publ. 800-53 is SP 800-53, 462 pages (April 2013).", "-"),
    (".. csv-table::\n\n   2013, SP 800-53\n   2024, SP 800-171", "SP.800-171r3"),
    (
        "SP 800-53r4\n\n.. list-table::\n\n"
        "   * - 2010\n     - SP 800-53\n   * - 2014\n     - SP 800-53",
        "SP.800-53r4,SP.800-53r4",
    ),
    (
        "FIPS 186-4\n\n==== ========\n2010 FIPS 186\n2014 FIPS 186\n==== ========",
        "FIPS.186-4,FIPS.186-4",
    ),
    # It has such words, but they cannot be the mention's own.
    ("In 2025 we adopted SP 800-53.", "SP.800-53r5"),
    ("FIPS 203 appeared in 2024.", "FIPS.203"),
    ("Version 3.2 adds SP 800-90A.", "SP.800-90Ar1"),
    ("Version 2 adds FIPS 197.", "FIPS.197-upd1"),
    ("Part 2 explains SP 800-53.", "SP.800-53r5"),
    ("See https://example.org/rev-4/draft and SP 800-53.", "SP.800-53r5"),
    ("See RFC 2014 and SP 800-53.", "SP.800-53r5"),
    ("See SP 800-53 Rev. 4 and SP 800-171.", "SP.800-53r4,SP.800-171r3"),
    ("In 2020 we adopted SP 800-53.", "SP.800-53r5"),
    ("In 2016 we used another list. Now we use SP 800-53.", "SP.800-53r5"),
    ("Since Rev. 5 the baselines are in SP 800-53B.", "SP.800-53B"),
    ("Our draft policy follows FIPS 140.", "FIPS.140-3"),
    ("Per FIPS 204 - draft the key policy first.", "FIPS.204"),
    # A link in the paragraph gives the edition and the printing.
    (f"FIPS 197, {DOI}NIST.FIPS.197", "FIPS.197"),
    (f"FIPS 197 is `here <{PDFS}FIPS/NIST.FIPS.197.pdf#page=4>`__.", "FIPS.197"),
    (f"FIPS 197 is the standard.\n\n{DOI}NIST.FIPS.197", "FIPS.197-upd1"),
    (f"SP 800-56Ar3 is new.\n\nSP 800-56A, {DOI}NIST.SP.800-56Ar2", "SP.800-56Ar3,SP.800-56Ar2"),
    (f"SP 800-56A Rev. 3 replaces {DOI}NIST.SP.800-56Ar2", "SP.800-56Ar3"),
    (f"SP 800-63B-4, December 2022, {DOI}NIST.SP.800-63b-4.ipd", "SP.800-63b-4.ipd"),
    (f"SP 800-53 is assessed with {DOI}NIST.SP.800-53Ar4", "SP.800-53r5"),
    (f"FIPS 186 is {DOI}NIST.FIPS.186-3 or {DOI}NIST.FIPS.186-4", "-"),
    ("SP 800-63B is at https://pages.nist.gov/800-63-3/sp800-63b.html", "SP.800-63b"),
    (f"SP 800-53, {DOI}NIST.SP.800-53r4", "SP.800-53r4", "nist_controls=['SP 800-53r5']"),
    # The page or the settings say which edition is meant.
    (f"FIPS 204 has the details.\n\n{DOI}NIST.FIPS.204.ipd", "-"),
    (f"FIPS 204 has the details.\n\n{DOI}NIST.FIPS.204.ipd {DOI}NIST.FIPS.204", "FIPS.204"),
    ("We left the draft of FIPS 204.\n\nFIPS 204 is final.", "FIPS.204.ipd,FIPS.204"),
    (":nist:`SP 800-53r4` is old.\n\nSP 800-53 says so.", "SP.800-53r4,SP.800-53r4"),
    (f"`It <{DOI}NIST.FIPS.186-4>`__\n\nFIPS 186 says so.", "FIPS.186-4"),
    ("CSF 1.1 is old. The NIST CSF says so.", "CSWP.6,CSWP.6"),
    ("FIPS 186-4 and FIPS 186-5. FIPS 186 is slow.", "FIPS.186-4,FIPS.186-5,FIPS.186-5"),
    ("SP 800-53r3 and SP 800-53r4. SP 800-53 is old.", "SP.800-53r3,SP.800-53r4"),
    (
        "FIPS 186-4 and FIPS 186-4 and FIPS 186-5. FIPS 186 is slow.",
        "FIPS.186-4,FIPS.186-4,FIPS.186-5,FIPS.186-5",
    ),
    (
        f"`One <{DOI}NIST.FIPS.186-4>`__, :nist:`FIPS 186-4`, FIPS 186-4 and FIPS 186-5."
        "\n\nFIPS 186 is slow.",
        "FIPS.186-4,FIPS.186-4,FIPS.186-5",
    ),
    ("SP 800-63-3 applies. SP 800-63B says so.", "SP.800-63-3"),
    ("SP 800-53Ar4 applies. SP 800-53 says so.", "SP.800-53Ar4,SP.800-53r5"),
    (":nist:control:`AC.L2-3.1.1`\n\nSee NIST 800-171.", "SP.800-171r2,SP.800-171r2"),
    ("CMMC Level 3 needs SP 800-172.", "SP.800-172"),
    (
        "SP 800-53r4 is old. SP 800-53 is.",
        "SP.800-53r4,SP.800-53r5",
        "nist_controls=['SP 800-53r5']",
    ),
    ("CMMC needs SP 800-171.", "SP.800-171r3", "nist_mentions_editions=['SP 800-171r3']"),
    ("See the NIST CSF.", "CSWP.6", "nist_mentions_editions=['CSF 1.1']"),
    # With guesses off, only the mention, a setting, CMMC or the records give the edition.
    ("See FIPS 186-4, FIPS 203 and SP 800-53 (2013).", "FIPS.186-4,FIPS.203,SP.800-53r4", NO_GUESS),
    ("See FIPS 140, SP 800-57 and NIST Handbook 44.", "-", NO_GUESS),
    ("See the NIST CSF, the NIST SSDF and the NIST AI RMF.", "AI.100-1", NO_GUESS),
    ("FIPS 186-4 is old.\n\nFIPS 186 is slow.", "FIPS.186-4", NO_GUESS),
    (":nist:`SP 800-63B` is old.\n\nSP 800-63B says so.", "SP.800-63b", NO_GUESS),
    ("CMMC needs SP 800-171.", "SP.800-171r2", NO_GUESS),
    (f"SP 800-56A, {DOI}NIST.SP.800-56Ar2", "-", NO_GUESS),
    (f"FIPS 197, {DOI}NIST.FIPS.197", "FIPS.197", NO_GUESS),
    (f"FIPS 204 has the details.\n\n{DOI}NIST.FIPS.204.ipd", "-", NO_GUESS),
    # Lists share their start.
    ("See FIPS 199 and 200 first.", "FIPS.199,FIPS.200"),
    ("See FIPS 203/204/205.", "FIPS.203,FIPS.204,FIPS.205"),
    ("Modules meet FIPS 140-2 or 140-3 today.", "FIPS.140-2,FIPS.140-3"),
    ("See SP 800-90A, B and C first.", "SP.800-90Ar1,SP.800-90B,SP.800-90C"),
    ("See SP 800-53/53A.", "SP.800-53r5,SP.800-53Ar5"),
    ("We have FIPS 197 and 200 other standards.", "FIPS.197-upd1"),
    ("We have SP 800-38A and C code.", "SP.800-38A"),
    ("Keys follow FIPS 197, 256 bits long.", "FIPS.197-upd1"),
    # These are not NIST's publications.
    ("Harris County has FIPS 201.", "-"),
    ("FIPS 201 is Harris County.", "-"),
    ("The county code of Harris is FIPS 201.", "-"),
    ("We follow the NIST PRİVACY FRAMEWORK.", "-"),
    ("South Dakota (FIPS 46) is next.", "-"),
    ("NIST aside, read Apple TN 2206.", "-"),
    ("Our anchor is {#fips-186-4-notes}.", "-"),
    ('Pass the name "SP800-56C".', "-"),
    ("Set FIPS140=on and call SP800-56A(SHA-256).", "-"),
    ("We follow HITRUST CSF 1.1 and the NIST AI RMF Playbook.", "-"),
    ("A non-FIPS-140-3 module is not FIPS-140-3-compliant.", "FIPS.140-3,FIPS.140-3"),
]
ROWS = list(
    dict.fromkeys((*row, "")[:3] for row in (*cases("mentions"), *cases("mention-rules"), *MORE))
)
OUTDATED = [f"nist.{kind}" for kind in ("withdrawn", "superseded", "draft")]


class Outcome(NamedTuple):
    links: str
    warnings: list[str]
    checked: set[tuple[int, str]]  # Each finding of `check` is a line and a kind.
    scanned: set[tuple[int, str]]


@pytest.fixture(scope="module")
def outcomes():
    return {}


@pytest.fixture
def outcome(outcomes, site, run, real_sources, text, setting):
    """The first case with a setting builds one project, with a page for each such case."""
    if (text, setting) in outcomes:
        return outcomes[text, setting]
    texts = {f"row{n}": row[0] for n, row in enumerate(ROWS) if row[2] == setting}

    def sync(**settings):
        site.configure(nist_cite_mentions=True, **settings)
        site.file("conf.py", (site.source / "conf.py").read_text() + f"\n{setting}")
        assert run("sync", site.source, *real_sources).code == 0

    def findings(*command):
        found = defaultdict(set)
        for each in json.loads(run(*command, site.source, "-f", "json").out)["findings"]:
            if each["kind"] != "legacy":
                found[Path(each["file"]).stem].add((each["line"], each["kind"]))
        return found

    site.pages(**texts)
    sync(suppress_warnings=OUTDATED)
    built = site.build()
    sync(nist_cite_links=True)
    checked, scanned = findings("check"), findings("scan", *real_sources)
    for name, page in texts.items():
        urls = [url for _, url in built.citations(f"{name}.html") if url]
        links = ",".join(url.removeprefix(f"{DOI}NIST.") for url in urls) or "-"
        warnings = [each for each in built.warnings if each.startswith(f"{name}.rst:")]
        outcomes[page, setting] = Outcome(links, warnings, checked[name], scanned[name])
    return outcomes[text, setting]


@pytest.mark.parametrize(("text", "expected", "setting"), ROWS)
def test_a_sentence(outcome, expected):
    assert outcome.links.lower() in expected.lower().split("|")
    assert outcome.warnings == []
    assert outcome.scanned == outcome.checked
