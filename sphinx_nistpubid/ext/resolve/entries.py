"""Makes the words of a reference and its backlinks, in messages that can be translated."""

from __future__ import annotations

from sphinx.locale import get_translation

from ...citing import CitedPublication, Lookup
from ...citing.typed_names import typed_authors
from ...pubid import PubID
from ...pubid.citations import Citation
from ...pubid.vocabulary import MONTHS
from ...records import Author, ReferenceData, Status, list_names, safe_url
from ...records.status import LaterUpdate, OutdatedKind
from .content import TEXT_DOMAIN, ShownReference, StatusLine, full_stop_after

_ = get_translation(TEXT_DOMAIN)


def entry_of(publication: CitedPublication, style: str, lookup: Lookup) -> ShownReference:
    """Return the pieces of a publication's reference in this style."""
    reference = publication.reference
    typed = typed_authors(publication.details.get("authors", ""))
    people = list_names(tuple(map(Author, typed))) or _people(reference)
    is_nist_fips = style == "nist" and reference.pubid.series == "FIPS"
    credits_institute = (publication.found and not people) or (is_nist_fips and reference.title)
    if credits_institute and "authors" not in publication.details:
        people = reference.institute
    year = f"({reference.year})" if reference.year else ""
    identifier = reference.nist_imprint() if style == "nist" else reference.identifier.render(style)
    if style == "nist" and reference.pubid.series == "SP" and reference.update_day:
        day = _in_words(reference.update_day)
        identifier += ", " + _("Includes updates as of %(day)s") % {"day": day}
    elif reference.updated:
        identifier += ", " + _("updated %(year)s") % {"year": reference.updated}
    return ShownReference(
        lead=f"{people} {year}".strip() if year else _sentence(people),
        title=reference.title,
        identifier=_sentence(identifier),
        number=reference.pubid.number,
        url=reference.url,
        status=_with_later_update(status_line(publication, lookup), reference.later_update),
    )


def backlinks_lead() -> str:
    return str(_("Cited in:"))


def more_backlinks(count: int) -> str:
    return str(_("and %(count)s more") % {"count": count})


def status_line(publication: CitedPublication, lookup: Lookup) -> StatusLine | None:
    """Return the sentence that says a publication is outdated, or None if it has no such status."""
    status = publication.reference.status
    if status is None:
        return None
    links = ((str(each.as_credited()), _url_of(each, lookup)) for each in status.successors)
    return StatusLine(_status(status), tuple((name, url) for name, url in links if url))


def _with_later_update(status: StatusLine | None, update: LaterUpdate | None) -> StatusLine | None:
    """Put a sentence that links the later update before the status."""
    if update is None:
        return status
    name = str(update.pubid.as_credited())
    dated = f"{name} ({update.year})" if update.year else name
    text = _("A later update exists: %(name)s.") % {"name": dated}
    link = name, safe_url(update.url)
    if status is None:
        return StatusLine(text, (link,))
    return StatusLine(f"{text} {status.text}", (link, *status.links))


def _url_of(successor: PubID, lookup: Lookup) -> str:
    pubid, found = lookup.editions(Citation(successor))[0]
    if found and found.url:
        return safe_url(found.url)
    return safe_url(pubid.url or "")


def _in_words(day: str) -> str:
    """Write "2020-12-10" as NIST does, which is "December 10, 2020"."""
    year, month, number = map(int, day.split("-"))
    return f"{MONTHS[month - 1]} {number}, {year}" if 0 < month <= len(MONTHS) else day


def _sentence(text: str) -> str:
    return text + full_stop_after(text)


def _people(reference: ReferenceData) -> str:
    """Return the names of the authors, or of the editors if there are no authors."""
    if reference.authors or not reference.editors:
        return list_names(reference.authors)
    credit = _("%(names)s (ed.)") if len(reference.editors) == 1 else _("%(names)s (eds.)")
    return credit % {"names": list_names(reference.editors)}


def _status(status: Status) -> str:
    names = {"names": ", ".join(str(each.as_credited()) for each in status.successors)}
    if status.is_inferred:
        return _("A later edition exists: %(names)s.") % names
    if status.kind is OutdatedKind.DRAFT:
        state = _("Outdated draft.")
    elif status.kind is OutdatedKind.SUPERSEDED:
        state = _("Superseded.")
    else:
        state = _("Withdrawn %(date)s.") % {"date": status.date} if status.date else _("Withdrawn.")
    if not status.successors:
        return str(state)
    replaced = (
        _("Replaced by %(names)s, since withdrawn.")
        if status.successors_withdrawn
        else _("Replaced by %(names)s.")
    )
    return f"{state} {replaced % names}"
