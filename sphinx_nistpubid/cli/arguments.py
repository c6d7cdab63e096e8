"""Defines the arguments and the help text of every command."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from .. import __version__
from ..pubid import STYLES

_DESCRIPTION = """\
Convert, look up and audit citations of NIST publications.

In a Sphinx project, add "sphinx_nistpubid" to extensions in conf.py, and start
with 'nistpubid sync'. For any other files, start with 'nistpubid scan .'."""
_EPILOG = """\
examples:
  nistpubid sync                # Fetch the records of what the project cites.
  nistpubid check               # List what is withdrawn or unknown.
  nistpubid scan . --diff       # Show how old links would be repaired.
  nistpubid search FIPS 140     # List the editions of a publication.
  nistpubid show SP 800-53r5    # Print the record of one edition.

Each command has --help.
Exit code: 0 on success, 1 for findings or a failure, 2 for a wrong call."""


def parser() -> argparse.ArgumentParser:
    """Return the parser of the whole command line, with every subcommand."""
    # Abbreviations are off, because a new flag could make one ambiguous and break a script.
    top = argparse.ArgumentParser(
        prog="nistpubid",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    version = f"nistpubid {__version__}"
    top.add_argument("--version", action="version", version=version)
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.add_argument("--version", action="version", version=version)
        return added

    convert = command("convert", "print identifiers, DOIs or links in one of NIST's styles")
    convert.add_argument(
        "identifiers",
        nargs="+",
        metavar="ID",
        help="an identifier, a DOI or a link; '-' reads standard input, one a line",
    )
    convert.add_argument(
        "-s",
        "--style",
        type=str.lower,
        choices=list(STYLES),
        default="short",
        help="the style to print, where mr is the machine-readable one (default: short)",
    )
    _add_format(convert, "string", "json")

    sync = command("sync", "write the records of what a Sphinx project cites")
    _add_project_arguments(sync)
    sync.add_argument("--upgrade", action="store_true", help="also refresh the records it has")
    _add_source(sync, "the project's nist_sources")

    check = command("check", "list a project's nist.* warnings, offline")
    _add_project_arguments(check)
    _add_format(check, "text", "json", "github")

    export = command("export", "print what a project cites as a bibliography file, offline")
    _add_project_arguments(export)
    _add_format(export, "bibtex", "csl-json", "ris")

    show = command("show", "print a publication's record and editions, or a control")
    # The words of one identifier need no quotation marks, so argparse has to take several.
    show.usage = "%(prog)s [-h] [--version] [--source S] ID"
    show.add_argument(
        "identifier", nargs="+", metavar="ID", help="one identifier or label, such as SP 800-53r5"
    )
    _add_source(show)

    search = command("search", "find publications by identifier, title or author; or controls")
    search.add_argument(
        "words",
        nargs="+",
        metavar="WORDS",
        help="words that a record must all have, or an identifier, to list its editions",
    )
    search.add_argument("--limit", type=_positive, default=20, help="most results (default: 20)")
    _add_source(search, "csrc and library")

    report = command("report", "list the library's identifiers beside their new forms")
    report.add_argument("--csv", action=argparse.BooleanOptionalAction, help="print CSV")
    report.add_argument("--updated", action="store_true", help="only the rows that change")
    _add_source(report, "library")

    scan = command("scan", "audit the NIST links and citations in files and folders")
    scan.add_argument(
        "paths", nargs="+", type=Path, metavar="PATH", help="a file or a folder to read"
    )
    _add_confdir(scan)
    scan.add_argument("--fix", action="store_true", help="rewrite links to roles or DOIs")
    scan.add_argument("--diff", action="store_true", help="show what --fix would do; write nothing")
    for flag, metavar, summary in (
        ("--include", "GLOB", "also read these files, whatever their type"),
        ("--exclude", "GLOB", "do not read these files or folders"),
        ("--ignore", "KIND", "report no finding of this kind, such as legacy"),
        ("--allow", "ID", "this edition is cited on purpose, though it is outdated"),
    ):
        scan.add_argument(
            flag, action="append", metavar=metavar, help=f"{summary}; may be repeated"
        )
    for flag, summary in (
        ("--keep-current-links", "leave working links to CSRC's pages and to nvlpubs files"),
        ("--urls-only", "with --fix, swap URLs and write no role"),
        ("--force-exclude", "read a named file only if a scan of the working folder would"),
    ):
        scan.add_argument(flag, action="store_true", help=summary)
    _add_format(scan, "text", "json", "summary", "github")
    scan.set_defaults(format=None)  # Without a default here, the config file can set the format.
    _add_source(scan, "the project's nist_sources, or all four")
    return top


def _add_project_arguments(command: argparse.ArgumentParser) -> None:
    """Add the DOCS argument, and the flags that a command shares with `sphinx-build`."""
    command.add_argument(
        "docs",
        nargs="?",
        type=Path,
        metavar="DOCS",
        help="the folder with conf.py, or with -c that of the pages (default: the working folder,"
        " docs, doc or their source, if just one of them has a conf.py)",
    )
    add = command.add_argument
    _add_confdir(command)
    add(
        "-D",
        "--define",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="override a setting",
    )
    add("-t", "--tag", dest="tags", action="append", default=[], metavar="TAG", help="define a tag")
    add("-j", "--jobs", type=_jobs, default=1, metavar="N", help="read in N processes, or 'auto'")
    add(
        "-d",
        "--doctree-dir",
        dest="doctreedir",
        type=Path,
        metavar="DIR",
        help="keep the doctrees here, and let Sphinx decide which pages to read again",
    )
    add("-E", "--fresh-env", action="store_true", help="accepted, and changes nothing")


def _add_confdir(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "-c",
        "--conf-dir",
        dest="confdir",
        type=Path,
        metavar="CONFDIR",
        help="the folder with conf.py",
    )


def with_files_marked(words: Sequence[str]) -> list[str]:
    """Put "./" before a file such as "-n.md". pre-commit passes file names with no "--"."""
    if "--force-exclude" not in words:
        return list(words)
    return [
        f"./{word}" if word.startswith("-") and os.path.lexists(word) else word for word in words
    ]


def _add_format(command: argparse.ArgumentParser, *formats: str) -> None:
    """Add `--format`, with the first of `formats` as its default."""
    command.add_argument(
        "-f",
        "--format",
        type=str.lower,
        choices=formats,
        default=formats[0],
        help=f"the format of the output (default: {formats[0]})",
    )


def _add_source(command: argparse.ArgumentParser, default: str = "all four") -> None:
    command.add_argument(
        "--source",
        action="append",
        metavar="S",
        help="csrc, crossref, library, oscal, or a file or URL in the format of one;"
        f" may be repeated (default: {default})",
    )


def _jobs(text: str) -> int:
    return (os.cpu_count() or 1) if text == "auto" else _positive(text)


def _positive(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and int(text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number")
    return int(text)
