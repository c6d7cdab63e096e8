"""Has the exit codes, and prints the messages that are not a command's result."""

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
    """The command ends with this error's message, which is one line."""


class WrongCall(Failure):
    pass


def tell(message: str) -> None:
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
    """GitHub finds a file only by its path in the repository, whatever the working folder is."""
    path = Path(file).parent.resolve() / Path(file).name
    roots = [folder for folder in path.parents if (folder / ".git").exists()]
    if workspace := os.environ.get("GITHUB_WORKSPACE"):  # A checkout need not have a .git folder.
        roots += [folder for folder in path.parents if folder == Path(workspace).resolve()]
    return (path.relative_to(roots[0]) if roots else Path(from_here(path))).as_posix()


def print_fields(fields: Mapping[str, object]) -> None:
    for name, value in fields.items():
        if value:
            print(f"  {name + ':':11}{value}")


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
