"""Counts the right and wrong links of the labelled mentions.

    python -m benchmarks.mention_accuracy CHECKOUTS --source FEED --source CATALOGUE

CHECKOUTS has a folder OWNER/NAME for each labelled repository, at its labelled commit. The links
are counted with `nist_mentions_guess` on and off, and after the README's whole recipe. For that,
each repository is one project, and the setting that its first sync prints is pasted unread.

`mention-labels-new.tsv` is only for measuring, so never choose a rule by it. We chose the rules by
`mention-labels.tsv`, which `--in-sample` reads instead.
"""

from __future__ import annotations

import argparse
import csv
import io
import re
import shutil
import sys
import tempfile
from collections import Counter
from contextlib import redirect_stdout
from pathlib import Path
from typing import NamedTuple

from sphinx_nistpubid.citing import CitationKind, CitedWorks
from sphinx_nistpubid.cli import main as nistpubid
from sphinx_nistpubid.ext.dummy_build import BuildArguments, build_project
from sphinx_nistpubid.ext.markup import RoleMarkup

_CONF = "extensions = ['myst_parser', 'sphinx_nistpubid']\nnist_cite_mentions = True\n"
_CONF += "source_suffix = {'.rst': 'restructuredtext', '.md': 'markdown', '.tmpl': 'markdown'}\n"
_RECIPE = "nist_cite_links = True\nnist_mentions_guess = False\n"
_OFFERED = re.compile(r"^nist_mentions_editions = \[$.*?^\]$", re.MULTILINE | re.DOTALL)
_VERDICTS = ("right", "wrong", "old file", "dubious", "unlabelled")


class MentionKey(NamedTuple):
    """Identifies one mention by where it stands and by its words."""

    page: str
    line: int
    words: str
    repeat: int  # This many mentions with the same words come before it on its line.


def read_labels(name: str) -> dict[MentionKey, dict[str, str]]:
    """Map each mention to the links that a model has judged for it, and each link to a verdict."""
    labels: dict[MentionKey, dict[str, str]] = {}
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            page = f"{row['repository']}/{row['file']}"
            key = MentionKey(page, int(row["line"]), row["words"], int(row["repeat"]))
            labels.setdefault(key, {})[row["link"].lower()] = row["label"]
    return labels


def sync(folder: Path, sources: list[str], settings: str) -> str:
    """Sync the project with these lines in its conf.py, and return what the sync prints."""
    (folder / "conf.py").write_text(_CONF + settings, "utf-8")
    with redirect_stdout(io.StringIO()) as printed:
        if nistpubid(["sync", str(folder), "-d", str(folder.with_name("doctrees")), *sources]):
            sys.exit("the sync has failed")
    return printed.getvalue()


def links_of(folder: Path) -> dict[MentionKey, str]:
    """Read the synced project, and return the link of each mention."""
    doctrees = folder.with_name("doctrees")
    domain = build_project(BuildArguments(folder, folder, {}, [], 1, doctrees)).domain
    works = CitedWorks(domain.lookup)
    links: dict[MentionKey, str] = {}
    seen: Counter[MentionKey] = Counter()
    for page in domain.pages.values():
        for markup, (source, line) in zip(page.markup, page.locations, strict=True):
            if not (isinstance(markup, RoleMarkup) and markup.kind is CitationKind.MENTION):
                continue
            name = Path(source).relative_to(folder).as_posix()
            first = MentionKey(name, line or 0, " ".join(markup.typed.split()), 0)
            cited = works.cited_by(markup.target, CitationKind.MENTION).items()
            url = next((publication.link(pubid) for publication, pubid in cited), None) or ""
            links[first._replace(repeat=seen[first])] = url.removeprefix("https://doi.org/10.6028/")
            seen[first] += 1
    return links


def copy_pages(pages: set[str], checkouts: Path, folder: Path) -> None:
    """Copy the labelled pages from the checkouts into one Sphinx project."""
    if missing := sorted(page for page in pages if not (checkouts / page).is_file()):
        sys.exit(f"{checkouts} lacks {len(missing)} labelled pages, such as {missing[0]}")
    for page in pages:
        (folder / page).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(checkouts / page, folder / page)
    (folder / "index.md").write_text("# Labelled pages\n")


def links_after_recipe(
    repository: str, labelled: set[str], checkouts: Path, sources: list[str]
) -> dict[MentionKey, str]:
    """Follow the recipe on the repository's pages that name NIST or FIPS, and return the links."""
    files = (path for path in (checkouts / repository).rglob("*") if path.suffix in (".md", ".rst"))
    naming = (
        path for path in files if path.is_file() and re.search(rb"NIST|FIPS", path.read_bytes())
    )
    pages = {path.relative_to(checkouts).as_posix() for path in naming}
    pages |= {page for page in labelled if page.startswith(f"{repository}/")}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "pages").resolve()
        copy_pages(pages, checkouts, folder)
        if offered := _OFFERED.search(sync(folder, sources, _RECIPE)):
            sync(folder, sources, f"{_RECIPE}{offered[0]}\n")
        return links_of(folder)


def report(labels: dict[MentionKey, dict[str, str]], links: dict[MentionKey, str]) -> None:
    """Print how many links have each verdict, and list the wrong and the unlabelled links."""
    verdicts = {
        key: judged.get(links[key].lower(), "unlabelled")
        for key, judged in labels.items()
        if links.get(key)
    }
    counts = Counter(verdicts.values())
    print(f"  {len(verdicts)} links:", ", ".join(f"{counts[each]} {each}" for each in _VERDICTS))
    for key, verdict in verdicts.items():
        if verdict in ("wrong", "unlabelled"):
            print(f"    {verdict}: {key.page}:{key.line}: {key.words} -> {links[key]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("checkouts", type=Path)
    parser.add_argument("--source", action="append", required=True)
    parser.add_argument("--in-sample", action="store_true")
    arguments = parser.parse_args()
    sources = [word for source in arguments.source for word in ("--source", source)]
    labels = read_labels("mention-labels.tsv" if arguments.in_sample else "mention-labels-new.tsv")
    pages = {key.page for key in labels}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "pages").resolve()
        copy_pages(pages, arguments.checkouts, folder)
        for guesses in (True, False):
            print(f"nist_mentions_guess = {guesses}, on {len(labels)} labelled mentions")
            sync(folder, sources, f"nist_mentions_guess = {guesses}\n")
            report(labels, links_of(folder))
    print(f"The whole recipe, on {len(labels)} labelled mentions")
    links: dict[MentionKey, str] = {}
    for repository in sorted({"/".join(page.split("/")[:2]) for page in pages}):
        links |= links_after_recipe(repository, pages, arguments.checkouts, sources)
    report(labels, links)


if __name__ == "__main__":
    main()
