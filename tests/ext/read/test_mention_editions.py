"""A mention links the edition that its writer meant, or stays plain text and gives no warning."""

import json

import pytest

from ...sites import DOI
from ...tables import cases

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
    ("NIST SP 800-63B-4, Our Title, December 2022.", "-"),
    ("See SP 800-53 Rev. 5, Our Title, Aug. 15, 2017.", "-"),
    ("See SP 800-53 Rev. 5, Our Title, September 2020.", "SP.800-53r5"),
    ("Since 2016 we have moved to SP 800-53 Rev. 5.", "SP.800-53r5"),
    ("From May 2016 to May 2021 we moved to SP 800-53 Rev. 5.", "SP.800-53r5"),
    ("We implement the draft FIPS 203 and 204.", "FIPS.203.ipd"),
    ("SP 800-57 covers that in Part 3.", "-"),
    ("We follow SP 800-53 version 9.", "-"),
    ("Modules meet FIPS 140-x.", "-"),
    ("See SP 800-53(A), SP 800-63 volume B and SP 800-57 P3.", "-"),
    ("The addendum to SP 800-38A says so.", "-"),
    ("NIST SP 800-61. Incident Handling. Revision 2. August 2012.", "-"),
    ("Ross R. et al. (2016). Protecting Information. NIST SP 800-171.", "-"),
    (".. csv-table::\n\n   SP 800-53, Controls, Rev. 4\n   SP 800-171, Other", "SP.800-171r3"),
    ("Draft FIPS 203, FIPS 204 and FIPS 205 came out.", "FIPS.203.ipd"),
    ("See SP 800-53/53A Rev. 4.", "SP.800-53Ar4"),
    ("See SP 800-53 and SP 800-37 (revisions 4 and 1).", "-"),
    ("Changes in 2015\n---------------\n\nSP 800-53 applies.", "-"),
    ("Of FIPS 140-2\n-------------\n\nSP 800-63, FIPS 199 and FIPS 140.", "FIPS.199,FIPS.140-2"),
    ("See the FIPS 140 Publication Series.", "-"),
    ("See the '17 edition of SP 800-63B.", "-"),
    ("Voir le projet de FIPS 204.", "-"),
    ("See SP 800-171 (2016) and SP 1800-35B.", "-"),
    ("Modes are in SP 800-38.", "-"),
    ("The NIST CSF calls this PR.AC-1.", "-"),
    ("We follow NIST CSF 3.0.", "-"),
    ("SP 800-53 の旧版を使う。", "-"),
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
    # It has such words, but they cannot be the mention's own.
    ("In 2025 we adopted SP 800-53.", "SP.800-53r5"),
    ("FIPS 203 appeared in 2024.", "FIPS.203"),
    ("Version 3.2 adds SP 800-90A.", "SP.800-90Ar1"),
    ("Version 2 adds FIPS 197.", "FIPS.197-upd1"),
    ("Part 2 explains SP 800-53.", "SP.800-53r5"),
    ("See https://example.org/rev-4/draft and SP 800-53.", "SP.800-53r5"),
    ("See RFC 2014 and SP 800-53.", "SP.800-53r5"),
    ("See SP 800-53 Rev. 4 and SP 800-171.", "SP.800-53r4,SP.800-171r3"),
    # The page or the project says which edition is meant.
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
        f"`One <{DOI}NIST.FIPS.186-4>`__, :nist:`FIPS 186-4`, FIPS 186-4 and FIPS 186-5. FIPS 186.",
        "FIPS.186-4,FIPS.186-4,FIPS.186-5",
    ),
    ("SP 800-63-3 applies. SP 800-63B says so.", "SP.800-63-3"),
    ("This guide supersedes SP 800-63-2.\n\nThe SP 800-63 suite is long.", "SP.800-63-2"),
    ("That rule was previously in FIPS 186-4. FIPS 186 has it now.", "FIPS.186-4"),
    ("This supersedes :nist:`SP 800-63-2`.\n\nSee SP 800-63.", "SP.800-63-2"),
    (f"It replaces `FIPS 186-4 <{DOI}NIST.FIPS.186-4>`__.\n\nSee FIPS 186.", "-"),
    ("This guide supersedes SP 800-63.", "-"),
    ("We replaced our rules with SP 800-53.", "SP.800-53r5"),
    ("NIST CSF 2.0 replaces the NIST CSF.", "CSWP.29"),
    ("We no longer\nuse SP 800-53 Rev. 4. See SP 800-53.", "SP.800-53r4"),
    ("SP 800-53 Rev. 4 was withdrawn. See SP 800-53.", "SP.800-53r4"),
    ("SP 800-53r4 replaces SP 800-53r3. See SP 800-53.", "SP.800-53r4,SP.800-53r3,SP.800-53r4"),
    ("SP 800-53r4 replaces our checklist. See SP 800-53.", "SP.800-53r4,SP.800-53r4"),
    ("See SP 800-53r5. A disk is replaced as SP 800-53 requires.", "SP.800-53r5,SP.800-53r5"),
    ("See FIPS 140-3. In FIPS 140 mode, MD5 is replaced by SHA-256.", "FIPS.140-3,FIPS.140-3"),
    ("We follow SP 800-171 Rev. 2. Assess it with SP 800-171A.", "SP.800-171r2"),
    ("We follow SP 800-53 Rev. 5. Assess it with SP 800-53A.", "SP.800-53r5,SP.800-53Ar5"),
    ("SP 800-90A Rev. 1 replaces SP 800-90A.", "SP.800-90Ar1"),
    ("FIPS 186-5 replaced our own rules. FIPS 186 says so.", "FIPS.186-5,FIPS.186-5"),
    ("FIPS 186-5 replaces FIPS 186-4. FIPS 186 is slow.", "FIPS.186-5,FIPS.186-4,FIPS.186-5"),
    (":nist:`FIPS 203` is new. FIPS 203 replaces Kyber.", "FIPS.203,FIPS.203"),
    ("FIPS 140 mode replaces the default provider.", "FIPS.140-3"),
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
    ("South Dakota (FIPS 46) is next.", "-"),
    ("NIST aside, read Apple TN 2206.", "-"),
    ("Our anchor is {#fips-186-4-notes}.", "-"),
    ('Pass the name "SP800-56C".', "-"),
    ("Set FIPS140=on and call SP800-56A(SHA-256).", "-"),
    ("We follow HITRUST CSF 1.1 and the NIST AI RMF Playbook.", "-"),
    ("A non-FIPS-140-3 module is not FIPS-140-3-compliant.", "FIPS.140-3,FIPS.140-3"),
]
OUTDATED = ("withdrawn", "superseded", "draft")
ROWS = [(*row, "")[:3] for row in (*cases("mentions"), *MORE)]


@pytest.mark.parametrize("setting", sorted({setting for *_, setting in ROWS}))
def test_each_sentence(site, run, real_sources, setting):
    rows = {f"row{n}": row for n, row in enumerate(ROWS) if row[2] == setting}
    site.configure(nist_cite_mentions=True, suppress_warnings=[f"nist.{k}" for k in OUTDATED])
    site.file("conf.py", (site.source / "conf.py").read_text() + f"\n{setting}")
    site.pages(**{name: text for name, (text, _, _) in rows.items()})
    assert run("sync", site.source, *real_sources).code == 0
    built = site.build()
    wrong = []
    for name, (text, expected, _) in rows.items():
        urls = [url for _, url in built.citations(f"{name}.html") if url]
        links = ",".join(url.removeprefix(f"{DOI}NIST.") for url in urls) or "-"
        if links.lower() not in expected.lower().split("|"):
            wrong.append((text, links))
    assert (wrong, built.warnings) == ([], [])

    def outdated(*command):
        found = json.loads(run(*command, site.source, "-f", "json").out)["findings"]
        return {(each["file"], each["line"], each["kind"]) for each in found}

    site.file("conf.py", (site.source / "conf.py").read_text() + "\nsuppress_warnings = []")
    site.file("conf.py", (site.source / "conf.py").read_text() + "\nnist_cite_links = True")
    assert run("sync", site.source, *real_sources).code == 0
    assert outdated("scan", *real_sources) == outdated("check")


def test_sync_shows_each_guess_and_each_mention_that_it_left(site, sync, monkeypatch):
    monkeypatch.chdir(site.source)
    site.configure(nist_cite_mentions=True)
    site.pages(index="FIPS 140 and FIPS 203.\n\nFIPS 140 again.\n\nIn 2016 we used SP 800-53.")
    unlinked = [
        "1 mention left unlinked; to link one, write a role with its edition:",
        "  index.rst:8: SP 800-53",
    ]
    assert sync().out.splitlines()[:-1] == [
        *("FIPS 140 (latest): added", "FIPS 203 (latest): added", "SP 800-53 (latest): added"),
        "FIPS 140: assumed FIPS 140-3 for 2 mentions with no edition, the first at index.rst:4;"
        " to choose another, add an entry such as 'FIPS 140-2' to nist_mentions_editions",
        *unlinked,
    ]
    assert sync().out.splitlines()[:-1] == unlinked
    site.configure(nist_cite_mentions=True, nist_mentions_editions=["FIPS 140-2"])
    assert "assumed" not in sync().out


def test_sync_names_a_framework_by_its_version(site, run, real_sources):
    site.pages(index="The NIST CSF and the NIST AI RMF.").configure(nist_cite_mentions=True)
    (guess,) = (
        line
        for line in run("sync", site.source, *real_sources).out.splitlines()
        if "assumed" in line
    )
    assert (guess.startswith("CSF: assumed CSF 2.0 for"), "'CSF 1.1'" in guess) == (True, True)


@pytest.mark.parametrize(
    "setting",
    [
        {"nist_mentions_editions": ["SP 800-53r4"]},
        {"nist_controls": ["SP 800-53r4"]},
        {"nist_default_edition": "latest"},
    ],
)
def test_a_rebuild_follows_the_settings(site, setting):
    site.configure(nist_cite_mentions=True)
    before = site.pages(index=":nist:`SP 800-53`. SP 800-53 says so.").build().citations()[1]
    site.configure(nist_cite_mentions=True, **setting)
    assert before != site.build().citations()[1] == site.build(folder="clean").citations()[1]


OLD = {"a": "FIPS 140-2 applies.", "b": ":nist:`FIPS 140-2`", "c": f"`It <{DOI}NIST.FIPS.140-2>`__"}


def others(count):
    return {f"other{number}": "FIPS 203 applies." for number in range(count)}


@pytest.mark.parametrize(
    ("pages", "settings", "edition"),
    [
        (OLD, {}, None),
        ({**OLD, **others(5)}, {}, None),
        ({**OLD, **others(6)}, {}, "140-3"),
        ({**dict.fromkeys("abcdefghij", OLD["a"]), **others(25)}, {}, None),
        ({**dict.fromkeys("abcdefghi", OLD["a"]), **others(25)}, {}, "140-3"),
        ({**OLD, "c": "Nothing."}, {}, "140-3"),
        ({**OLD, "c": "FIPS 186-4 applies."}, {}, "140-3"),
        ({**OLD, "a": "We previously used FIPS 140-2."}, {}, "140-3"),
        ({**OLD, "d": "FIPS 140-3 is next."}, {}, "140-3"),
        ({**OLD, "d": ":nist:latest:`FIPS 140`"}, {}, "140-3"),
        (OLD, {"nist_mentions_editions": ["FIPS 140-2"]}, "140-2"),
        (OLD, {"nist_mentions_editions": ["FIPS 140-3"]}, "140-3"),
    ],
)
def test_a_project_about_an_old_edition_gets_no_guess(site, pages, settings, edition):
    site.configure(nist_cite_mentions=True, nist_cite_links=True, **settings)
    built = site.pages(index="Turn on FIPS 140 mode.", **pages).build()
    urls = [url for _, url in built.citations() if url]
    assert (urls, built.warnings) == ([f"{DOI}NIST.FIPS.{edition}"] if edition else [], [])


@pytest.mark.parametrize(("date", "links"), [("September 2020", 1), ("April 2013", 0)])
def test_a_date_counts_as_the_edition_that_it_picks(site, run, real_sources, date, links):
    site.configure(nist_cite_mentions=True)
    pages = dict.fromkeys("abc", "SP 800-53r4 applies.")
    site.pages(index="See SP 800-53.", d=f"We use SP 800-53 ({date}).", **pages)
    assert run("sync", site.source, *real_sources).code == 0
    assert len([url for _, url in site.build().citations() if url]) == links


def test_the_volumes_of_sp_800_63_count_together(site):
    pages = {"a": "SP 800-63-3 applies.", "b": "SP 800-63-3 too.", "c": ":nist:`SP 800-63A`"}
    site.configure(nist_cite_mentions=True)
    built = site.pages(index="SP 800-63C.", **pages).build()
    assert [url for _, url in built.citations() if url] == []


def test_sync_and_a_rebuild_follow_the_editions_of_other_pages(site, sync, monkeypatch):
    monkeypatch.chdir(site.source)
    site.configure(nist_cite_mentions=True, nist_cite_links=True)
    site.pages(index="Turn on FIPS 140 mode.", **OLD)
    printed = sync().out
    assert "index.rst:4: FIPS 140 (the project cites only old editions; add the" in printed
    assert "edition of FIPS 140 that you mean to nist_mentions_editions)" in printed
    assert "assumed" not in printed
    before = site.build().citations()
    site.file("c.rst", "C\n=\n\nNothing.\n")
    assert before != site.build().citations() == site.build(folder="clean").citations()


def test_two_editions_of_one_publication_are_refused(site, run):
    site.pages().configure(nist_mentions_editions=["FIPS 140-2", "FIPS 140-3"])
    assert (
        "nist_mentions_editions: NIST FIPS 140-2 and NIST FIPS 140-3"
        in run("check", site.source).err
    )
