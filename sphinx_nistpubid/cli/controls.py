"""Controls in `show` and `search`."""

from collections.abc import Sequence

from ..pubid import PubIDError
from ..pubid.catalogs import CATALOGS
from ..pubid.controls import NOT_A_LABEL, read_control
from ..records import WITHDRAWN, name_of
from ..records.control import UNKNOWN, no_such_control
from ..records.sources import Sources, search_one_by_one
from .browsing import browse
from .console import FAILURE, SUCCESS, Failure, print_fields


def show_control(text: str, source_names: Sequence[str] | None) -> int | None:
    """The exit code; None if `text` is not meant as a control."""
    try:
        control, publication = read_control(text)
    except PubIDError as error:
        if error.problem == NOT_A_LABEL:
            return None
        raise
    if control.catalog not in CATALOGS:
        raise Failure(
            f"there is no catalogue of the controls in {name_of(publication)};"
            f" name one of {', '.join(CATALOGS)}"
        )
    with browse(source_names) as sources:
        file = sources.catalog(CATALOGS[control.catalog])
    if file is None:
        if sources.complete:
            raise Failure(f"no source has the catalogue {control.catalog}; give --source oscal")
        return FAILURE
    record = file.release.record_of(control)
    if (offers := record.offers_for(control)) or record.status == UNKNOWN:
        raise Failure(no_such_control(control, offers))
    print(f"NIST {control.catalog} {control}")
    link = control.url({}) or publication.url
    print_fields(
        {"Title": record.title, "Status": record.summary(), "Link": link, "Release": file.version}
    )
    if statement := next(row.statement for row in file.rows if row.label == control.label):
        print("Statement", *statement.splitlines(), sep="\n  ")
    return SUCCESS if sources.complete else FAILURE


def matching_controls(words: list[str], sources: Sources, limit: int) -> list[str]:
    """A line for each, the best first."""
    files = filter(None, map(sources.catalog, CATALOGS.values()))
    items = (
        (
            [row.label, row.record.title, row.statement],
            (f"{file.catalog.name} {row.label}", row.record),
        )
        for file in files
        for row in file.rows
    )
    found = search_one_by_one(items, words, limit)
    width = max((len(name) for name, _ in found), default=0)
    return [
        f"{name:{width}}  {record.title}"
        + (f" [{record.summary()}]" if record.status == WITHDRAWN else "")
        for name, record in found
    ]
