"""Tests old builds of SQLite, and cache folders that cannot be written."""

import os
import sqlite3
from contextlib import closing
from functools import partial
from pathlib import Path, PureWindowsPath

import pytest

from sphinx_nistpubid.records.files import code_digest
from sphinx_nistpubid.records.sources import cache

from ... import samples
from ...server import reply


class OldConnection(sqlite3.Connection):
    """Refuses what a build of SQLite 3.26 may lack."""

    lacks = ()

    def execute(self, query, *values):
        if any(feature in query for feature in self.lacks):
            raise sqlite3.OperationalError("no such module")
        return super().execute(query, *values)

    def executescript(self, script):
        assert not any(feature in script for feature in self.lacks)
        return super().executescript(script)


@pytest.mark.parametrize("lacks", [("remove_diacritics 2", "json_each"), ("fts5", "MATCH")])
def test_an_old_sqlite(run, feed, catalogue, monkeypatch, lacks):
    monkeypatch.setattr(OldConnection, "lacks", lacks)
    monkeypatch.setattr(sqlite3, "connect", partial(sqlite3.connect, factory=OldConnection))
    sources = ("--source", feed, "--source", catalogue)
    assert "did you mean FIPS 203" in run("show", "FIPS 303", *sources).err
    for words, found in [("DEVICE connected", "IR 8228"), ("resume", "38D"), ("800-53r4", "Old C")]:
        line = run("search", words, *sources).out.splitlines()[0]
        assert found in line


def refuse(*_, **__):
    raise PermissionError(13, "Permission denied")


def test_a_read_only_cache_that_is_valid_is_used(site, run, server, monkeypatch):
    server.routes["/"] = reply(samples.feed_zip(), ETag='"1"')
    run("show", "FIPS 197", "--source", server.url)
    # We cannot rely on file modes, because the tests may run as root.
    monkeypatch.setattr(Path, "touch", partial_refusal(Path.touch))
    monkeypatch.setattr(cache, "build", refuse)
    ran = run("sync", site.pages(index=":nist:`FIPS 203`").source, "--source", server.url)
    assert ran.code == 0
    assert ran.err == ""


def partial_refusal(method):
    """Refuse only the paths within the cache folder."""
    return lambda path, *more, **options: (
        refuse()
        if path.is_relative_to(os.environ["NISTPUBID_CACHE"])
        else method(path, *more, **options)
    )


def test_with_no_writable_cache_a_temporary_one_serves(run, feed, monkeypatch):
    monkeypatch.setenv("NISTPUBID_CACHE", str(feed / "under-a-file"))
    ran = run("show", "FIPS 203", "--source", feed)
    assert ran.code == 0
    assert ran.err == ""
    assert "Lattices" in ran.out


def test_a_cache_that_another_run_has_open_on_windows(run, feed, monkeypatch):
    run("show", "FIPS 203", "--source", feed)
    feed.write_bytes(samples.feed_zip(samples.LATER_FEED))
    monkeypatch.setattr(Path, "replace", partial_refusal(Path.replace))
    assert "Newly" in run("show", "SP 800-172r3", "--source", feed).out


@pytest.mark.parametrize(
    ("path", "uri"),
    [(r"\\host\share\a b?", "file:////host/share/a%20b%3F"), (r"C:\x\y", "file:///C:/x/y")],
)
def test_a_windows_path_becomes_a_uri_with_no_host(path, uri):
    assert cache.read_only_uri(PureWindowsPath(path)) == f"{uri}?mode=ro&immutable=1"


def test_a_cache_of_the_first_release_is_rebuilt(run, feed):
    run("show", "FIPS 203", "--source", feed)
    (path,) = Path(os.environ["NISTPUBID_CACHE"]).iterdir()
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE listings SET record = replace(record, 'Lattices', 'Stale')")
        database.execute("UPDATE about SET facts = replace(facts, ?, '1/0.1.0')", [code_digest()])
    assert "Lattices" in run("show", "FIPS 203", "--source", feed).out
