"""Looks up controls for the commands `show` and `search`."""

from collections.abc import Sequence

from ..pubid import PubIDError
from ..pubid.controls.catalogs import CATALOGS
from ..pubid.controls.control import catalog_of
from ..pubid.controls.labels import NOT_A_LABEL, read_control
from ..records import Request, name_of
from ..records.controls.record import ControlStatus, no_such_control
from ..records.sources import Sources, search_one_by_one
from .browsing import browse
from .console import FAILURE, SUCCESS, Failure, print_fields


def show_control(text: str, source_names: Sequence[str] | None) -> int | None:
    """Print a control and return the exit code. Return None if `text` is not meant as a control."""
    try:
        controls, publication, *_ = read_control(text)
    except PubIDError as error:
        if error.problem == NOT_A_LABEL:
            return None
        raise
    control, catalog = controls[0], catalog_of(publication)
    if catalog and control.steps[0] in catalog.families_elsewhere:
        raise Failure(
            f"{control} is in Appendix J of {catalog.name}, which NIST's file of controls leaves"
            f" out; read it at {publication.url}"
        )
    if not catalog or control.catalog != catalog.name:
        names = ", ".join(CATALOGS)
        raise Failure(f"we have no list of such labels in {name_of(publication)}, only in {names}")
    with browse(source_names) as sources:
        file = sources.catalog(catalog)
        can_ask = file and sources.know_publications
        found = sources.look_up(Request(publication)).answer.found if can_ask else ()
    if file is None:
        if sources.complete:
            raise Failure(f"no source has the catalogue {control.catalog}; give --source oscal")
        return FAILURE
    record = file.record_of(control)
    if (suggestions := record.suggestions_for(control)) or record.status is ControlStatus.UNKNOWN:
        raise Failure(no_such_control(control, suggestions))
    print(f"NIST {control.catalog} {control}")
    link = control.url({}) or publication.url
    status = record.summary()
    if found and found[0].status:
        state = f"{status}; " if record.status is ControlStatus.WITHDRAWN else ""
        status = f"{state}{catalog.name} is {found[0].status.summary()}"
    print_fields({"Title": record.title, "Status": status, "Link": link, "Release": file.version})
    if record.statement:
        print("Statement", *record.statement, sep="\n  ")
    return SUCCESS if sources.complete else FAILURE


def matching_controls(words: list[str], sources: Sources, limit: int) -> list[str]:
    """Return a line of text for each control that has all of `words`, with the best match first."""
    with_text = (each for each in CATALOGS.values() if each.oscal_path or each.csv_path)
    files = filter(None, (sources.catalog(each) for each in with_text))
    items = (
        (
            [label, record.title, " ".join(record.statement or ())],
            (f"{file.catalog.name} {label}", record),
        )
        for file in files
        if file.has_text
        for label, record in file.controls.items()
    )
    found = search_one_by_one(items, words, limit)
    width = max((len(name) for name, _ in found), default=0)
    lines = []
    for name, record in found:
        status = f" [{record.summary()}]" if record.status is ControlStatus.WITHDRAWN else ""
        lines.append(f"{name:{width}}  {record.title}{status}")
    return lines
