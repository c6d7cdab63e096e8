"""Prints what a scan found and changed, in each output format."""

import sys
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from ..citing import FindingKind
from ..pubid import PubID
from ..records import is_among
from ..records.families import full_name_of
from ..records.files import from_here
from ..scan import FileReport, OutputFormat, ReportLine, Section, Verdict
from .console import annotation, count, print_json, tell
from .project_folder import project_command


class _SummaryRow(NamedTuple):
    """One publication in the table of `--format summary`."""

    pubid: PubID
    status: str
    successor: str = ""
    references: int = 1


class ScanOutput:
    """Prints the report of each file as it arrives, and the totals at the end.

    JSON and the summary are collected, and printed only by `finish`.
    """

    def __init__(self, output_format: OutputFormat | None, *, fix: bool, diff: bool) -> None:
        self._format = output_format
        self._as_json = output_format is OutputFormat.JSON
        self._write = fix and not diff
        self._diff = diff
        # A diff has standard output to itself, so that it can be applied.
        self._stream = sys.stderr if diff and not self._as_json else sys.stdout
        self._counts: Counter[str] = Counter()
        self._json: dict[str, list[object]] = {
            section: [] for section in (*Section, "skipped", "diffs")
        }
        self._advice: dict[str, None] = {}
        self._summary: dict[PubID, _SummaryRow] = {}

    def skip(self, path: Path, reason: str) -> None:
        """Report a file or a folder that could not be read."""
        self._counts["skipped"] += 1
        self._json["skipped"].append({"file": str(path), "message": reason})
        tell(f"{path}: skipped: {reason}")

    def add(self, report: FileReport) -> None:
        """Count one file's report, and print it or keep it for `finish`."""
        if self._diff and report.edits:
            self._add_diff(report)
        if self._write and (advice := _advice_after_fix(report)):
            self._advice[advice] = None
        self._counts["files"] += 1
        self._counts["references"] += sum(verdict.pubid is not None for verdict in report.verdicts)
        lines = list(report.lines(is_written=self._write))
        self._counts.update(line.section for line in lines if line.section is not Section.FINDINGS)
        # The total counts what is printed, and a line of text can hold several kinds of finding.
        printed = lines if self._as_json else _joined_by_line(lines)
        self._counts["findings"] += sum(line.section is Section.FINDINGS for line in printed)
        if self._as_json:
            for section, *values in lines:
                self._json[str(section)].append(
                    dict(zip(ReportLine._fields[1:], values, strict=True))
                )
        elif self._format is OutputFormat.SUMMARY:
            self._add_to_summary(report)
        else:
            as_line = _as_annotation if self._format is OutputFormat.GITHUB else _as_text
            self._stream.write("".join(map(as_line, printed)))

    def _add_diff(self, report: FileReport) -> None:
        diff = report.document.diff(report.edits)
        if self._as_json:
            self._json["diffs"].append(diff)
        elif report.document.encoding.startswith(("utf-16", "utf-32")):
            print(diff, end="")
        else:  # The diff must be in the file's own encoding, or it would not apply.
            sys.stdout.flush()
            sys.stdout.buffer.write(report.document.encode(diff))

    def _add_to_summary(self, report: FileReport) -> None:
        for verdict in report.verdicts:
            if verdict.pubid:
                row = _summary_row(verdict)
                earlier = self._summary.get(row.pubid, row._replace(references=0))
                # A mention of "SP 800-53" is current but a link to it is outdated. Keep the worse
                # row.
                worse = row if row.successor and not earlier.successor else earlier
                self._summary[row.pubid] = worse._replace(references=earlier.references + 1)

    def _print_summary(self) -> None:
        rows = [("Publication", "Status", "Successor", "Count")]
        for pubid, status, successor, references in sorted(self._summary.values()):
            rows.append((full_name_of(pubid), status, successor or "-", str(references)))
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for *texts, number in rows:
            cells = (text.ljust(width) for text, width in zip(texts, widths, strict=False))
            print(*cells, number.rjust(widths[-1]), sep="  ", file=self._stream)

    def finish(self, *, status_checked: bool, passed_by: int) -> bool:
        """Print the totals. Return True if the scan has passed."""
        counts = self._counts
        for advice in self._advice:
            tell(advice)
        if self._as_json:
            totals = {name: counts[name] for name in ("files", "references", "findings")}
            totals["passed_by"] = passed_by
            print_json({**self._json, "counts": totals, "status_checked": status_checked})
        else:
            if self._summary:
                self._print_summary()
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
            if passed_by:
                summary += f"; {count(passed_by, 'file')} of other types passed by (see --include)"
            print(summary, file=self._stream)
        return not (counts["findings"] or (self._diff and counts["fixed"]))


def _advice_after_fix(report: FileReport) -> str:
    """Return what the user should do next in the project of a rewritten file, or else ""."""
    project = report.project
    if project is None:
        return ""
    if any(rewrite.is_role for rewrite in report.rewrites.values()):
        confdir = project.conf.parent
        srcdir = project.source_folder_of(report.document.path) or confdir
        return f"run {project_command('sync', srcdir, confdir)} to record the new citations"
    if report.edits and not project.has_extension:
        conf = from_here(project.conf)
        return f"to get roles, first add 'sphinx_nistpubid' to extensions in {conf}"
    return ""


def _summary_row(verdict: Verdict) -> _SummaryRow:
    assert verdict.pubid is not None and verdict.search is not None
    pubid = verdict.pubid.as_issued().without("update")
    if not verdict.search.answer.found:
        is_unknown = any(finding.kind is FindingKind.UNKNOWN for finding in verdict.findings)
        return _SummaryRow(pubid, "unknown" if is_unknown else "unchecked")
    found = verdict.search.answer.found[0]
    is_named_by_record = verdict.lands_on or not is_among(found.pubid, [pubid])
    if is_named_by_record and found.pubid.series != "CSWP":
        pubid = found.pubid.without("update")
    if found.status:
        successors = found.status.successor_names() if found.status.successors else ""
        return _SummaryRow(pubid, found.status.kind, successors)
    return _SummaryRow(pubid, found.status_in_words if found.record.status else "no status")


def _joined_by_line(lines: list[ReportLine]) -> list[ReportLine]:
    """Join the report's lines that are about one publication on one line of the file."""
    groups: dict[tuple[int, str | None], list[ReportLine]] = defaultdict(list)
    for line in lines:
        groups[line.line, line.publication].append(line)
    return [_joined(group) for group in groups.values()]


def _joined(group: list[ReportLine]) -> ReportLine:
    """Make one line with each message of the group. It is a finding if any of them is."""
    has_finding = any(line.section is Section.FINDINGS for line in group)
    return group[0]._replace(
        section=Section.FINDINGS if has_finding else group[0].section,
        message="; ".join(dict.fromkeys(line.message for line in group)),
    )


def _in_words(line: ReportLine) -> str:
    return f"{line.publication}: {line.message}" if line.publication else line.message


def _as_text(line: ReportLine) -> str:
    return f"{line.file}:{line.line}: {_in_words(line)}\n"


def _as_annotation(line: ReportLine) -> str:
    level = "error" if line.section is Section.FINDINGS else "notice"
    return annotation(level, line.file, line.line, line.kind, _in_words(line)) + "\n"
