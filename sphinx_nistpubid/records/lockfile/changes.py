"""Describes what a sync has changed about a publication or a control."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...pubid.controls.catalogs import CATALOGS
from ...pubid.controls.control import Control
from ..controls.record import ControlRecord, ControlStatus
from ..families import name_of
from ..matching import Answer, Request, is_own_proof

ADDED, TEXT_ADDED = "added", "its text is added"


class Change(NamedTuple):
    """One line of what a sync reports."""

    text: str
    needs_action: bool = False
    # If the line is about a citation, this is its `Request.date_key` or its `Control.key`.
    subject: str = ""


def change_of_publication(before: Answer | None, after: Answer, request: Request) -> Change | None:
    """Say how the answer to a request has changed. Return None if it is as it was."""
    news = _news_of_publication(before, after, request)
    if not news:
        return None
    is_final = bool(after.found) and not after.is_only_a_draft(request)
    name = _name_of_edition(request, after) if is_final else request.name
    if request.latest and before and before.found and _ids(before) != _ids(after):
        name = f"{request.name} (latest)"  # The news names the edition that is now the latest.
    needs_action = not is_final or bool(_status(after))
    return Change(f"{name}: {news}", needs_action, request.date_key)


def _name_of_edition(request: Request, answer: Answer) -> str:
    """Name the edition that was found, if the request leaves it open or picks it by a year."""
    if not (request.latest or request.year):
        return request.name
    editions = [found.pubid.without("update") for found in answer.found]
    names = ", ".join(map(name_of, editions))
    year = request.year
    if answer.contradicts(year):
        year = min(answer.found[0].printing_years, default="")
    # The number alone would not tell the first edition from the publication as a whole.
    needs_year = year and not editions[0].edition and year not in names
    return f"{names} ({year})" if needs_year else names


def _news_of_publication(before: Answer | None, after: Answer, request: Request) -> str:
    """Say how the answer has changed, without the publication's name. Return "" if it has not."""
    if not after.found:
        if before:
            return ""
        if is_own_proof(request.pubid):
            return "no source lists it, so its link stays as you wrote it"
        hint = after.why_unknown if after.last_listed else _nearest(after.suggestions)
        return f"no source knows it{hint}"
    status = _status(after)
    if before is None or not before.found:
        if after.is_only_a_draft(request):
            return f"exists only as a draft, {_ids(after)}"
        return f"{ADDED}; {status}" if status else ADDED
    if status != _status(before):
        return status or "current again"
    if _ids(after) != _ids(before):
        return f"now {_ids(after)}" if request.latest else f"updated, now {_ids(after)}"
    same = [found.record for found in after.found] == [found.record for found in before.found]
    return "" if same else "details changed"


def news_of_control(before: ControlRecord | None, after: ControlRecord, control: Control) -> str:
    """Say how a control's record has changed. Return "" if there is nothing to say."""
    if after.status is ControlStatus.UNCHECKED:
        return ""
    if after.status is ControlStatus.UNKNOWN:
        was_unknown = before is not None and before.status is ControlStatus.UNKNOWN
        nearest = _nearest(after.suggestions_for(control))
        return "" if was_unknown else f"the catalogue lacks it{nearest}"
    if before is None or before.status in (ControlStatus.UNKNOWN, ControlStatus.UNCHECKED):
        return f"{ADDED}; {after.summary()}" if after.status is ControlStatus.WITHDRAWN else ADDED
    if after.summary() != before.summary():
        return after.summary() if after.status is ControlStatus.WITHDRAWN else "current again"
    if after.checksum and not before.checksum and CATALOGS[control.catalog].csv_path:
        return TEXT_ADDED
    changes = []
    if after.title != before.title:
        changes.append(f"now titled {after.title!r}")
    if not after.has_statement_of(before):
        changes.append("its statement has changed")
    if before.statement is None and after.statement:
        changes.append(TEXT_ADDED)
    return "; ".join(changes)


def _nearest(suggestions: Sequence[str]) -> str:
    return f" (nearest: {', '.join(suggestions)})" if suggestions else ""


def _status(answer: Answer) -> str:
    return "; ".join(found.status.summary() for found in answer.found if found.status)


def _ids(answer: Answer) -> str:
    return ", ".join(name_of(found.pubid) for found in answer.found)
