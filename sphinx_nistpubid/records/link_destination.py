"""Finds the record that a pasted link leads to. Each draft and printing is a different file."""

from __future__ import annotations

import re
from urllib.parse import unquote

from ..pubid import PubID
from ..pubid.model import LinkKind
from ..pubid.urls import NIST_PREFIX
from .matching import FoundEdition
from .record import Record
from .record_set import RecordSet

_TODAYS_CSRC = re.compile(r"csrc\.nist\.gov/(?:files/)?(pubs/.+?)(?:/docs/.+|/)?")
# CSRC's old folders name no printing. They hold only files that were posted before this year.
_END_OF_OLD_FOLDERS = "2018"


def _address(url: str) -> str:
    """Return the URL in lower case, without its scheme, query and fragment."""
    return re.sub(r"^\w+://(?:www\.)?|[?#].*", "", unquote(url).lower())


def is_file(url: str) -> bool:
    """Tell whether the URL leads to a document's file, and not to a page about it or a list."""
    address = _address(url)
    is_a_list = "index.htm" in address or "/publications/pubs" in address
    return address.endswith((".pdf", ".epub", ".htm", ".html")) and not is_a_list


def is_todays(url: str) -> bool:
    """Tell whether NIST serves this form of URL today. Older forms are redirected or dead."""
    address = _address(url)
    return address.startswith("nvlpubs.nist.gov/") or bool(_TODAYS_CSRC.fullmatch(address))


def record_at(url: str, pubid: PubID, found: FoundEdition, related: RecordSet) -> Record | None:
    """Return the record of the document at `url`, or None if that is not certain.

    `pubid` is the identifier in `url`, and `found` is the edition that has that identifier.
    """
    address, typed = _address(url), pubid.as_typed
    if pubid.typed_doi:
        return related.with_doi(pubid.typed_doi)
    if typed.slug:
        return found.record
    if typed.link is LinkKind.FILE:
        name = address.rpartition("/")[2].rpartition(".")[0]
        if name.startswith(("nist.", "nbs.")):
            return related.with_doi(NIST_PREFIX + name)
        return _only([printing for printing in found.printings if printing.doi])
    if today := _TODAYS_CSRC.fullmatch(address):
        page = f"csrc.nist.gov/{today[1]}"
        on_page = [record for record in related if _address(record.page) == page]
        # Only the feed's records have pages. For other records, the URL must fit one printing.
        return _only(on_page if found.record.page else _named_exactly(pubid, found))
    if typed.posted:
        return found.record if found.record.posted == typed.posted else None
    if typed.link is LinkKind.SOME_DRAFT:
        drafts = (p.without("stage", "update") for p, _ in related.family(pubid) if p.stage)
        is_the_only_one = list(drafts).count(found.pubid.without("stage", "update")) == 1
        return found.record if is_the_only_one else None
    if typed.link is LinkKind.LIST_ENTRY and not pubid.edition:
        finals = (p for p, _ in related.family(pubid) if p.parts == pubid.parts and not p.stage)
        has_other_editions = any(other.edition for other in finals)
        return None if has_other_editions else found.printings[-1]
    if not is_file(url):  # CSRC redirects an edition's old page to its newest printing.
        return found.record if pubid.update else found.printings[-1]
    is_old = "/csrc/media/" not in address
    return _only([p for p in found.printings if not is_old or p.posted < _END_OF_OLD_FOLDERS])


def _named_exactly(pubid: PubID, found: FoundEdition) -> list[Record]:
    return [printing for printing in found.printings if printing.id == str(pubid.as_issued())]


def _only(records: list[Record]) -> Record | None:
    """Return the record if there is exactly one, and otherwise None."""
    return records[0] if len(records) == 1 else None
