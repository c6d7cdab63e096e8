import gzip
import json
import sys
import time
from pathlib import Path
from urllib.parse import quote

import pytest

from sphinx_nistpubid import parse
from sphinx_nistpubid.records import Request
from sphinx_nistpubid.records.sources import NAMED_SOURCES, Freshness, Sources
from sphinx_nistpubid.records.sources.cleaning import clean_title
from sphinx_nistpubid.records.sources.people import clean_name, distinct

from ... import samples
from ...server import reply


def look_up(typed, *sources, freshness=Freshness.SYNC):
    with Sources(list(map(str, sources)), Path.cwd(), freshness) as opened:
        return opened.look_up(Request(parse(typed)))[0]


@pytest.mark.parametrize("pack", [bytes, gzip.compress, samples.zipped])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("content", "typed", "title"),
    [
        (json.dumps(samples.FEED, indent=1), "FIPS 203", "Lattices"),
        (samples.CATALOGUE, "IR 7839", "The real one"),
        (samples.crossref_work("10.6028/NIST.AI.100-1", "Risk"), "AI 100-1", "Risk: a sub title"),
    ],
    ids=["csrc", "library", "crossref"],
)
def test_a_file_is_recognised_by_its_content(tmp_path, pack, encoding, content, typed, title):
    path = tmp_path / "source.dat"
    path.write_bytes(pack(("\r\n" + content.replace("\n", "\r\n")).encode(encoding)))
    assert look_up(typed, path).found[0].record.title == title


@pytest.fixture
def nist(server, monkeypatch):
    """Serve the three named sources on loopback."""
    for name in NAMED_SOURCES:
        monkeypatch.setenv(f"NISTPUBID_{name.upper()}_URL", f"{server.url}/{name}")
    server.routes["/csrc"] = reply(samples.feed_zip(), ETag='"1"')
    server.routes["/library"] = reply(status=302, Location="/release.xml")
    server.routes["/release.xml"] = reply(samples.CATALOGUE)
    return server


def serve_work(server, suffix, **headers):
    path = "/crossref/works/" + quote(f"10.6028/{suffix}", safe="")
    server.routes[path] = reply(samples.crossref_work(f"10.6028/{suffix}", suffix), **headers)
    return path


def test_the_other_sources_are_asked_only_for_what_the_feed_lacks(nist):
    look_up("FIPS 203", *NAMED_SOURCES)
    assert nist.paths == ["/csrc"]
    work = serve_work(nist, "NIST.AI.100-1")
    record = look_up("AI 100-1", *NAMED_SOURCES).found[0].record
    assert record.doi == "10.6028/NIST.AI.100-1"
    assert record.date == "2023-01"
    assert record.status is None
    assert work in nist.paths
    assert look_up("TN 1297", *NAMED_SOURCES).found[0].record.date == "1994"
    assert nist.requests[0].headers["User-Agent"].startswith("sphinx-nistpubid/")


def test_requests_are_conditional_and_the_catalogue_is_fetched_once(nist):
    for _ in range(2):
        assert look_up("TN 1297", "csrc", "library").found
    assert nist.paths == ["/csrc", "/library", "/release.xml", "/csrc"]
    assert nist.requests[-1].headers["If-None-Match"] == '"1"'
    nist.routes["/csrc"] = reply(samples.feed_zip(samples.LATER_FEED), ETag='"2"')
    assert not look_up("SP 800-172", "csrc", freshness=Freshness.BROWSE).found[0].status
    assert look_up("SP 800-172", "csrc").found[0].status.kind == "withdrawn"


def test_crossref_finds_updates_and_follows_aliases(nist):
    serve_work(nist, "NIST.IR.8413")
    serve_work(nist, "NIST.IR.8413-upd1")
    assert look_up("IR 8413", "crossref").found[0].record.doi == "10.6028/NIST.IR.8413-upd1"
    target = serve_work(nist, "NIST.TN.2002")
    nist.routes[target.replace("2002", "2001")] = reply(status=301, Location=target)
    assert look_up("TN 2001", "crossref").found[0].record.id == "NIST TN 2002"


def test_crossrefs_rate_limit_is_obeyed(nist, monkeypatch):
    pauses = []
    monkeypatch.setattr(time, "monotonic", lambda: 100.0)
    monkeypatch.setattr(time, "sleep", pauses.append)
    serve_work(nist, "NIST.AI.100-1", x_rate_limit_limit="2", x_rate_limit_interval="3s")
    look_up("AI 100-1", "crossref")
    assert pauses == [0, 1.5]


def test_a_passing_failure_is_retried(server):
    replies = [reply(samples.feed_zip()), reply(status=429), reply(status=503)]
    server.routes["/feed"] = lambda handler: replies.pop()(handler)
    assert look_up("FIPS 203", server.url + "/feed").found


def test_a_progress_bar_shows_on_a_terminal_only(server, monkeypatch, capsys):
    for name in ("a", "b"):
        server.routes[f"/{name}"] = reply(samples.CATALOGUE + " " * 200_000)
    look_up("TN 1297", server.url + "/a")
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    look_up("TN 1297", server.url + "/b")
    assert "Downloading [" + "#" * 30 + "] 100%" in capsys.readouterr().err


def test_a_report_number_under_anothers_doi_is_offered_but_never_taken(catalogue):
    assert look_up("IR 7849", catalogue)[:2] == ((), ("IR 7839",))


@pytest.mark.parametrize(
    ("fetched", "printed"),
    [
        (["CO<sub>2</sub> &amp;amp; x<sup>2</sup> :", "a\n  study."], "CO₂ & x²: a study"),
        (["Values < 5 and > 2 /"], "Values < 5 and > 2"),
        (["Made in the U.S."], "Made in the U.S."),
        (['"Circular 1', ': on ""dust"" : a list."'], 'Circular 1: on "dust": a list'),
        (['"Fire" and "smoke"'], '"Fire" and "smoke"'),
        (["FranÃ§ois at 20¿\u0310¿C, ¿qué?"], "François at 20°C, ¿qué?"),
        (["Bell\x1b[31m"], "Bell[31m"),
    ],
)
def test_titles_are_cleaned(fetched, printed):
    assert clean_title(*fetched) == printed


def test_names_are_cleaned():
    names = ["Zhang, Yi.", "Zhang, Y., 1950-", "Bassham, Lawrence E., III.", "Joint Task Force."]
    people = distinct(map(clean_name, names))
    assert [p.with_initials() for p in people] == ["Zhang Y", "Bassham LE III", "Joint Task Force"]
    assert len(distinct(map(clean_name, ["Zhang, Yi", "Zhang, Yu"]))) == 2
