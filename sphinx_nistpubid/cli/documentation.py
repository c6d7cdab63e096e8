"""Opening the DOCS argument of `sync`, `check` and `export`."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from ..ext.offline import Call, Documentation, ProjectError
from ..ext.resolve import Finding
from .console import Failure, WrongCall, from_here, tell


@contextmanager
def reading() -> Iterator[None]:
    try:
        yield
    except ProjectError as error:
        raise Failure(str(error)) from None


def call_of(arguments: Namespace) -> Call:
    docs, given = arguments.docs, arguments.confdir
    # sphinx-quickstart puts conf.py in DOCS or in DOCS/source.
    places = (
        (given / "conf.py", given)
        if given
        else (docs / "conf.py", docs / "source" / "conf.py", docs)
    )
    conf = next((path for path in places if path.name == "conf.py" and path.is_file()), None)
    if conf is None:
        fix = (
            "" if given else "; give the folder of a Sphinx project, or that of its conf.py with -c"
        )
        raise WrongCall(f"there is no conf.py in {given or docs}{fix}")
    if given and not docs.is_dir():
        raise WrongCall(f"there is no folder {docs}")
    overrides = {}
    for definition in arguments.define:
        name, equals, overrides[name] = definition.partition("=")
        if not (name and equals):
            raise WrongCall(f"-D {definition}: write it as name=value")
    srcdir = docs if given else conf.parent
    return Call(srcdir.resolve(), conf.parent.resolve(), overrides, arguments.tags, arguments.fresh)


def as_line(finding: Finding) -> str:
    place = finding.place
    where = f"{from_here(place.source)}:{place.line or ''}: " if place else ""
    return f"{where}{finding.message} [nist.{finding.kind}]"


def tell_unreadable(*all_read: Documentation) -> bool:
    """Name the citations that a command has to leave out. True if there are any."""
    unreadable = {
        as_line(f): None for docs in all_read for f in docs.findings if f.kind == "syntax"
    }
    for line in unreadable:
        tell(line)
    return bool(unreadable)


def tell_if_no_records(docs: Documentation, consequence: str) -> None:
    if not docs.records_path.exists():
        tell(f"there is no {from_here(docs.records_path)}, so {consequence}; run 'nistpubid sync'")
