"""`nistpubid export` writes a project's references as BibTeX, CSL-JSON or RIS."""

from argparse import Namespace

from ..citing import FindingKind
from ..ext.dummy_build import build_project
from ..ext.resolve.project import Project
from ..ext.resolve.resolver import markup_in_reading_order
from ..records.export import FORMATS
from .console import FAILURE, SUCCESS, Failure
from .project_options import (
    build_arguments,
    project_errors_as_failures,
    tell_findings,
    tell_if_no_records,
)


def run(arguments: Namespace) -> int:
    call = build_arguments(arguments)
    with project_errors_as_failures():
        built = build_project(call)
    lookup = built.domain.lookup
    if lookup.records_error:
        raise Failure(lookup.records_error)
    tell_if_no_records(built, call, "titles and authors are missing")
    # The export has every citation, also those that only some builders show.
    project = Project(lookup, markup_in_reading_order(built.domain.env), lambda _: True)
    entries = dict.fromkeys(map(project.entry_for, project.publications.values()))
    references = [entry.reference for entry in entries]
    references.sort(key=lambda reference: reference.pubid)
    print(FORMATS[arguments.format](references), end="")
    tell_findings([built], FindingKind.INCOMPLETE)
    return FAILURE if tell_findings([built], FindingKind.SYNTAX) else SUCCESS
