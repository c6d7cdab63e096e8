"""`nistpubid convert` prints identifiers in another style."""

import json
import re
import sys
from argparse import Namespace
from collections.abc import Iterator

from ..pubid import PubID, PubIDError, parse
from ..pubid.styles import code
from ..records.files import decode
from ..records.matching import is_plain
from .console import FAILURE, SUCCESS, as_command, tell

_ELEMENTS = ("series", "number", "parts", "edition", "update", "stage", "translation")


def run(arguments: Namespace) -> int:
    status = SUCCESS
    for prefix, text in _inputs(arguments.identifiers):
        try:
            pubid = parse(text)
        except PubIDError as error:
            tell(f"{prefix}{error}")
            status = FAILURE
        else:
            as_json = arguments.format == "json"
            print(json.dumps(_describe(pubid)) if as_json else pubid.render(arguments.style))
            _tell_of_dropped_year(prefix, pubid)
    return status


def _tell_of_dropped_year(prefix: str, pubid: PubID) -> None:
    """Say so if the identifier was typed with a year that the output leaves out."""
    typed = pubid.as_typed
    is_named_edition = typed.name and typed.has_version  # This is "CSF 2.0", for example.
    if (year := typed.year) and is_plain(pubid) and not is_named_edition:
        number = pubid.in_text("short", publisher=False)
        tell(
            f"{prefix}the year {year} picks no edition of {number}, so it is left out; to find the"
            f" edition of that year, run {as_command('show', number)}"
        )


def _inputs(identifiers: list[str]) -> Iterator[tuple[str, str]]:
    """Yield the prefix for messages and the text of each identifier. "-" reads standard input."""
    for identifier in identifiers:
        if identifier != "-":
            yield "", identifier
            continue
        # A byte that is not UTF-8 spoils only its own line.
        text = decode(sys.stdin.buffer.read(), "replace")
        for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
            if line.strip():
                yield f"line {number}: ", line


def _describe(pubid: PubID) -> dict[str, object]:
    """Describe an identifier for JSON. The first four keys are those of the Ruby gem pubid-nist."""
    return {
        "styles": {style: pubid.render(style) for style in ("short", "abbrev", "long", "mr")},
        "publisher": pubid.publisher,
        "serie": f"{pubid.publisher} {pubid.series}",
        "code": _code(pubid),
        "doi": pubid.doi,
        "url": pubid.url,
        **{name: getattr(pubid, name) for name in _ELEMENTS},
    }


def _code(pubid: PubID) -> str:
    """Return the gem's report number, which has the A of 800-53A and the -3 of FIPS 140-3."""
    letter = tuple(part for part in pubid.parts[:1] if not part[0].islower())
    is_hyphenated = (pubid.edition or "").startswith("-")
    if is_hyphenated:
        return code(pubid.without("update"), letter)
    return code(pubid.without("edition", "update"), letter)
