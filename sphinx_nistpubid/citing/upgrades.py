"""Keeps an upgrade of this extension from adding warnings before the next sync.

A new release may recognise more links and mentions, or store a citation in another way. The records
file notes which release has synced it. While that is not the running release, we hold back each
finding that the other release may not have had.
"""

from __future__ import annotations

from functools import cached_property

from .. import __version__
from ..pubid import PubID
from ..pubid.citations import Citation
from ..pubid.controls.catalogs import CATALOGS
from ..pubid.controls.control import Control, publication_of
from ..records.families import family_of
from ..records.lockfile import RecordsFile
from ..records.matching import Request
from ..records.status import status_of
from .mentions import Reading


class EarlierSync:
    """Tells which findings have to wait until this release has synced the records file."""

    def __init__(self, records_file: RecordsFile | None) -> None:
        is_earlier = records_file is not None and records_file.synced_by != __version__
        self._records_file = records_file if is_earlier else None

    @property
    def is_pending(self) -> bool:
        """Tell whether this release has yet to sync a file that another release has synced."""
        return self._records_file is not None

    def note(self, file_name: str) -> str:
        """Return the message that asks for a sync, or "" if none is pending."""
        if self._records_file is None:
            return ""
        return (
            f"another release of sphinx-nistpubid has synced {file_name}, so some citations may"
            " not be checked; run 'nistpubid sync'"
        )

    def excuses(self, citation: Citation, *, is_unasked: bool) -> bool:
        """Tell whether the findings about a citation have to wait.

        `is_unasked` is for a link or a mention, which the other release may not have recognised.
        """
        records_file, request = self._records_file, Request.of(citation)
        if records_file is None:
            return False
        answer = records_file.answer(request)
        if not is_unasked:  # The other release may have stored this role under another name.
            return answer is None and family_of(request.pubid) in self._unknown_families
        if answer is None or not records_file.has_asked(request):
            return True
        editions = (found.pubid.without("update") for found in answer.found)
        return any(edition in self._stored_for_others for edition in editions)

    def excuses_mention(self, reading: Reading) -> bool:
        """Tell whether the findings about a mention have to wait.

        The other release may have read the words around the mention in another way.
        """
        return self._records_file is not None and not reading.stands_alone

    def excuses_control(self, control: Control, *, is_unasked: bool) -> bool:
        """Tell whether the finding about a control that the records lack has to wait.

        If the file lacks the whole catalogue, the other release did not check the control. If the
        file has only an enhancement of the control, that release may have misread the label.
        """
        records_file = self._records_file
        if records_file is None or control.key in records_file.controls:
            return False
        is_misread = any(key.startswith(f"{control.key}(") for key in records_file.controls)
        return is_unasked or is_misread or control.catalog not in records_file.releases

    @cached_property
    def _unknown_families(self) -> set[str]:
        """Return the family of each publication that the records file lists as unknown."""
        assert self._records_file is not None
        pubids = map(self._records_file.records.read, self._records_file.unknown)
        return {family_of(pubid) for pubid in pubids if pubid}

    @cached_property
    def _stored_for_others(self) -> set[PubID]:
        """Return the editions that the records file may have although nothing cites them.

        Each of them replaces another edition, or is a catalogue whose controls are in the file.
        """
        assert self._records_file is not None
        records = self._records_file.records
        pubids = filter(None, (records.read(record.id) for record in records))
        statuses = filter(None, (status_of(records, pubid) for pubid in pubids))
        catalogs = (CATALOGS[name] for name in self._records_file.releases if name in CATALOGS)
        successors = {edition for status in statuses for edition in status.evidence[1:]}
        return successors | set(map(publication_of, catalogs))
