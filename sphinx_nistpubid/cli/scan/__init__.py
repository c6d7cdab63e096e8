"""`nistpubid scan`: walk the files, see what they cite, judge it, and rewrite what is safe."""

from __future__ import annotations

from argparse import Namespace
from functools import cache

from ..browsing import browse
from ..console import FAILURE, SUCCESS, WrongCall, tell
from . import markdown, plain, rst
from .document import Document, Undecodable, read_document
from .judge import Judge
from .output import Output
from .rewrite import plan_rewrites
from .sightings import Sighting
from .sphinx_project import project_of
from .walk import walk

_READERS = {"rst": rst.sightings, "markdown": markdown.sightings, "text": plain.sightings}


def run(arguments: Namespace) -> int:
    for path in arguments.paths:
        if not path.exists():
            raise WrongCall(f"there is no file or folder {path}")
    output = Output(arguments.format, fix=arguments.fix, diff=arguments.diff)
    rewriting = arguments.fix or arguments.diff
    paths = list(walk(arguments.paths, output.skip))
    shared_names = rst.names_used_across_files(paths) if rewriting else set()
    project_in = cache(project_of)
    with browse(arguments.source) as sources:
        judge = Judge(sources)
        for path in paths:
            try:
                document = read_document(path)
            except Undecodable as error:
                output.skip(path, str(error))
                continue
            if document is None:
                continue
            project = project_in(path.parent)
            verdicts = judge.verdicts(_sightings(document), project)
            plan = plan_rewrites(document, verdicts, project, shared_names) if rewriting else None
            output.add(document, verdicts, plan)
    if not sources.complete:
        tell("not every source could be had, so the status of some publications was not checked")
    return SUCCESS if output.finish(status_checked=sources.complete) else FAILURE


def _sightings(document: Document) -> list[Sighting]:
    return sorted(_READERS[document.syntax](document.text), key=lambda sighting: sighting.start)
