"""`--fix` changes neither a page's text, nor where a link leads, nor the bibliography."""

import json
import random
import zipfile

import pytest

from sphinx_nistpubid import parse

from ...sites import page, toctree, words
from ...tables import corpus_folder
from .urls import url_forms

MARKUP = {
    "rst": [
        "`{text} <{url}>`__",
        "See NIST `{text} <{url}>`__, too.",
        ".. rubric:: `{text} <{url}>`__",
        "`t{n}`_\n\n.. _t{n}: {url}",
        ".. note:: `{text}\n   <{url}>`__",
        "::\n\n   `{text} <{url}>`__",
    ],
    "md": ["[{text}]({url})", "> Said:\n>\n>     [{text}]({url})", "> - [{text}]({url})"],
}
# Links to these were listed differently after a fix, or led to another edition.
HARD = ("sp/800/171/final", "sp/800/38/b/", "sp/800/108/r1/", "fips/197/")


def destination(url, records):
    """Name the record that a reader who follows `url` arrives at."""
    address, _, fragment = url.partition("#")
    item = records[address.lower()]
    return (item["doi"] or item["uri"]).lower(), fragment


@pytest.mark.parametrize("seed", range(2))
def test_under_either_default_edition(site, run, seed):
    feed = corpus_folder() / "pubs-export.zip"
    with zipfile.ZipFile(feed) as archive:
        items = json.loads(archive.read(archive.namelist()[0]))
    chooser = random.Random(seed)
    chosen = [item for item in items if any(hard in item["uri"] for hard in HARD)]
    links = [(url, item) for item in chosen + chooser.sample(items, 120) for url in url_forms(item)]
    links = chooser.sample(links, len(links) * 2 // 3)
    records = {f"https://doi.org/{item['doi']}".lower(): item for item in items}
    records |= {url.partition("#")[0].lower(): item for item in items for url in url_forms(item)}
    bodies = {"rst": [], "md": []}
    for n, (url, item) in enumerate(links):
        pubid = parse(item["uri"]).without("update")
        text = chooser.choice(["it's here", str(pubid), pubid.render(publisher=False)])
        syntax = chooser.choice(["rst", "rst", "md"])
        bodies[syntax].append(chooser.choice(MARKUP[syntax]).format(text=text, url=url, n=n))
    site.file("index.rst", page("Index", toctree("a", "b") + "\n.. nist-bibliography::"))
    site.file("a.rst", page("A", "\n\n".join(bodies["rst"])))
    site.file("b.md", "# B\n\n" + "\n\n---\n\n".join(bodies["md"]))

    def shown(edition, folder):
        site.configure(["myst_parser"], nist_cite_links=True, nist_default_edition=edition)
        assert run("sync", site.source, "--source", feed).code == 0
        built = site.build(folder=folder)
        pages = [built.body(name) for name in ("a.html", "b.html")]
        targets = [destination(a["href"], records) for p in pages for a in p.select("a.external")]
        return list(map(words, pages)), targets, built.entries()

    before = shown("first", "before")
    run("scan", site.source, "--fix", "--source", feed)
    assert (site.source / "a.rst").read_text("utf-8").count(":nist:") > 30
    for edition in ("latest", "first"):
        for now, then in zip(shown(edition, edition), before, strict=True):
            assert [pair for pair in zip(now, then, strict=True) if pair[0] != pair[1]] == []
