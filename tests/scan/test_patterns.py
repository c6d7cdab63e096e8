"""A pattern may separate its folders as Windows does."""

import pytest

from sphinx_nistpubid.scan.patterns import Patterns


def test_a_backslash_before_a_name_works_on_every_system(tmp_path, run, feed, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "md" / "sub").mkdir(parents=True)
    (tmp_path / "md" / "sub" / "old.md").write_text("FIPS 140-2")
    assert run("scan", "md", "--source", feed).code == 1
    assert run("scan", "md", "--source", feed, "--exclude", r"md\sub").code == 0


@pytest.mark.parametrize(
    ("pattern", "is_windows", "matches"),
    [
        (".\\md\\sub\\", True, True),
        (r"md\*\_old.md", True, True),
        (r"md/sub/_old\.md", False, True),
        (r"md/sub/\*.md", False, False),
    ],
)
def test_other_backslashes_depend_on_the_system(
    tmp_path, monkeypatch, pattern, is_windows, matches
):
    monkeypatch.setattr("sphinx_nistpubid.scan.patterns._IS_WINDOWS", is_windows)
    patterns = Patterns([pattern], tmp_path)
    assert patterns.match(tmp_path / "md" / "sub" / "_old.md") == matches
