"""Defines the exit codes and the errors of the commands, and helps them to print."""

import json
import os
import re
import shlex
import sys
from collections.abc import Mapping
from pathlib import Path

from ..records.files import from_here

SUCCESS, FAILURE, WRONG_CALL, INTERRUPTED = 0, 1, 2, 130


class Failure(Exception):
    """Ends the command with a message of one line and the exit code `FAILURE`."""


class WrongCall(Failure):
    """The command line or a config file is wrong, so the command ends with `WRONG_CALL`."""


def tell(message: str) -> None:
    """Print a message that is not the command's result, to standard error."""
    print(f"nistpubid: {message}", file=sys.stderr)


def as_command(*arguments: str | Path) -> str:
    """Return a call of this program in quotation marks, for a message that advises it."""
    # Double quotation marks work in every shell, and stand out from the single ones around them.
    words = (f'"{each}"' if shlex.quote(each) != each else each for each in map(str, arguments))
    return f"'nistpubid {' '.join(words)}'"


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, ensure_ascii=False))


def annotation(level: str, file: str | Path, line: int | None, kind: str, message: str) -> str:
    """Return a workflow command that makes GitHub Actions show the message at that line."""

    def escaped(text: str, characters: str = "") -> str:
        return re.sub(f"[%\r\n{characters}]", lambda found: f"%{ord(found[0]):02X}", text)

    properties = {"file": _from_repository_root(file), "line": line, "title": f"nist.{kind}"}
    listed = (f"{name}={escaped(str(value), ':,')}" for name, value in properties.items() if value)
    return f"::{level} {','.join(listed)}::{escaped(message)}"


def _from_repository_root(file: str | Path) -> str:
    """Return the file's path in its repository, which is the only path that GitHub accepts."""
    path = Path(file).parent.resolve() / Path(file).name
    roots = [folder for folder in path.parents if (folder / ".git").exists()]
    if workspace := os.environ.get("GITHUB_WORKSPACE"):  # A checkout need not have a .git folder.
        roots += [folder for folder in path.parents if folder == Path(workspace).resolve()]
    if roots:
        return path.relative_to(roots[0]).as_posix()
    return Path(from_here(path)).as_posix()


def print_fields(fields: Mapping[str, object]) -> None:
    """Print an indented line for each field that has a value."""
    for name, value in fields.items():
        if value:
            print(f"  {name + ':':11}{value}")


def count(number: int, noun: str) -> str:
    """Return the number with its noun, as in "1 file" or "2 files"."""
    return f"{number} {noun}{'' if number == 1 else 's'}"
