"""Scans files, and reports as plain values what each file has and what `--fix` would change."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..citing import DEFAULTS, FindingKind, Lookup, read_settings
from ..citing.findings import for_markdown
from ..pubid import ExtraSeries
from ..records.families import full_name_of
from ..records.link_destination import is_todays
from ..records.record import TextEnum
from ..records.sources import Sources
from .config import Config
from .document import Document, Edit, Syntax, Undecodable, read_document
from .fix.link_names import SharedNames
from .fix.proof import Rewrite
from .fix.rewrite import Rewriter
from .judge import Judge, Verdict
from .occurrences import Link, Mention, Occurrence, Span
from .project.conf_py import ConfValues
from .project.other_pages import OtherPages
from .project.sphinx_project import ProjectFinder, SphinxProject
from .read import Dialect, occurrences_in

_NO_REWRITE = Rewrite()
_IGNORE = re.compile(r"nistpubid: ?ignore\b", re.IGNORECASE)


class Section(TextEnum):
    """The part of a report that a line belongs to. The values are keys of the JSON output."""

    FINDINGS = "findings"
    FIXED = "fixed"  # The link was rewritten, or would be.
    LEFT = "left"  # The link was left alone, and the line says why.


class ReportLine(NamedTuple):
    """One thing that the scan says about one occurrence."""

    section: Section
    file: str
    line: int
    publication: str | None
    kind: str
    message: str
    url: str | None


class FileReport(NamedTuple):
    """The verdicts on one file, and the edits that are planned for it."""

    document: Document
    verdicts: list[Verdict]
    project: SphinxProject | None
    rewrites: dict[Link, Rewrite]  # This is empty unless the caller asked for rewrites.
    ignored_kinds: frozenset[str]

    @property
    def edits(self) -> list[Edit]:
        return [edit for rewrite in self.rewrites.values() for edit in rewrite.edits]

    def lines(self, *, is_written: bool) -> Iterator[ReportLine]:
        """Yield the lines to report. `is_written` says that the edits have been saved."""
        document, verdicts, _, rewrites, ignored_kinds = self
        file, line, position = str(document.path), 1, 0
        for verdict in verdicts:
            occurrence, pubid, note = verdict.occurrence, verdict.pubid, verdict.note
            link = occurrence if isinstance(occurrence, Link) else None
            rewrite = rewrites.get(link, _NO_REWRITE) if link else _NO_REWRITE
            messages: list[tuple[Section, str, str]] = [
                (Section.FINDINGS, finding.kind, finding.summary)
                for finding in verdict.findings
                if finding.kind not in ignored_kinds
                and not (finding.kind is FindingKind.LEGACY and rewrite.edits and is_written)
            ]
            if rewrite.edits:
                done = "rewritten" if is_written else "would be rewritten"
                new = "a :nist: role" if rewrite.is_role else verdict.better_url
                messages.append((Section.FIXED, "fixed", f"{done} to {new}"))
            elif note or rewrite.left_because:
                messages.append(
                    (Section.LEFT, "left", f"left alone: {note or rewrite.left_because}")
                )
            if messages:
                line += document.text.count("\n", position, occurrence.start)
                position = occurrence.start
                name = full_name_of(pubid) if pubid else None
                for section, kind, message in messages:
                    if document.syntax is Syntax.MARKDOWN and not (link and link.is_rst):
                        message = for_markdown(message)
                    yield ReportLine(
                        section, file, line, name, kind, message, link.url if link else None
                    )


def scan_files(
    paths: Sequence[Path],
    config: Config,
    open_sources: Callable[[tuple[str, ...], ExtraSeries], Sources],
    projects: ProjectFinder,
    on_skip: Callable[[Path, str], None],
    *,
    named: Container[Path],
    rewriting: bool,
) -> Iterator[FileReport]:
    """Read and judge each file, and yield its report. No file is written.

    `open_sources` gets the names of the sources, or no names for the default sources. `named` has
    the paths that the user gave on the command line. With `rewriting`, each report also has the
    edits of `--fix`.
    """
    shared_names = SharedNames(paths)

    @cache
    def judge_and_rewriter(
        project: SphinxProject | None, folder: Path | None
    ) -> tuple[Judge, Rewriter]:
        lookup = project.lookup if project else Lookup(read_settings({}), "en", None)
        names = config.source
        if project and not names:
            names = project.sources
        others = OtherPages(project, folder or project.conf.parent) if project else None
        allowed = config.allow + lookup.settings.allowed_editions
        judge = Judge(open_sources(names, lookup.settings.series), lookup, allowed, others or ())
        return judge, Rewriter(judge, project, others, shared_names, urls_only=config.urls_only)

    for path in paths:
        try:
            document = read_document(path, is_named=path in named)
        except Undecodable as error:
            on_skip(path, str(error))
            continue
        if document:
            project = projects.project_of(path)
            source_folder = project.source_folder_of(path) if project else None
            judge, rewriter = judge_and_rewriter(project, source_folder)
            is_myst = project and document.syntax is Syntax.MARKDOWN and project.may_read(path)
            dialects = project.dialects if project and is_myst else (Dialect(),)
            occurrences = occurrences_in(document.text, document.syntax, dialects[0])
            if project and _has_mentions_excluded(project, path):
                occurrences = [each for each in occurrences if not isinstance(each, Mention)]
            if project and path.name == "conf.py" and path.parent.resolve() == project.conf.parent:
                occurrences = _outside_our_settings(occurrences, document)
            verdicts = _with_kept_marked(judge.verdicts(occurrences), document, config)
            rewrites = rewriter.plan(document, verdicts, dialects) if rewriting else {}
            yield FileReport(document, verdicts, project, rewrites, config.ignore)


def _has_mentions_excluded(project: SphinxProject, path: Path) -> bool:
    """Tell whether `nist_mentions_exclude` matches the file."""
    settings = project.lookup.settings
    page = project.page_name(path) if settings.mentions_exclude else None
    return page is not None and settings.excludes_mentions(page)


def _outside_our_settings(occurrences: list[Occurrence], conf: Document) -> list[Occurrence]:
    """Drop the occurrences in conf.py that stand in one of this extension's settings.

    An edition in a setting such as `nist_controls` is no citation, so `check` accepts it.
    """
    lines = ConfValues(conf.encode(conf.original)).lines_that_set(DEFAULTS)
    line_ends = [end.start() for end in re.finditer("\n", conf.text)]
    return [each for each in occurrences if bisect_right(line_ends, each.start) + 1 not in lines]


def _with_kept_marked(verdicts: list[Verdict], document: Document, config: Config) -> list[Verdict]:
    """Mark the occurrences that the author keeps on purpose, and drop findings about them.

    The ignore comment drops every finding. `keep_current_links` drops only the advice to use
    another URL.
    """
    ignored = list(_ignored_lines(document.text)) if verdicts else []
    wanted = []
    for verdict in verdicts:
        occurrence = verdict.occurrence
        before_end = bisect_right(ignored, (occurrence.end, 0))
        if before_end and occurrence.start < ignored[before_end - 1][1]:
            verdict = verdict._replace(is_kept=True, note="", findings=())
        elif (
            config.keep_current_links and isinstance(occurrence, Link) and is_todays(occurrence.url)
        ):
            findings = tuple(
                each for each in verdict.findings if each.kind is not FindingKind.LEGACY
            )
            verdict = verdict._replace(is_kept=True, findings=findings)
        wanted.append(verdict)
    return wanted


def _ignored_lines(text: str) -> Iterator[Span]:
    """Yield each line that has the ignore comment, or that follows a line with only the comment."""
    if not _IGNORE.search(text):
        return
    follows_comment = False
    for line in re.finditer(r"\S.*", text):
        rest, comments = _IGNORE.subn("", line[0])
        if comments or follows_comment:
            yield line.span()
        follows_comment = bool(comments) and not re.search(r"[^\W_]", rest)
