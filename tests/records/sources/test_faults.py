"""Whatever goes wrong, the user gets one line and loses nothing."""

import gzip
import json
import os
import signal
import sys
import threading
import time
from pathlib import Path

import pytest

from sphinx_nistpubid.records.sources import unpacking, web

from ... import samples
from ...server import reply

FEED = samples.feed_zip()
THROTTLED_PAUSES = web._THROTTLED_PAUSES


def saved_files(site):
    files = [*site.source.iterdir(), *Path(os.environ["NISTPUBID_CACHE"]).glob("*source-*")]
    return {path: path.read_bytes() for path in files}


@pytest.fixture
def synced(site, server, run):
    server.routes["/feed"] = reply(FEED)
    site.pages(index=":nist:`SP 800-172`").configure(nist_sources=[server.url + "/feed"])
    assert run("sync", site.source).code == 0
    site.pages(index=":nist:`SP 800-172; FIPS 203`")
    return site


def assert_fails_harmlessly(site, run, said, *options):
    before = saved_files(site)
    ran = run("sync", site.source, "--upgrade", *options)
    assert ran.code == 1
    assert ran.out == ""
    (line,) = (line for line in ran.err.splitlines() if "waiting for up to" not in line)
    assert said in line
    assert saved_files(site) == before


BOMB = '<!DOCTYPE m [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><modsCollection>&b;</modsCollection>'
FAULTS = {
    "answered 404": reply("no", 404),
    "answered 429": reply(status=429),
    "try again later": reply(status=429, Retry_After="3600"),
    "answered 500": reply("oops", 500),
    "download was cut short": reply(FEED[:200], length=len(FEED)),
    "archive is damaged or cut short": reply(FEED[:200]),
    "XML is damaged or cut short": reply(samples.CATALOGUE[:-200]),
    "JSON is damaged or cut short": reply(json.dumps(samples.FEED)[:-200]),
    "an HTML page": reply("<!DOCTYPE html><html><body>Maintenance</body></html>"),
    "lists no NIST publication": reply("[]"),
    "not in the format": reply("[1, 2]"),
    "it is empty": reply(""),
    "declares entities": reply(BOMB),
    "redirects to an address that cannot be read": reply(status=302, Location="http://[x"),
    "address that cannot be read": reply(status=302, Location="/caf\xe9"),
    "larger than 1 GB": reply(length=10**9 + 1),
}


@pytest.mark.parametrize("said", FAULTS)
def test_a_server_that_fails(synced, server, run, said):
    server.routes["/feed"] = FAULTS[said]
    assert_fails_harmlessly(synced, run, said)
    assert len(server.requests) <= 4


def test_a_server_that_is_down(synced, run, dead_url):
    assert_fails_harmlessly(synced, run, "cannot be reached", "--source", dead_url)


def test_a_server_that_is_silent(synced, server, run, monkeypatch):
    monkeypatch.setenv("NISTPUBID_TIMEOUT", "0.1")
    server.routes["/feed"] = lambda _: server.closing.wait()
    assert_fails_harmlessly(synced, run, "timed out")


def test_a_server_that_trickles(synced, server, run, monkeypatch):
    def trickle(handler):
        reply(length=10**6)(handler)
        while not server.closing.wait(0.02):
            handler.wfile.write(b" ")

    monkeypatch.setenv("NISTPUBID_TIMEOUT", "0.3")
    server.routes["/feed"] = trickle
    assert_fails_harmlessly(synced, run, "timed out")


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (reply("<html>Not here</html>", 404), "not as Crossref does"),
        (reply("<html>Busy</html>"), "not Crossref's JSON"),
        (reply(status=429), "answered 429"),
    ],
)
def test_a_failing_crossref_is_not_taken_for_an_unknown_doi(synced, server, run, answer, said):
    server.routes["/works/10.6028%2FNIST.FIPS.203"] = answer
    assert_fails_harmlessly(synced, run, said, "--source", server.url + "/works")


@pytest.mark.parametrize("pack", [bytes, gzip.compress, samples.zipped])
def test_a_source_that_unpacks_to_too_much(synced, run, tmp_path, monkeypatch, pack):
    monkeypatch.setattr(unpacking, "MAX_BYTES", 100_000)
    (tmp_path / "big").write_bytes(pack(b"[" + b" " * 100_000 + b"]"))
    assert_fails_harmlessly(synced, run, "larger than 1 GB", "--source", tmp_path / "big")


@pytest.mark.parametrize("name", ["crsc", "~nouser/x"])
def test_a_source_that_does_not_exist(synced, run, name):
    assert_fails_harmlessly(synced, run, "csrc, crossref, library", "--source", name)


def test_a_server_that_trickles_its_headers(synced, server, run, monkeypatch):
    def trickle(handler):
        handler.wfile.write(b"HTTP/1.1 200 OK\r\nX-Slow: ")
        while not server.closing.wait(0.02):
            handler.wfile.write(b"x")

    monkeypatch.setenv("NISTPUBID_TIMEOUT", "0.3")
    server.routes["/feed"] = trickle
    assert_fails_harmlessly(synced, run, "timed out after 0.3 s")


def test_a_stale_bundle_of_certificates(synced, server, run, monkeypatch):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(synced.source / "gone.pem"))
    secure = server.url.replace("http", "https")
    assert_fails_harmlessly(synced, run, "gone.pem (see REQUESTS_CA_BUNDLE)", "--source", secure)
    synced.configure(nist_sync=True, nist_sources=[secure])
    assert "REQUESTS_CA_BUNDLE" in synced.build().warnings[0]


def test_a_dead_proxy(synced, run, monkeypatch, dead_url):
    monkeypatch.setenv("http_proxy", dead_url)
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    assert_fails_harmlessly(synced, run, "the proxy cannot be used")


@pytest.mark.parametrize("password", ["secret", "se@cret"])
@pytest.mark.parametrize("answer", [reply("no", 404), reply("no"), reply(status=429)])
def test_a_password_appears_nowhere(synced, server, run, answer, password):
    server.routes["/works/10.6028%2FNIST.FIPS.203"] = answer
    ran = run(
        "sync", synced.source, "--source", server.url.replace("//", f"//me:{password}@") + "/works"
    )
    assert ran.code == 1
    assert "/works/10.6028" in ran.err
    assert "cret" not in ran.out + ran.err


def test_after_a_429_it_backs_off_says_so_and_goes_on_more_slowly(synced, server, run, monkeypatch):
    pauses = []
    monkeypatch.setattr(web, "_THROTTLED_PAUSES", THROTTLED_PAUSES)
    monkeypatch.setattr(time, "monotonic", lambda: 100.0)
    monkeypatch.setattr(time, "sleep", pauses.append)
    replies = [reply(samples.crossref_work("10.6028/NIST.FIPS.203", "x")), *[reply(status=429)] * 6]
    server.routes["/works/10.6028%2FNIST.FIPS.203"] = lambda handler: replies.pop()(handler)
    ran = run("sync", synced.source, "--source", server.url + "/works")
    assert ran.code == 0
    assert ran.err.count("waiting for up to a minute") == 1
    assert sum(pauses[:7]) == 60
    assert pauses[7] == pytest.approx(0.4)


@pytest.mark.skipif(sys.platform != "linux", reason="it limits memory as Linux does")
@pytest.mark.parametrize(("megabytes", "code"), [(31, 0), (200, 1)])
def test_the_limit_for_json_holds_in_800_mb(tmp_path, spawn, megabytes, code):
    import resource

    one = json.dumps(samples.item("fips/203/final", "😀", 2024), ensure_ascii=False) + ","
    path = tmp_path / "large.gz"
    with gzip.open(path, "wt", 1, encoding="utf-8") as file:
        file.write(f"[{one * (megabytes * 10**6 // len(one))}{one[:-1]}]")
    process = spawn(
        *("show", "FIPS 203", "--source", path),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (800 * 10**6,) * 2),
    )
    error = process.communicate()[1]
    assert process.returncode == code
    assert error.count(b"\n") == code
    assert (b"32 MB" in error) == bool(code)


def test_ctrl_c(synced, server, spawn):
    asked = threading.Event()

    def stall(handler):
        reply(FEED[:200], length=len(FEED))(handler)
        asked.set()
        server.closing.wait()

    server.routes["/feed"] = stall
    before = saved_files(synced)
    # A test runner in the background ignores the signal, and its children would too.
    process = spawn(
        "sync", synced.source, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    assert asked.wait(60)
    process.send_signal(signal.SIGINT)
    assert process.communicate() == (b"", b"nistpubid: interrupted\n")
    assert saved_files(synced) == before


def test_ctrl_c_while_the_cache_is_written(synced, server, run, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    server.routes["/feed"] = reply(samples.feed_zip(samples.LATER_FEED))
    monkeypatch.setattr("sphinx_nistpubid.records.sources.cache._insert", interrupt)
    before = saved_files(synced)
    assert run("sync", synced.source).code == 130
    assert saved_files(synced) == before


def test_two_runs_at_once(synced, server, spawn, run):
    both = threading.Barrier(2, timeout=60)
    later = reply(samples.feed_zip(samples.LATER_FEED))
    server.routes["/feed"] = lambda handler: (both.wait(), later(handler))
    names = saved_files(synced).keys()
    processes = [spawn("sync", synced.source, "--upgrade") for _ in range(2)]
    assert [(p.communicate()[1], p.returncode) for p in processes] == [(b"", 0)] * 2
    assert saved_files(synced).keys() == names
    assert "NIST SP 800-172r3" in synced.kept()["records"]
    assert "unchanged" in run("sync", synced.source).out


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda _: b"rubbish", lambda old: old[:8192] + b"\xff" * (len(old) - 8192)],
)
def test_a_damaged_cache_is_rebuilt(synced, run, damage):
    (database,) = Path(os.environ["NISTPUBID_CACHE"]).glob("source-*")
    database.write_bytes(damage(database.read_bytes()))
    ran = run("sync", synced.source)
    assert ran.code == 0
    assert ran.err == ""
    assert "FIPS 203: added" in ran.out


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ('{\n<<<<<<< HEAD\n"version": 1\n=======\n>>>>>>> x\n}', ":2: the file has merge-conflict"),
        ('{"version": 99}', "newer format version 99"),
        ('{"version": 2, "controls": {"CSF 2.0 PR.AA-01": {"status": "ok"}}}', "'status' must be"),
        ('{"version": 1,\n', ":2: not valid JSON"),
        ('{"version": 1, "records": {"NIST FIPS 1": {"title": 1}}}', "'title' must be text"),
        ('{"version": 1, "records": {"x": {"date": "31/01/2024"}}}', "must be like 2020"),
        ('{"version": 1, "records": {"x": {"title": "\\u0000"}}}', "control character"),
        ("[]", "no format 'version'"),
    ],
)
def test_an_unusable_records_file_is_named_and_never_overwritten(synced, run, content, said):
    synced.records.write_text(content)
    assert_fails_harmlessly(synced, run, said)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_records_file_saved_on_windows_just_works(synced, run, encoding):
    run("sync", synced.source)
    saved = synced.records.read_text("utf-8").replace("\n", "\r\n").encode(encoding)
    synced.records.write_bytes(saved)
    assert run("check", synced.source) == (0, "0 findings\n", "")
    assert run("sync", synced.source, "--upgrade").code == 0
    assert synced.records.read_bytes() == saved
