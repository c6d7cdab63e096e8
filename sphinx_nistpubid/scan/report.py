"""Scans files, and reports as plain values what each file has and what `--fix` would change."""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..records import is_among
from ..records.link_destination import is_todays
from ..records.sources import Sources
from . import markdown, plain, python, rst
from .config import Config
from .document import Document, Edit, Undecodable, read_document
from .judge import OUTDATED, Judge, Verdict
from .occurrences import Link, Mention, Span, line_start
from .rewrite import Rewrite, Rewriter
from .sphinx_project import ProjectFinder, SphinxProject

_READERS = {
    "rst": rst.occurrences,
    "markdown": markdown.occurrences,
    "python": python.occurrences,
    "text": plain.occurrences,
}
_NO_REWRITE = Rewrite()
_IGNORE = re.compile(r"nistpubid: ?ignore\b", re.IGNORECASE)


class Remark(NamedTuple):
    section: str  # This is "findings", "fixed" or "left".
    file: str
    line: int
    publication: str | None
    kind: str
    message: str
    url: str | None


class FileReport(NamedTuple):
    document: Document
    verdicts: list[Verdict]
    project: SphinxProject | None
    rewrites: dict[Link, Rewrite]  # This is empty unless the caller asked for rewrites.
    ignored_kinds: frozenset[str]

    @property
    def edits(self) -> list[Edit]:
        return [edit for rewrite in self.rewrites.values() for edit in rewrite.edits]

    def remarks(self, *, is_written: bool) -> Iterator[Remark]:
        document, verdicts, _, rewrites, ignored_kinds = self
        file, line, position = str(document.path), 1, 0
        for verdict in verdicts:
            occurrence, pubid, note = verdict.occurrence, verdict.pubid, verdict.note
            link = occurrence if isinstance(occurrence, Link) else None
            rewrite = rewrites.get(link, _NO_REWRITE) if link else _NO_REWRITE
            said = [
                ("findings", *problem)
                for problem in verdict.problems
                if problem.kind not in ignored_kinds
                and not (problem.kind == "legacy" and rewrite.edits and is_written)
            ]
            if rewrite.edits:
                done = "rewritten" if is_written else "would be rewritten"
                new = "a :nist: role" if rewrite.is_role else verdict.better_url
                said.append(("fixed", "fixed", f"{done} to {new}"))
            elif note or rewrite.left_because:
                said.append(("left", "left", f"left alone: {note or rewrite.left_because}"))
            if said:
                line += document.text.count("\n", position, occurrence.start)
                position = occurrence.start
                name = str(pubid) if pubid else None
                for section, kind, message in said:
                    yield Remark(
                        section, file, line, name, kind, message, link.url if link else None
                    )


def scan_files(
    paths: Sequence[Path],
    config: Config,
    sources: Sources,
    projects: ProjectFinder,
    on_skip: Callable[[Path, str], None],
    *,
    named: Container[Path],
    rewriting: bool,
) -> Iterator[FileReport]:
    shared_names = rst.names_used_across_files(paths) if rewriting else set()
    judge = Judge(sources)
    rewriter = Rewriter(judge, shared_names, urls_only=config.urls_only)
    for path in paths:
        try:
            document = read_document(path, is_named=path in named)
        except Undecodable as error:
            on_skip(path, str(error))
            continue
        if document:
            project = projects.project_of(path)
            occurrences = sorted(_READERS[document.syntax](document.text), key=lambda s: s.start)
            if project and _has_mentions_excluded(project, path):
                occurrences = [each for each in occurrences if not isinstance(each, Mention)]
            verdicts = _as_wanted(judge.verdicts(occurrences, project), document, project, config)
            rewrites = rewriter.plan(document, verdicts, project) if rewriting else {}
            yield FileReport(document, verdicts, project, rewrites, config.ignore)


def _has_mentions_excluded(project: SphinxProject, path: Path) -> bool:
    settings = project.lookup.settings
    page = project.page_name(path) if settings.mentions_exclude else None
    return page is not None and settings.excludes_mentions(page)


def _as_wanted(
    verdicts: list[Verdict], document: Document, project: SphinxProject | None, config: Config
) -> list[Verdict]:
    """Silence what the author has allowed, keeps on purpose, or marked with the ignore comment."""
    allowed = config.allow + (project.lookup.settings.allowed_editions if project else ())
    ignored = list(_ignored_spans(document.text))
    if not (allowed or ignored or config.keep_current_links):
        return verdicts
    wanted = []
    for verdict in verdicts:
        occurrence, silenced = verdict.occurrence, set[str]()
        names = (
            [verdict.pubid, *(f.pubid for f in verdict.search.answer.found)]
            if verdict.search
            else []
        )
        if any(name and is_among(name, allowed) for name in names):
            silenced.update(OUTDATED)
        if any(start < occurrence.end and occurrence.start < end for start, end in ignored):
            verdict = verdict._replace(is_kept=True, note="", problems=())
        elif (
            config.keep_current_links and isinstance(occurrence, Link) and is_todays(occurrence.url)
        ):
            verdict = verdict._replace(is_kept=True)
            silenced.add("legacy")
        problems = tuple(problem for problem in verdict.problems if problem.kind not in silenced)
        wanted.append(verdict._replace(problems=problems))
    return wanted


def _ignored_spans(text: str) -> Iterator[Span]:
    """Yield each line that has the ignore comment.

    A comment alone also covers the next line of text.
    """
    for comment in _IGNORE.finditer(text):
        start = line_start(text, comment.start())
        lines = re.compile(r"(.*)\s*.*").match(text, start)
        assert lines is not None
        is_alone = not re.search(r"[^\W_]", _IGNORE.sub("", lines[1]))
        yield start, lines.end(0 if is_alone else 1)
