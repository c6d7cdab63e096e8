"""`nistpubid check`"""

from __future__ import annotations

from argparse import Namespace

from .console import FAILURE, SUCCESS, count, from_here, print_json
from .projects import as_line, open_project, tell_if_no_records


def run(arguments: Namespace) -> int:
    reading = open_project(arguments.docs)
    tell_if_no_records(reading, "only the syntax is checked")
    if arguments.format == "json":
        records_path = reading.project.lookup.records_path
        described = [
            {
                "file": from_here(place.source if place else records_path),
                "line": place.line if place else None,
                "kind": kind,
                "warning": f"nist.{kind}",
                "message": message,
            }
            for place, kind, message in reading.findings
        ]
        print_json({"findings": described})
    else:
        for finding in reading.findings:
            print(as_line(finding))
        print(count(len(reading.findings), "finding"))
    return FAILURE if reading.findings else SUCCESS
