"""The scan takes a file for a page exactly if Sphinx reads it."""

import pytest

from ...sites import page

LINK = "`the standard <https://csrc.nist.gov/publications/detail/fips/140/3/final>`__"
PAGES = ["old/a", "old/deep/b", "new/old/c", "older"]
PATTERNS = [
    "old",
    "old/",
    "old/*",
    "old/**",
    "old/*/",
    "./old",
    "/old",
    "**/old",
    "**/old/",
    "old*",
]


@pytest.mark.parametrize(
    ("setting", "pattern"),
    [
        *(("exclude_patterns", pattern) for pattern in PATTERNS),
        ("templates_path", "old/"),
        ("html_static_path", "old/"),
    ],
)
def test_roles_are_written_in_the_files_that_sphinx_reads(site, run, feed, setting, pattern):
    site.configure(**{setting: [pattern]})
    paths = {name: site.file(f"{name}.rst", page("Title", LINK)) for name in ["index", *PAGES]}
    read = site.build().read
    run("scan", site.source, "--fix", "--source", feed)
    assert {name for name, path in paths.items() if ":nist:" in path.read_text()} == read


def test_a_folder_with_a_slash_still_excludes_mentions(site, run, feed):
    site.configure(nist_mentions_exclude=["old/"])
    site.file("old/a.rst", "We use FIPS 140-2.")
    assert run("scan", site.source, "--source", feed).code == 0
