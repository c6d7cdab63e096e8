"""`nistpubid export` writes a project's references as BibTeX, CSL-JSON or RIS."""

from argparse import Namespace

from ..citing import FindingKind
from ..citing.cited_works import in_order
from ..ext.dummy_build import build_project
from ..ext.resolve.project import every_citation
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
    editions = every_citation(built.domain, lookup).editions.values()
    references = [edition.reference for edition in in_order(editions)]
    print(FORMATS[arguments.format](references), end="")
    tell_findings([built], FindingKind.INCOMPLETE)
    return FAILURE if tell_findings([built], FindingKind.SYNTAX) else SUCCESS
