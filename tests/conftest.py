import os
import socket
import subprocess
import sys
from collections import Counter
from functools import partial
from typing import NamedTuple

import pytest

from sphinx_nistpubid.cli import main
from sphinx_nistpubid.records.sources import web

from . import samples
from .server import Server
from .sites import Site
from .tables import corpus_folder


def pytest_terminal_summary(terminalreporter):
    """Print one line for each reason to skip. pytest's own summary has one for each place."""
    skipped = terminalreporter.stats.get("skipped", ())
    reasons = Counter(report.longrepr[2].removeprefix("Skipped: ") for report in skipped)
    if reasons:
        terminalreporter.section("skipped tests")
    for reason, count in reasons.most_common():
        terminalreporter.line(f"{count:4} skipped: {reason}")


@pytest.fixture(scope="session")
def dead_url():
    """Hold a port that is bound but never listens, so that nothing can answer on it."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"


@pytest.fixture(autouse=True)
def isolated(tmp_path_factory, monkeypatch, dead_url):
    """No test can reach NIST or Crossref, or the user's cache."""
    monkeypatch.setenv("NISTPUBID_CACHE", str(tmp_path_factory.mktemp("cache")))
    for name in ("CSRC", "CROSSREF", "LIBRARY", "OSCAL"):
        monkeypatch.setenv(f"NISTPUBID_{name}_URL", f"{dead_url}/{name.lower()}")
    monkeypatch.setenv("no_proxy", "127.0.0.1,localhost")
    monkeypatch.delenv("NISTPUBID_MAILTO", raising=False)
    monkeypatch.setattr(web, "_RETRY_PAUSES", (0, 0))
    monkeypatch.setattr(web, "_THROTTLED_PAUSES", (0, 0))


@pytest.fixture
def site(tmp_path, make_app):
    return Site(tmp_path / "docs", make_app)


@pytest.fixture
def server():
    with Server() as running:
        yield running


@pytest.fixture
def feed(tmp_path):
    path = tmp_path / "feed.zip"
    path.write_bytes(samples.feed_zip())
    return path


@pytest.fixture
def catalogue(tmp_path):
    path = tmp_path / "catalogue.xml"
    path.write_text(samples.CATALOGUE, "utf-8")
    return path


@pytest.fixture(scope="session")
def real_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("real-cache")


@pytest.fixture
def real_sources(real_cache, monkeypatch):
    """Return the arguments for NIST's feed and catalogue. All tests share one index of them."""
    monkeypatch.setenv("NISTPUBID_CACHE", str(real_cache))
    feed, catalogue = (corpus_folder() / n for n in ("pubs-export.zip", "allrecords-MODS.xml.gz"))
    return "--source", feed, "--source", catalogue


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def changes(self):
        """Return the lines of a sync that name a change, without its summary and its advice."""
        lines = (line.strip() for line in self.out.splitlines())
        return [line for line in lines if ": " in line and "nist-records.json: " not in line]


@pytest.fixture
def run(capsys):
    """Run the command in this process."""

    def run(*arguments):
        capsys.readouterr()
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def spawn():
    """Start the command in a process of its own."""

    def spawn(*arguments, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [sys.executable, "-m", "sphinx_nistpubid", *map(str, arguments)]
        return subprocess.Popen(command, env=os.environ, **pipes | options)

    return spawn


@pytest.fixture
def run_apart():
    """Run a Python module in a process of its own, which imports the project's modules afresh."""

    def run_apart(module, *arguments, **options):
        command = [sys.executable, "-B", "-m", module, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, **options)
        return Ran(done.returncode, done.stdout, done.stderr)

    return run_apart


@pytest.fixture
def sync(site, run, feed, catalogue):
    def sync(*options):
        ran = run("sync", site.source, "--source", feed, "--source", catalogue, *options)
        assert ran.code == 0, ran.err
        return ran

    return sync


@pytest.fixture
def control_sources(tmp_path):
    arguments = []
    files = {
        "controls": samples.security_controls(),
        "outcomes": samples.OUTCOMES,
        "moderate": samples.moderate_baseline(),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
        arguments += ["--source", tmp_path / name]
    return arguments


@pytest.fixture
def sync_controls(sync, control_sources):
    return partial(sync, *control_sources)


@pytest.fixture(scope="module")
def once():
    """Return a function that does some slow work once, for all the cases of a table.

    The first case does the work, so the work is isolated like any test. A fixture with a wider
    scope would run before `isolated`.
    """
    results = {}

    def once(work, *arguments):
        key = (work.__qualname__, *arguments)
        if key not in results:
            results[key] = work(*arguments)
        return results[key]

    return once
