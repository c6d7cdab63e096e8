"""`nistpubid check`"""

from argparse import Namespace

from .console import FAILURE, SUCCESS, count, from_here, print_json
from .documentation import as_line, open_project, tell_if_no_records


def run(arguments: Namespace) -> int:
    docs = open_project(arguments.docs)
    tell_if_no_records(docs, "only the syntax is checked")
    if arguments.format == "json":
        records_path = docs.project.lookup.records_path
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
            print(as_line(finding))
        print(count(len(docs.findings), "finding"))
    return FAILURE if docs.findings else SUCCESS
