"""`nistpubid check` reports what a build would warn about, and writes nothing."""

import json
from argparse import Namespace

from ..ext.dummy_build import BuiltProject, build_project
from ..ext.resolve.checks import upgrade_note
from ..records.files import from_here
from .console import FAILURE, SUCCESS, annotation, as_command, count, print_json, tell
from .project_folder import project_command
from .project_options import (
    as_line,
    build_arguments,
    project_errors_as_failures,
    tell_if_no_records,
)
from .real_locations import LocationFinder

_ADVISED_SYNC = as_command("sync")


def run(arguments: Namespace) -> int:
    call = build_arguments(arguments)
    with project_errors_as_failures():
        built = build_project(call)
    tell_if_no_records(built, call, "only the syntax is checked")
    lookup = built.domain.lookup
    # This adds the project's folder to the advice, if `sync` would not find the project alone.
    own_sync = project_command("sync", call.srcdir, call.confdir)
    if note := upgrade_note(lookup):
        tell(note.replace(_ADVISED_SYNC, own_sync))
    finder = LocationFinder(built.domain, call.confdir / "conf.py")
    described: dict[str, list[dict[str, object]]] = {"findings": []}
    for found in built.findings:
        finding = found._replace(message=found.message.replace(_ADVISED_SYNC, own_sync))
        if arguments.format == "text":
            print(as_line(finding))
            continue
        file, line = finder.find(finding)
        if arguments.format == "github":
            level = "notice" if finding.is_note else "error"
            print(annotation(level, file, line, finding.kind, finding.message))
        described.setdefault("notes" if finding.is_note else "findings", []).append(
            {
                "file": from_here(file),
                "line": line,
                "kind": finding.kind,
                "warning": f"nist.{finding.kind}",
                "message": finding.message,
            }
        )
    notes = sum(finding.is_note for finding in built.findings)
    failures = len(built.findings) - notes
    if arguments.format == "json":
        print_json(described)
    else:
        print(count(failures, "finding") + (f", {count(notes, 'note')}" if notes else ""))
    if arguments.format == "text" and any(finding.to_allow for finding in built.findings):
        print(f"nist_allow_outdated = {json.dumps(_allow_list(built), ensure_ascii=False)}")
    return FAILURE if failures else SUCCESS


def _allow_list(built: BuiltProject) -> list[str]:
    """Return the project's present list, followed by what would accept today's findings."""
    present = map(str, built.domain.env.config.nist_allow_outdated)
    added = sorted(finding.to_allow for finding in built.findings if finding.to_allow)
    return list(dict.fromkeys([*present, *added]))
