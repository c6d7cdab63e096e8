"""Knows where a command looks for a Sphinx project when it is given no folder."""

from pathlib import Path

from ..records.files import from_here
from .console import as_command

_USUAL_FOLDERS = (".", "source", "docs", "docs/source", "doc", "doc/source")


def usual_projects() -> list[Path]:
    """Return the usual folders that have a conf.py. A link to one of them is no second project."""
    found: dict[Path, Path] = {}
    for folder in map(Path, _USUAL_FOLDERS):
        if (folder / "conf.py").is_file():
            found.setdefault(folder.resolve(), folder)
    return list(found.values())


def project_command(subcommand: str, srcdir: Path, confdir: Path) -> str:
    """Return the shortest call that runs a subcommand on this project from the working folder."""
    if srcdir != confdir:
        return as_command(subcommand, from_here(srcdir), "-c", from_here(confdir))
    if [folder.resolve() for folder in usual_projects()] == [confdir]:
        return as_command(subcommand)
    return as_command(subcommand, from_here(confdir))
