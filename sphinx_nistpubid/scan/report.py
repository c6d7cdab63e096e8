"""Scanning files: what is found in each, and what `--fix` makes of it, as plain values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..records.sources import Sources
from . import markdown, plain, rst
from .document import Document, Edit, Undecodable, read_document
from .judge import Judge, Verdict
from .rewrite import Rewrite, plan_rewrites
from .sightings import Link
from .sphinx_project import SphinxProject, project_of
from .walk import walk

_READERS = {"rst": rst.sightings, "markdown": markdown.sightings, "text": plain.sightings}


class Remark(NamedTuple):
    section: str  # findings, fixed or left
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
    rewrites: dict[Link, Rewrite]  # empty unless they were asked for

    @property
    def edits(self) -> list[Edit]:
        return [edit for rewrite in self.rewrites.values() for edit in rewrite.edits]

    def remarks(self, *, is_written: bool) -> Iterator[Remark]:
        document, verdicts, _, rewrites = self
        file, line, position = str(document.path), 1, 0
        for sighting, pubid, problems, _, better_url, note in verdicts:
            link = sighting if isinstance(sighting, Link) else None
            rewrite = rewrites.get(link, Rewrite()) if link else Rewrite()
            said = [
                ("findings", *problem)
                for problem in problems
                if not (problem.kind == "legacy" and rewrite.edits and is_written)
            ]
            if rewrite.edits:
                done = "rewritten" if is_written else "would be rewritten"
                new = "a :nist: role" if rewrite.is_role else better_url
                said.append(("fixed", "fixed", f"{done} to {new}"))
            elif note or rewrite.left_because:
                said.append(("left", "left", f"left alone: {note or rewrite.left_because}"))
            if said:
                line += document.text.count("\n", position, sighting.start)
                position = sighting.start
                name = str(pubid) if pubid else None
                for section, kind, message in said:
                    yield Remark(
                        section, file, line, name, kind, message, link.url if link else None
                    )


def scan_files(
    tops: Iterable[Path], sources: Sources, on_skip: Callable[[Path, str], None], *, rewriting: bool
) -> Iterator[FileReport]:
    paths = list(walk(tops, on_skip))
    shared_names = rst.names_used_across_files(paths) if rewriting else set()
    project_in, judge = cache(project_of), Judge(sources)
    for path in paths:
        try:
            document = read_document(path)
        except Undecodable as error:
            on_skip(path, str(error))
            continue
        if document:
            project = project_in(path.parent)
            sightings = sorted(_READERS[document.syntax](document.text), key=lambda s: s.start)
            verdicts = judge.verdicts(sightings, project)
            rewrites = plan_rewrites(document, verdicts, project, shared_names) if rewriting else {}
            yield FileReport(document, verdicts, project, rewrites)
