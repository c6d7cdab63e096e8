"""Helps `sync`, `check` and `export` to find their Sphinx project and to report on it."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..citing import FindingKind
from ..ext.dummy_build import BuildArguments, BuiltProject, ProjectError
from ..ext.markup import LocatedFinding
from ..records.files import from_here
from .console import Failure, WrongCall, as_command, tell
from .project_folder import project_command, usual_projects

_MOST_ADVISED = 3


@contextmanager
def project_errors_as_failures() -> Iterator[None]:
    """End the command with a plain message if Sphinx cannot read the project."""
    try:
        yield
    except ProjectError as error:
        raise Failure(str(error)) from None


def build_arguments(arguments: Namespace) -> BuildArguments:
    """Find the project's conf.py, and turn the command line into the arguments of a build."""
    docs, given = arguments.docs or _only_project(arguments), arguments.confdir
    # sphinx-quickstart puts conf.py in DOCS or in DOCS/source.
    candidates = [docs / "conf.py", docs / "source" / "conf.py", docs]
    if given:
        candidates = [given / "conf.py", given]
    conf = next((path for path in candidates if path.name == "conf.py" and path.is_file()), None)
    if conf is None:
        fix = ""
        if (docs / "_config.yml").is_file() and (docs / "_toc.yml").is_file():
            fix = f"; for a Jupyter Book, run 'jb config sphinx {docs}' first to write one"
        elif not given:
            fix = "; give the folder of a Sphinx project, or that of its conf.py with -c"
        raise WrongCall(f"there is no conf.py in {given or docs}{fix}")
    if given and not docs.is_dir():
        raise WrongCall(f"there is no folder {docs}")
    overrides = {}
    for definition in arguments.define:
        name, equals, value = definition.partition("=")
        if not (name and equals):
            raise WrongCall(f"-D {definition}: write it as name=value")
        overrides[name] = value
    srcdir = docs if given else conf.parent
    doctreedir = arguments.doctreedir and arguments.doctreedir.resolve()
    return BuildArguments(
        srcdir.resolve(),
        conf.parent.resolve(),
        overrides,
        arguments.tags,
        arguments.jobs,
        doctreedir,
    )


def _only_project(arguments: Namespace) -> Path:
    """Return the folder to use when none is given. If that is not clear, say what to type."""
    if arguments.confdir:
        raise WrongCall("with -c, also give the folder that has the pages")
    usual = usual_projects()
    if len(usual) == 1:
        return usual[0]
    command = [arguments.command]
    if getattr(arguments, "upgrade", False):
        command.append("--upgrade")
    nearby = sorted(c.parent for glob in ("*/conf.py", "*/*/conf.py") for c in Path().glob(glob))
    nearby = [folder for folder in nearby if not folder.parts[0].startswith(".")]
    calls = " or ".join(as_command(*command, folder) for folder in usual or nearby[:_MOST_ADVISED])
    if usual:
        raise WrongCall(f"more than one folder has a conf.py; run {calls}")
    advice = f"run {calls}" if calls else f"add the folder that has one after '{arguments.command}'"
    raise WrongCall(f"there is no conf.py here, or in docs, doc or source; {advice}")


def as_line(finding: LocatedFinding) -> str:
    """Return a finding as one line of text, in the form of a Sphinx warning."""
    where = f"{finding.location.from_here()}: " if finding.location else ""
    where += "note: " if finding.is_note else ""
    return f"{where}{finding.message} [nist.{finding.kind}]"


def tell_findings(projects: list[BuiltProject], kind: FindingKind) -> bool:
    """Print the findings of this kind to standard error, without notes. Tell if there are any."""
    findings = (each for built in projects for each in built.findings if not each.is_note)
    lines = dict.fromkeys(as_line(finding) for finding in findings if finding.kind == kind)
    for line in lines:
        tell(line)
    return bool(lines)


def tell_if_no_records(built: BuiltProject, call: BuildArguments, consequence: str) -> None:
    """Advise a sync if the project has no records file. `consequence` says what is lost."""
    path = built.domain.lookup.records_path
    if not path.exists():
        command = project_command("sync", call.srcdir, call.confdir)
        tell(f"there is no {from_here(path)}, so {consequence}; run {command}")
