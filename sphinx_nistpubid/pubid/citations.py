"""Reads what an author writes around an identifier: locators, a fragment, a link text, `!`, `;`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from .controls.catalogs import SECURITY_CONTROL
from .controls.control import Control, catalog_of, controls_in_locator
from .controls.labels import read_control
from .controls.lists import split_labels
from .errors import PubIDError
from .model import PubID
from .parser import edition_of_its_year, parse_with, try_parse
from .series import ExtraSeries
from .syntax import is_place_in_any_language, refuse_long
from .syntax.characters import MAX_LENGTH
from .syntax.dates import DATE_WITH_WORDS
from .well_known import is_inner_part, is_unissued, newest_known

_DASH = r"[-\u2010-\u2015]"
_PLACE_WORD = (
    r"(?:§§?|¶|(?:(?:sub)?section|chapter|clause|annex|annexe|table|figure|algorithm|page|step"
    r"|paragraph|equation|footnote|note|example|item|line|control|requirement|task|practice"
    r"|(?:security )?level|profile|tier|sop|gmp|glp|function|category|subcategory)s?"
    r"|appendix|appendices|(?:sect?s?|ch|chap|app|appx|tbl|tab|figs?|alg|algo|para|eqn?s?)\.?"
    r"|(?:pp?|pg)(?:\.|(?=\s)))"
)
# Handbook 44 letters its paragraphs by kind: "S.1.1", "T.N.3.1", "UR.2", "G-S.1".
_CODE_OF_HB_44 = rf"(?:g{_DASH})?(?:t\.n|ur|[asnt])\.\d+"
# This matches the label of a section or a table: "3.1.1", "C.3.3", "B-2", "4(a)", "iv", "ES-1".
_LABEL = (
    rf"(?:{_CODE_OF_HB_44}|\d+[a-z]?|[a-z]\d*|[ivxl]+|es)"
    rf"(?:(?:\.|{_DASH})\d+[a-z]?)*(?:\(\w{{1,3}}\))*(?![a-z\d])"
)
# This matches a label in brackets, as equations have: "(3)", "(A-3)", "(b)(1)", "[2]". A year is no
# such label.
_BRACKETED = (
    rf"(?:\d{{1,3}}[a-z]?|[a-z]\d{{0,3}}|[ivx]{{2,5}})(?:(?:\.|{_DASH})\d{{1,3}}[a-z]?){{0,4}}"
)
_IN_BRACKETS = rf"(?:\({_BRACKETED}\)|\[{_BRACKETED}\]){{1,4}}"
_FAMILIES = "|".join(SECURITY_CONTROL.families)
# This matches SP 800-53's "AC-2(1)", the CSF's "PR.AA-01" and the SSDF's "PW.4.1".
_CONTROL = (
    rf"(?:(?:{_FAMILIES}){_DASH}\d{{1,2}}(?:\s?\(\w{{1,2}}\))*(?:[a-z](?:\.\d)?\.?)?"
    rf"|(?:GV|ID|PR|DE|RS|RC)\.[a-z]{{2}}(?:{_DASH}\d\d?)?|(?:PO|PS|PW|RV)(?:\.\d\d?)+)(?![a-z\d])"
)
# This matches a section's number that needs no word before it: "3.1", "C.3".
_BARE = (
    rf"(?:{_CODE_OF_HB_44}(?:\.\d\d?)*(?:\(\w\))*|(?:[a-z]|\d\d?)(?:\.\d\d?)+[a-z]?)"
    r"(?![a-z\d]|\.\d)"
)
_AND = rf"(?:,?\s+(?:and|to|through)\s+|\s*(?:,|&|{_DASH}{{1,2}})\s*)"
_PLACE = rf"(?:{_PLACE_WORD}\s*(?:{_CONTROL}|{_LABEL}|{_IN_BRACKETS})|{_CONTROL}|{_BARE})"

_DATE = rf"(?:,\s*|\s+(?=\())\(?({DATE_WITH_WORDS})\)?"
_DATE_AT_END = rf"(?<!\d\d\d\d){_DATE}$"

# These match what joins a locator to the identifier, for a locator after it and before it.
_AFTER = r"[\s,:]+\(?|\(|(?<=\w)(?=§)"
_BEFORE = r"\s+(?:of|in|from|to)(?:\s+the)?\s+|[\s,:]+"
_TITLED = re.compile(r"(?P<title>.*)(?<!\x00)<(?P<target>[^<>]*)>", re.DOTALL)
# A fragment has no space before it, so "SP #800-53" has none. A locator may follow a fragment.
_FRAGMENT = r"(?<=\S)#(\S*?)(?=,?\s|$)"
_PART = r"(?:part|pt)\.?\s?(?:\d|[ivx]{1,3})\b"
_AROUND_A_PART = rf"(?is)(?P<before>{_PART} of (?:the )?)?(?P<whole>.+?)(?P<after>,? \(?{_PART}.*)?"
_MAX_LOCATOR_LENGTH = 120


class Citation(NamedTuple):
    """An identifier, with what the author wrote around it."""

    pubid: PubID
    before: str = ""  # This is the locator as typed, with the words that join it to the identifier.
    after: str = ""
    fragment: str = ""
    latest: bool = False  # If this is set, the citation means whichever edition is current.
    controls: tuple[Control, ...] = ()  # The citation names these controls.
    label: str = ""  # The control role prints this text.
    has_fixed_edition: bool = False  # CMMC requires this edition, so its status is not checked.


class RolePart(NamedTuple):
    """One of the citations in a role's text, before its identifier is parsed."""

    typed: str
    target: str
    title: str
    linked: bool
    joint: str = "; "  # These words stand between this citation and the citation before it.


def split_role(text: str, extra: ExtraSeries, *, of_controls: bool = False) -> list[RolePart]:
    """Split a role's text at each `;`. A NUL escapes the next character, as in docutils."""
    linked = not text.startswith("!")
    text = text.removeprefix("!")
    pieces = [text]
    if ";" in text and not _is_one_citation(text, extra, of_controls):
        pieces = [piece.strip() for piece in re.split("(?<!\x00);", text)]
        pieces = [piece for piece in pieces if piece] or [text]
    items = []
    for marked in pieces:
        is_linked = linked and not marked.startswith("!")
        piece = marked.removeprefix("!")
        titled = _TITLED.fullmatch(piece) if piece.endswith(">") else None
        title, target = titled.groups() if titled else ("", piece)
        target = target.replace("\x00", "")
        labels = split_labels(target) if of_controls and not title else []
        if not labels:
            items.append(RolePart(piece, target, title.strip(), is_linked))
        for number, (typed_joint, whole, own) in enumerate(labels):
            joint = _one_line(typed_joint) if number > 0 else "; "
            items.append(RolePart(own or whole, whole, own, is_linked, joint))
    return items


def _is_one_citation(text: str, extra: ExtraSeries, of_controls: bool) -> bool:
    """Tell whether the semicolons belong to a link text, or to a name like "NBS report ; 2751"."""
    if text.count(">") == 1 and text.endswith(">"):
        try:
            first = text.partition(";")[0]
            if of_controls:
                if not split_labels(first):
                    read_control(first)
                return False
            return bool(read_citation(first, extra).pubid.as_typed.name)
        except PubIDError:
            return True
    return "://" not in text and try_parse(text, extra) is not None


def read_citation(text: str, extra: ExtraSeries = (), *, any_language: bool = False) -> Citation:
    """Read an identifier that may have a locator before or after it, and a `#fragment`."""
    try:
        return _read_in_english(text, extra)
    except PubIDError:
        if not any_language:
            raise
        last = re.fullmatch(r"(?s)(.+)([,，、،]\s*(.+?))\s*", text)
        if not last or len(text) > MAX_LENGTH:
            raise
        if not (is_place_in_any_language(last[3]) or _is_locator(last[3])):
            raise
        citation = read_citation(last[1], extra, any_language=True)
        return citation._replace(after=citation.after + _one_line(last[2]))


def _read_in_english(text: str, extra: ExtraSeries) -> Citation:
    refuse_long(text)
    body, fragment = text.strip(), ""
    found = re.search(_FRAGMENT, body) if "#" in body else None
    if found and re.search(r"\d", body[: found.start()]):
        body, fragment = body[: found.start()] + body[found.end() :], found[1]
    error = None
    # The longest identifier wins, so that "NSRDS 3 Section 9, Table 2" keeps its section.
    for start, end in _identifier_spans(body):
        try:
            pubid = parse_with(body[start:end], extra)
        except PubIDError as refusal:
            # Prefer the error from the text without its locators, as it names the real mistake.
            cut_at_a_word = not re.match(r"\s*\d", body[end:])
            if error is None or (cut_at_a_word and re.search(r"\d", refusal.text)):
                error = refusal
        else:
            after = _one_line(body[end:])
            if pubid.as_typed.name and error and re.match(r"\s*\d", after):
                break  # "CSF 3.0" is a version that we do not know. It is not section 3.0.
            date = re.search(_DATE_AT_END, after, re.IGNORECASE) if after else None
            if date and not pubid.as_typed.date:
                pubid = pubid.noting(date=date[1])
            read = _with_inner_part_as_locator(pubid, _one_line(body[start:end]), extra)
            before = _one_line(body[:start]) + read.before
            return Citation(read.pubid, before, read.after + after, fragment)
    assert error is not None
    raise error.about(text)


def read_lone_identifier(text: str, extra: ExtraSeries) -> Citation:
    """Read an identifier that has no locator, as in a directive. An inner part means the whole."""
    return Citation(_with_inner_part_as_locator(parse_with(text, extra), text, extra).pubid)


def _with_inner_part_as_locator(pubid: PubID, typed: str, extra: ExtraSeries) -> Citation:
    """Return the citation for an identifier that was read from the text `typed`.

    A part belongs to the identifier, unless the edition is one publication with its parts inside.
    """
    if is_inner_part(pubid) and (words := re.fullmatch(_AROUND_A_PART, typed)):
        whole = try_parse(words["whole"], extra)
        if whole and whole == pubid.without("parts"):
            after = whole.as_typed.suffix + (words["after"] or "")
            return Citation(whole, words["before"] or "", after)
    return Citation(pubid, "", pubid.as_typed.suffix)


def settle_edition(citation: Citation, *, latest: bool, latest_by_default: bool) -> Citation:
    """Decide which edition is meant. `latest` is set for `:nist:latest:`."""
    pubid, typed = citation.pubid, citation.pubid.as_typed
    if latest:
        if typed.current and typed.has_version:  # CSF 1.1 has another report number than CSF 2.0.
            pubid = typed.current
        return citation._replace(pubid=pubid, latest=True)
    if typed.name:
        return citation._replace(latest=not typed.has_version)
    if typed.has_version or pubid.typed_doi or pubid.generic() != pubid:
        return citation
    if dated := edition_of_its_year(pubid):
        return citation._replace(pubid=dated)
    by_default = latest_by_default and not (typed.date or typed.link)
    return citation._replace(latest=by_default or is_unissued(pubid))


def with_controls(citation: Citation) -> Citation:
    """Add the controls that the locators name. Call `settle_edition` first."""
    locators = f"{citation.before} {citation.after}".strip()
    if locators and (catalog := catalog_of(_edition_of_controls(citation))):
        return citation._replace(controls=controls_in_locator(catalog, locators))
    return citation


def read_control_citation(text: str, extra: ExtraSeries, catalogs: Sequence[str]) -> Citation:
    """Read the text of a control role. `catalogs` is the setting `nist_controls`."""
    controls, publication, label, has_fixed_edition = read_control(text, catalogs, extra)
    return Citation(
        publication, controls=controls, label=label, has_fixed_edition=has_fixed_edition
    )


def _edition_of_controls(citation: Citation) -> PubID:
    """Return the edition whose controls are meant.

    The records have no say here, because a label belongs to one edition and must keep its meaning
    when a later edition appears.
    """
    if citation.latest and (newest := newest_known(citation.pubid)):
        return newest[0]
    return citation.pubid


def _identifier_spans(text: str) -> Iterator[tuple[int, int]]:
    """Yield each span of `text` that has nothing but locators before and after it."""
    yield 0, len(text)
    starts = [
        joint.end()
        for joint in re.finditer(_BEFORE, text[:_MAX_LOCATOR_LENGTH])
        if _is_locator(text[: joint.start()])
    ]
    ends = []
    for joint in re.finditer(_AFTER, text):
        locator = text[joint.end() :]
        if joint[0].endswith("("):
            locator = locator.removesuffix(")")
        if _is_locator(locator):
            ends.append(joint.start())
    for start in (0, *starts[-1:]):
        for end in (len(text), *reversed(ends)):
            if start < end and end - start < len(text):
                yield start, end


def _is_locator(text: str) -> bool:
    """Tell whether the text is a list of places, such as "Sections 3 and 4, Table 2"."""
    if len(text) > _MAX_LOCATOR_LENGTH:
        return False
    # We match one item at a time. A single pattern would backtrack for ever on a long, wrong list.
    first, further = _locator_patterns()
    step = first.match(text)
    while step and step.end() < len(text):
        step = further.match(text, step.end())
    return step is not None


@cache
def _locator_patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    further = rf"{_DATE}|(?:{_AND}|\s+(?:(?:of|in)\s+)?){_PLACE}|{_AND}{_LABEL}"
    further += rf"|(?:{_AND}|\s?){_IN_BRACKETS}"
    return re.compile(_PLACE, re.IGNORECASE), re.compile(further, re.IGNORECASE)


def _one_line(text: str) -> str:
    return re.sub(r"(?:(?<![ \t])[ \t]+)?\n\s*", " ", text)
