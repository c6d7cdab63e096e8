"""Tests the ways to get a scan to zero: flags, the config file, the ignore comment, pre-commit."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from ..sites import need
from ..tables import ROOT

WORKING = "https://nvlpubs.nist.gov/nistpubs/FIPS/NIST.FIPS.203.pdf"
TREE = {
    "CHANGES.rst": "FIPS 140-2",
    "docs/a.rst": f"FIPS 46-3\n\n{WORKING}",
    "src/vectors/b.txt": "FIPS 999",
    "src/c.c": "FIPS 140-2",
}
ALL = {"CHANGES.rst:1", "docs/a.rst:1", "docs/a.rst:3", "src/vectors/b.txt:1"}


def places(ran):
    return {f"{each['file']}:{each['line']}" for each in json.loads(ran.out)["findings"]}


@pytest.mark.parametrize(
    ("key", "value", "difference"),
    [
        ("include", "*.[ch]", "src/c.c:1"),
        ("exclude", "CHANGES*", "CHANGES.rst:1"),
        ("exclude", "vectors/", "src/vectors/b.txt:1"),
        ("exclude", "src/**/*.txt", "src/vectors/b.txt:1"),
        ("ignore", "unknown", "src/vectors/b.txt:1"),
        ("allow", "fips46-3", "docs/a.rst:1"),
        ("keep-current-links", None, "docs/a.rst:3"),
    ],
)
def test_each_option_as_a_flag_and_as_a_key(scan, key, value, difference):
    expected = ALL ^ {difference}
    assert places(scan(TREE, "-f", "json", f"--{key}", *filter(None, [value]))) == expected
    line = f"{key} = {json.dumps([value] if value else True)}"
    assert (
        places(scan({"pyproject.toml": f"[tool.nistpubid.scan]\n{line}"}, "-f", "json")) == expected
    )
    saved = f"[scan]\r\n{line}".encode("utf-16")
    assert places(scan({"pyproject.toml": "", "nistpubid.toml": saved}, "-f", "json")) == expected


def test_the_nearest_file_applies_to_each_named_path(scan, run, feed):
    source = f'source = ["../{feed.name}"]'
    scan(TREE | {"nistpubid.toml": f'[scan]\nexclude = ["docs", "CHANGES.rst"]\n{source}'})
    Path("src/pyproject.toml").write_text("[tool.other]")
    ran = run("scan", "CHANGES.rst", "docs/a.rst", "src", "-f", "json")
    assert places(ran) == {"src/vectors/b.txt:1"}


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("[scan]\nexlude = []", "exlude: there is no such key"),
        ("[scan]\nignore = ['old']", "ignore: 'old' is not one of withdrawn"),
        ("[scan]\nallow = ['FIPS']", "allow: cannot read 'FIPS'"),
        ("[scan]\nurls-only = 1", "urls-only: it must be true or false"),
        ("[scan]\ninclude = [1]", "include: it must be a list of texts"),
        ("exclude = []", "exclude: options belong in [scan]"),
        ("[scan", "not valid TOML"),
    ],
)
def test_a_wrong_key_or_value(scan, content, said):
    ran = scan({"nistpubid.toml": content})
    assert ran.code == 2
    assert ran.out == ""
    assert f"nistpubid.toml: {said}" in ran.err


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.rst", ".. nistpubid: ignore\n\n.. _x: {}\n\nFIPS 140-2"),
        ("a.md", "<!-- nistpubid: ignore -->\n[x]({})\n\n\nFIPS 140-2"),
        ("a.py", "\n\n\n# {} FIPS 46-3  nistpubid: ignore\n# FIPS 140-2"),
    ],
)
def test_the_ignore_comment(scan, name, text):
    ran = scan({name: text.format(WORKING)}, "--fix", "-f", "json")
    assert places(ran) == {f"{name}:5"}
    assert Path(name).read_text() == text.format(WORKING)


def test_an_ignored_mismatch_is_still_not_rewritten(scan):
    ran = scan({"a.md": f"[FIPS 197]({WORKING})"}, "--fix", "--ignore", "mismatch")
    assert "0 links rewritten" in ran.out


FILES = ["a.rst", "keep.rst", "old/keep.rst", "old/b.rst", "x/old", "x/old.rst", "x/y/z/c1.rst"]


@pytest.mark.parametrize(
    "patterns",
    [
        *("*.rst !keep.rst", "old/", "old/ !old/keep.rst", "old/* !old/keep.rst", "/old", "old"),
        *("old/** !old/keep.rst", "x/**/c[0-9].rst", "[!a]*.rst", "[a-k]*", "**/z", "x**rst"),
        *("* !*/ !keep.rst", "*.rst !old", "*.rst !old/", "x/* !x/y"),
    ],
)
def test_patterns_mean_what_they_mean_to_git(scan, patterns):
    need("git")
    flags = [f"--exclude={pattern}" for pattern in patterns.split()]
    found = places(scan(dict.fromkeys(FILES, "FIPS 140-2"), "-f", "json", *flags))
    subprocess.run(["git", "init", "-q"], check=True)
    listed = subprocess.check_output(["git", "ls-files", "--others", *flags], text=True)
    assert found == {f"{name}:1" for name in listed.split()}


def test_the_hook_reads_what_a_scan_of_the_folder_reads(scan, run, feed):
    names = [
        "README",
        "-n.md",
        "a.c",
        "b.h",
        ".hidden/a.rst",
        "build/a.rst",
        "sub/a.rst",
        "sub/b.rst",
    ]
    configs = {
        "nistpubid.toml": "[scan]\ninclude = ['*.c']",
        "sub/nistpubid.toml": "[scan]\nexclude = ['b.rst']",
    }
    whole = places(scan(dict.fromkeys(names, "FIPS 140-2") | configs, "-f", "json"))
    assert whole == {"README:1", "-n.md:1", "a.c:1", "sub/a.rst:1"}
    hook = ("scan", "--force-exclude", "--source", feed, "-f", "json")
    assert places(run(*hook, *names, *configs)) == whole
    assert places(run(*hook, "a.c", "b.h")) == {"a.c:1"}


def test_the_hook_with_real_pre_commit(tmp_path, feed):
    need("git")
    pytest.importorskip("pre_commit")
    hooks, project = tmp_path / "hooks", tmp_path / "project"
    shutil.copytree(ROOT / "sphinx_nistpubid", hooks / "sphinx_nistpubid")
    for name in ("pyproject.toml", "README.md", ".gitignore", ".pre-commit-hooks.yaml"):
        shutil.copy(ROOT / name, hooks)
    project.mkdir()
    for name in ("a.rst", "README", "-n.md"):
        (project / name).write_text("FIPS 140-2")
    (project / "nistpubid.toml").write_text(f"[scan]\nsource = [{json.dumps(str(feed))}]")
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for folder in (hooks, project):
        for command in (("init",), ("add", "."), (*identity, "commit", "--no-gpg-sign", "-m", "a")):
            subprocess.run(["git", *command], cwd=folder, check=True, capture_output=True)
    # pip is kept from any index, so the hook's environment borrows this one's packages.
    environment = os.environ | {
        "PRE_COMMIT_HOME": str(tmp_path / "home"),
        "PYTHONPATH": sysconfig.get_path("purelib"),
        "PIP_NO_INDEX": "1",
        "PIP_NO_BUILD_ISOLATION": "0",
    }
    command = [sys.executable, "-m", "pre_commit", "try-repo", hooks, "--all-files"]
    done = subprocess.run(command, cwd=project, env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stdout.count(":1: NIST FIPS 140-2: superseded") == 3


@pytest.mark.parametrize("source", [b"nist_allow_outdated = [", "extensions = []".encode("utf-16")])
def test_a_conf_py_that_python_cannot_parse_is_named(tmp_path, run, feed, source):
    (tmp_path / "conf.py").write_bytes(source)
    (tmp_path / "index.rst").write_text("FIPS 140-2")
    ran = run("scan", tmp_path / "index.rst", "--source", feed)
    assert "superseded" in ran.out
    assert "conf.py: " in ran.err
    assert "scan uses the default settings" in ran.err


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_an_edition_in_our_own_settings_is_no_finding(scan, line_end):
    conf = """\
extensions = ["sphinx_nistpubid"]
nist_controls = "SP 800-53r4"
nist_mentions_editions = [
    "FIPS 140-2",
]
if extensions:
    nist_mentions_editions.append("NIST SP 800-53r4")
    project = "Our guide to FIPS 140-2"
"""
    finding, total = scan({"conf.py": conf.replace("\n", line_end)}).out.splitlines()
    assert finding.startswith("conf.py:8: NIST FIPS 140-2")
    assert total.startswith("1 finding")
