"""Carrying out a scan's rewrites, and saying what it found and did."""

from __future__ import annotations

import difflib
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ...records.files import write_atomically
from ..console import count, from_here, print_json, tell
from .document import Document
from .judge import Verdict
from .rewrite import Plan, Rewrite
from .sightings import Link


class _Line(NamedTuple):
    section: str  # findings, fixed or left
    file: str
    line: int
    publication: str | None
    kind: str
    message: str
    url: str | None


class Output:
    def __init__(self, output_format: str, *, fix: bool, diff: bool) -> None:
        self._as_json = output_format == "json"
        self._write = fix and not diff
        self._diff = diff
        # A diff has standard output to itself, so that it can be applied.
        self._stream = sys.stderr if diff and not self._as_json else sys.stdout
        self._counts: Counter[str] = Counter()
        self._json: dict[str, list[object]] = {
            section: [] for section in ("findings", "fixed", "left", "skipped", "diffs")
        }
        self._advice: dict[str, None] = {}

    def skip(self, path: Path, reason: str) -> None:
        self._counts["skipped"] += 1
        self._json["skipped"].append({"file": str(path), "message": reason})
        tell(f"{path}: skipped: {reason}")

    def add(self, document: Document, verdicts: list[Verdict], plan: Plan | None) -> None:
        rewrites = self._carry_out(document, plan) if plan else {}
        self._counts["files"] += 1
        self._counts["references"] += sum(verdict.pubid is not None for verdict in verdicts)
        lines = list(self._lines(document, verdicts, rewrites))
        self._counts.update(line.section for line in lines)
        if self._as_json:
            for section, *values in lines:
                self._json[str(section)].append(dict(zip(_Line._fields[1:], values, strict=True)))
        else:
            self._stream.write("".join(map(_as_text, lines)))

    def finish(self, *, status_checked: bool) -> bool:
        """Returns whether all is well."""
        counts = self._counts
        for advice in self._advice:
            tell(advice)
        if self._as_json:
            totals = {name: counts[name] for name in ("files", "references", "findings")}
            print_json({**self._json, "counts": totals, "status_checked": status_checked})
        else:
            summary = (
                f"{count(counts['findings'], 'finding')}"
                f" in {count(counts['references'], 'NIST reference')},"
                f" {count(counts['files'], 'file')}"
            )
            if self._write or self._diff:
                state = "rewritten" if self._write else "to rewrite"
                summary += f"; {count(counts['fixed'], 'link')} {state}, {counts['left']} left"
            if counts["skipped"]:
                summary += f"; {count(counts['skipped'], 'file')} skipped"
            print(summary, file=self._stream)
        return not (counts["findings"] or counts["unwritten"] or (self._diff and counts["fixed"]))

    def _carry_out(self, document: Document, plan: Plan) -> dict[Link, Rewrite]:
        edits = [edit for rewrite in plan.rewrites.values() for edit in rewrite.edits]
        if not edits:
            return plan.rewrites
        text = document.edited(edits)
        if self._diff and self._as_json:
            self._json["diffs"].append(_unified_diff(document, text))
        elif self._diff:
            print(_unified_diff(document, text), end="")
        else:
            try:
                write_atomically(document.path, document.encode(text))
            except OSError as error:
                self._counts["unwritten"] += 1
                tell(f"cannot write {document.path}: {error.strerror}")
                return {}
        if self._write and any(rewrite.is_role for rewrite in plan.rewrites.values()):
            if plan.project and not plan.project.has_extension:
                conf = from_here(plan.project.conf)
                self._advice[f"add 'sphinx_nistpubid' to extensions in {conf}"] = None
            self._advice["run 'nistpubid sync' to record the new citations"] = None
        return plan.rewrites

    def _lines(
        self, document: Document, verdicts: list[Verdict], rewrites: dict[Link, Rewrite]
    ) -> Iterator[_Line]:
        file, line, position = str(document.path), 1, 0
        for sighting, pubid, problems, _, better_url, note in verdicts:
            link = sighting if isinstance(sighting, Link) else None
            rewrite = rewrites.get(link, Rewrite()) if link else Rewrite()
            said = [
                ("findings", *problem)
                for problem in problems
                if not (problem.kind == "legacy" and rewrite.edits and self._write)
            ]
            if rewrite.edits:
                done = "rewritten" if self._write else "would be rewritten"
                new = "a :nist: role" if rewrite.is_role else better_url
                said.append(("fixed", "fixed", f"{done} to {new}"))
            elif note or rewrite.left_because:
                said.append(("left", "left", f"left alone: {note or rewrite.left_because}"))
            if said:
                line += document.text.count("\n", position, sighting.start)
                position = sighting.start
                name = str(pubid) if pubid else None
                for section, kind, message in said:
                    yield _Line(
                        section, file, line, name, kind, message, link.url if link else None
                    )


def _as_text(line: _Line) -> str:
    publication = f"{line.publication}: " if line.publication else ""
    return f"{line.file}:{line.line}: {publication}{line.message}\n"


def _unified_diff(document: Document, text: str) -> str:
    # Not splitlines, which also breaks at form feeds and the like.
    before, after = (
        re.findall(r"[^\n]*\n|[^\n]+", document.bom + t) for t in (document.original, text)
    )
    name = document.path.as_posix()
    lines = difflib.unified_diff(before, after, name, name)
    unended = "\n\\ No newline at end of file\n"
    return "".join(line if line.endswith("\n") else line + unended for line in lines)
