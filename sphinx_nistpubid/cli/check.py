"""`nistpubid check`"""

from argparse import Namespace
from pathlib import Path

from ..ext.offline import read_project
from ..ext.resolve import Finding
from .console import FAILURE, SUCCESS, annotation, count, from_here, print_json
from .documentation import as_line, call_of, reading, tell_if_no_records


def run(arguments: Namespace) -> int:
    with reading():
        docs = read_project(call_of(arguments), with_project=False)
    tell_if_no_records(docs, "only the syntax is checked")
    records_path = docs.records_path
    if arguments.format == "json":
        described = [
            {
                "file": from_here(place.source if place else records_path),
                "line": place.line if place else None,
                "kind": kind,
                "warning": f"nist.{kind}",
                "message": message,
            }
            for place, kind, message in docs.findings
        ]
        print_json({"findings": described})
    else:
        for finding in docs.findings:
            print(
                _as_annotation(finding, records_path)
                if arguments.format == "github"
                else as_line(finding)
            )
        print(count(len(docs.findings), "finding"))
    return FAILURE if docs.findings else SUCCESS


def _as_annotation(finding: Finding, records_path: Path) -> str:
    file, line = finding.place[:2] if finding.place else (str(records_path), None)
    message = finding.message
    module, in_docstring, name = file.partition(":docstring of ")
    if in_docstring:  # its lines are counted from the docstring's start
        file, line, message = module, None, f"line {line} of the docstring of {name}: {message}"
    return annotation("error", file, line, finding.kind, message)
