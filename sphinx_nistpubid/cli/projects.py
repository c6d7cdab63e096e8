"""Opening the DOCS argument of `sync`, `check` and `export`."""

from __future__ import annotations

from pathlib import Path

from ..ext.findings import Finding
from ..ext.reading import ProjectError, Reading, read_project
from .console import Failure, WrongCall, from_here, tell


def open_project(docs: Path) -> Reading:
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


def tell_unreadable(reading: Reading) -> bool:
    """Name the citations that a command has to leave out. True if there are any."""
    unreadable = [finding for finding in reading.findings if finding.kind == "syntax"]
    for finding in unreadable:
        tell(as_line(finding))
    return bool(unreadable)


def tell_if_no_records(reading: Reading, consequence: str) -> None:
    lookup = reading.project.lookup
    if lookup.records is None and not lookup.records_error:
        tell(
            f"there is no {from_here(lookup.records_path)}, so {consequence}; run 'nistpubid sync'"
        )
