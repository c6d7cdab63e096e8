"""Opening the DOCS argument of `sync`, `check` and `export`."""

from pathlib import Path

from ..ext.offline import Documentation, ProjectError, read_project
from ..ext.resolve import Finding
from .console import Failure, WrongCall, from_here, tell


def open_project(docs: Path) -> Documentation:
    # sphinx-quickstart puts conf.py in DOCS or in DOCS/source.
    for conf in (docs / "conf.py", docs / "source" / "conf.py", docs):
        if conf.name == "conf.py" and conf.is_file():
            try:
                return read_project(conf.parent.resolve())
            except ProjectError as error:
                raise Failure(str(error)) from None
    raise WrongCall(f"there is no conf.py in {docs}; give the folder of a Sphinx project")


def as_line(finding: Finding) -> str:
    place = finding.place
    where = f"{from_here(place.source)}:{place.line or ''}: " if place else ""
    return f"{where}{finding.message} [nist.{finding.kind}]"


def tell_unreadable(docs: Documentation) -> bool:
    """Name the citations that a command has to leave out. True if there are any."""
    unreadable = [finding for finding in docs.findings if finding.kind == "syntax"]
    for finding in unreadable:
        tell(as_line(finding))
    return bool(unreadable)


def tell_if_no_records(docs: Documentation, consequence: str) -> None:
    lookup = docs.project.lookup
    if lookup.lockfile is None and not lookup.records_error:
        tell(
            f"there is no {from_here(lookup.records_path)}, so {consequence}; run 'nistpubid sync'"
        )
