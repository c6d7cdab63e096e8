"""`nistpubid check` reports what a build would warn about, and writes nothing."""

import json
from argparse import Namespace

from ..citing.upgrades import EarlierSync
from ..ext.dummy_build import BuiltProject, build_project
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
    if note := EarlierSync(lookup.records_file).note(lookup.records_path.name):
        tell(note.replace(_ADVISED_SYNC, own_sync))
    finder = LocationFinder(built.domain, call.confdir / "conf.py")
    described = []
    for found in built.findings:
        finding = found._replace(message=found.message.replace(_ADVISED_SYNC, own_sync))
        if arguments.format == "text":
            print(as_line(finding))
            continue
        file, line = finder.find(finding)
        if arguments.format == "github":
            print(annotation("error", file, line, finding.kind, finding.message))
        described.append(
            {
                "file": from_here(file),
                "line": line,
                "kind": finding.kind,
                "warning": f"nist.{finding.kind}",
                "message": finding.message,
            }
        )
    if arguments.format == "json":
        print_json({"findings": described})
    else:
        print(count(len(built.findings), "finding"))
    if arguments.format == "text" and any(finding.to_allow for finding in built.findings):
        print(f"nist_allow_outdated = {json.dumps(_allow_list(built), ensure_ascii=False)}")
    return FAILURE if built.findings else SUCCESS


def _allow_list(built: BuiltProject) -> list[str]:
    """Return the project's present list, followed by what would accept today's findings."""
    present = map(str, built.domain.env.config.nist_allow_outdated)
    added = sorted(finding.to_allow for finding in built.findings if finding.to_allow)
    return list(dict.fromkeys([*present, *added]))
