"""Finds the pages that Sphinx must write again because our content on them has changed.

This is the second of our two caches. We keep a digest of what each page showed when it was last
written, and have the page written again if the digest of its content is now different.
"""

from __future__ import annotations

from sphinx.application import Sphinx

from ..cache import CacheFile
from ..resolve.resolver import Resolution

_UNKNOWN = "unknown"  # This stands for the digest of a stale page until its build has finished.


class WrittenPages:
    """Remembers, from one build to the next, a digest of our content on each written page."""

    def __init__(self, app: Sphinx, resolution: Resolution) -> None:
        self._root_doc = app.config.root_doc
        self._resolution = resolution
        self._cache = CacheFile(app, "written")
        self._saved: dict[str, str] = self._cache.load() or {}
        self._written: dict[str, str] = {}

    def claim_stale_pages(self) -> list[str]:
        """Return the stale pages. They count as stale until a build has run to its end."""
        inputs_digest, current = self._resolution.inputs_digest, self._resolution.page_digests
        stale = [
            docname
            for docname, page_digest in current.items()
            if self._saved.get(docname, "") not in (page_digest, inputs_digest)
        ]
        # A page with index entries may be gone, and Sphinx 7 writes the index only with a page.
        if not stale and not self._saved.keys() <= current.keys():
            stale = [self._root_doc]
        self._save(self._saved | dict.fromkeys(stale, _UNKNOWN))
        return sorted(stale)

    def note_written(self, docname: str, *, has_copies: bool) -> None:
        """Note the digest of a page that has been written.

        A copy of a placeholder could depend on anything, so a page with copies is stale after any
        change.
        """
        if has_copies:
            self._written[docname] = self._resolution.inputs_digest
        else:
            self._written[docname] = self._resolution.page_digests.get(docname, "")

    def finish(self) -> None:
        """Save the digests of the pages that this build has written, and forget deleted pages."""
        existing = self._resolution.page_digests
        digests = (self._saved | self._written).items()
        self._save({name: value for name, value in digests if value and name in existing})

    def _save(self, digests: dict[str, str]) -> None:
        if digests != self._saved:
            self._cache.save(digests)
            self._saved = digests
