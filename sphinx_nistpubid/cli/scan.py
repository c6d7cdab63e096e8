"""`nistpubid scan`"""

import sys
from argparse import Namespace
from collections import Counter
from pathlib import Path

from ..scan import FileReport, Remark, scan_files
from .browsing import browse
from .console import FAILURE, SUCCESS, WrongCall, count, from_here, print_json, tell


def run(arguments: Namespace) -> int:
    for path in arguments.paths:
        if not path.exists():
            raise WrongCall(f"there is no file or folder {path}")
    output = Output(arguments.format, fix=arguments.fix, diff=arguments.diff)
    rewriting, all_saved = arguments.fix or arguments.diff, True
    with browse(arguments.source) as sources:
        for report in scan_files(arguments.paths, sources, output.skip, rewriting=rewriting):
            try:
                if report.edits and not arguments.diff:
                    report.document.save(report.edits)
            except OSError as error:
                tell(f"cannot write {report.document.path}: {error.strerror}")
                report, all_saved = report._replace(rewrites={}), False
            output.add(report)
    if not sources.complete:
        tell("not every source could be had, so the status of some publications was not checked")
    return SUCCESS if output.finish(status_checked=sources.complete) and all_saved else FAILURE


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

    def add(self, report: FileReport) -> None:
        if self._diff and report.edits:
            diff = report.document.diff(report.edits)
            if self._as_json:
                self._json["diffs"].append(diff)
            else:
                print(diff, end="")
        if self._write and any(rewrite.is_role for rewrite in report.rewrites.values()):
            if report.project and not report.project.has_extension:
                conf = from_here(report.project.conf)
                self._advice[f"add 'sphinx_nistpubid' to extensions in {conf}"] = None
            self._advice["run 'nistpubid sync' to record the new citations"] = None
        self._counts["files"] += 1
        self._counts["references"] += sum(verdict.pubid is not None for verdict in report.verdicts)
        lines = list(report.remarks(is_written=self._write))
        self._counts.update(line.section for line in lines)
        if self._as_json:
            for section, *values in lines:
                self._json[str(section)].append(dict(zip(Remark._fields[1:], values, strict=True)))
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
        return not (counts["findings"] or (self._diff and counts["fixed"]))


def _as_text(line: Remark) -> str:
    publication = f"{line.publication}: " if line.publication else ""
    return f"{line.file}:{line.line}: {publication}{line.message}\n"
