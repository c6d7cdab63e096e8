"""After a mistake in a page, `check` and `sync` go by the text that the parser threw away."""

import json

import pytest

OLD = ":nist:`SP 800-53r4`"
IN_MYST = "{nist}`SP 800-53r4`"
HIDING = [
    ("rst", f".. list-table::\n   :widths: 30 30 40\n\n   * - {OLD}\n     - b"),
    ("rst", f".. csv-table::\n   :widths: 30 30 40\n\n   {OLD}, b"),
    ("rst", ".. csv-table::\n   :widths: 30 30 40\n   :file: cells.csv"),
    ("rst", f".. figure:: conf.py\n\n   - {OLD}"),
    ("rst", f"A\n=\n\nB\n-\n\nC\n=\n\n{OLD}\n{'~' * 30}"),
    ("rst", f"== ==\n{OLD}\n== =="),
    ("rst", f".. code-block:: c\n   :caption: {OLD}\n   :lineno-start: x\n\n   x"),
    ("rst", f".. code-block:: c\n   :caption: {OLD}\n   :emphasize-lines: x\n\n   x"),
    ("rst", ".. nonsense::\n\n   |old|\n\n.. |old| replace:: " + OLD),
    ("rst", ".. role:: std(nist)\n\n.. nonsense::\n\n   :std:`SP 800-53r4`"),
    ("rst", ":nits:`SP 800-53r4`"),
    ("rst", ":nist:contrl:`AC-2`"),
    ("rst", ".. automodule:: json\n   :member:"),
    ("rst", f".. glossary::\n\n      {OLD}\n\n   Term\n      Meaning."),
    ("md", "{nits}`SP 800-53r4`"),
    ("md", f"Note[^a]\n\n[^a]: One\n\n[^a]: {IN_MYST}"),
    ("rst", ":nist:ful:`SP 800-53r4`"),
    ("md", f"```{{list-table}}\n:widths: 30 30 40\n\n* - {IN_MYST}\n  - b\n```"),
    ("md", f":::{{list-table}} Of {IN_MYST}\n:widths: 30 30 40\n\n* - a\n  - b\n:::"),
    ("md", f"```{{nonsense}}\n{IN_MYST}\n```"),
]
HARMLESS = [
    ("rst", f".. code-block:: python\n   x = a | b\n   y = 2\n\n{OLD}"),
    ("rst", f".. list-table::\n   :widths: 30 30 40\n\n   * - FIPS 197\n     - b\n\n{OLD}"),
    ("rst", f"{OLD}\n=====\n\nOne\ntwo\n   {OLD} and |nothing| and nowhere_"),
    ("md", f"```{{nonsense}}\nText.\n```\n\n{IN_MYST}"),
    ("md", f"```{{note}}\n:colour: red\n\n{IN_MYST}\n```"),
]


@pytest.fixture
def after_a_mistake(site, run, sync):
    def after_a_mistake(suffix, text, **settings):
        site.configure(
            ["myst_parser", "sphinx.ext.autodoc"],
            nist_allow_outdated=["SP 800-53r4"],
            myst_enable_extensions=["colon_fence"],
            **settings,
        )
        site.file("cells.csv", f"{OLD}, b")
        site.file(
            f"index.{suffix}", (IN_MYST if suffix == "md" else OLD).replace("4`", "4; FIPS 203`")
        )
        sync()
        site.file(f"index.{suffix}", text)
        found = json.loads(run("check", site.source, "-f", "json").out)["findings"]
        return [each["kind"] for each in found], sync().out

    return after_a_mistake


@pytest.mark.parametrize(("suffix", "text"), HIDING)
def test_text_that_may_cite_is_a_finding_and_no_record_is_dropped(
    site, after_a_mistake, suffix, text
):
    kinds, printed = after_a_mistake(suffix, text)
    assert kinds == ["incomplete"]
    assert "no record is dropped" in printed
    assert "SP 800-53r4" in site.records.read_text()


@pytest.mark.parametrize(("suffix", "text"), HARMLESS)
def test_text_with_no_citation_is_no_finding(after_a_mistake, suffix, text):
    kinds, printed = after_a_mistake(suffix, text)
    assert kinds == []
    assert printed.splitlines()[0] == "FIPS 203: dropped, as no page needs it"


@pytest.mark.parametrize(
    ("setting", "cell"),
    [
        ("nist_cite_mentions", "FIPS 203"),
        ("nist_cite_mentions", "FIPS&nbsp;203"),
        ("nist_cite_links", "kem_"),
        ("nist_cite_links", "nist.gov/x"),
    ],
)
def test_a_setting_makes_more_text_count(after_a_mistake, setting, cell):
    text = f".. list-table::\n   :widths: 1 2\n\n   * - {cell}"
    assert after_a_mistake("rst", text)[0] == []
    assert after_a_mistake("rst", text, **{setting: True})[0] == ["incomplete"]


def test_sync_names_each_edition_and_control_that_it_drops(site, sync_controls):
    site.pages(index=":nist:`FIPS 197; FIPS 203` :nist:control:`AC-2, IA-5`")
    sync_controls()
    site.pages(index=":nist:`FIPS 203` :nist:control:`AC-2`")
    assert sync_controls().out.splitlines()[:-1] == [
        "FIPS 197: dropped, as no page needs it",
        "SP 800-53r5 IA-5: dropped, as no page needs it",
    ]


def under(tag, text):
    return f".. only:: {tag}\n\n   " + text.replace("\n", "\n   ") + "\n\n"


def test_check_sees_what_only_some_builders_show(site, run, sync_controls):
    def kinds(body):
        found = run("check", site.pages(index=body).source, "-f", "json").out
        return [each["kind"] for each in json.loads(found)["findings"]]

    one, two = (f".. nist-cite:: FIPS 203\n   :title: {title}" for title in ("One", "Two"))
    site.pages(index=":nist:`FIPS 203` :nist:control:`AC-2`")
    sync_controls()
    assert kinds(f"{one}\n\n{under('html', two)}") == ["conflict"]
    assert kinds(under("latex", one) + under("not html", two)) == ["conflict"]
    assert kinds(under("html", one) + under("latex", two)) == []  # No builder shows both.
    listing = ".. nist-controls::\n   :statements:"
    assert kinds(under("html", ":nist:control:`AC-2`") + listing) == ["unsynced"]
