"""What each page shows and what it showed when it was last written, for one output folder."""

from __future__ import annotations

import copy
import hashlib
import pickle
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from sphinx.application import Sphinx

from ..memory import Kept
from ..uses import digest
from .content import View
from .index import outline_digest


@dataclass
class _Ledger:
    made_from: str = ""  # the digest of the project that `views` and `shown` are of
    views: dict[str, bytes] = field(default_factory=dict)  # pickled, as few are needed
    # Digests by docname. A page with nothing of ours is only in the last.
    shown: dict[str, str] = field(default_factory=dict)
    written: dict[str, str] = field(default_factory=dict)
    outlines: dict[str, str] = field(default_factory=dict)
    with_copies: set[str] = field(default_factory=set)  # pages that show uses of other pages
    index: str = ""  # a digest of the general index: what it was written from, and when


def _pickled(views: dict[int, View], last: bytes | None) -> bytes:
    """Equal values need not pickle alike, so the last bytes are kept for as long as they fit."""
    now = pickle.dumps(views)
    return last if last and (last == now or pickle.loads(last) == views) else now


class PageHistory:
    def __init__(self, app: Sphinx) -> None:
        self._app = app
        self._kept = Kept(app, "pages")
        self._ledger = self._kept.load(_Ledger) or _Ledger()
        self._as_loaded = copy.copy(self._ledger)
        self._views: dict[str, dict[int, View]] = {}
        self._written: dict[str, bool] = {}  # whether each has copies

    def is_made_from(self, project_digest: str) -> bool:
        return self._ledger.made_from == project_digest

    def note_views(
        self, project_digest: str, views: dict[str, dict[int, View]], besides: dict[str, object]
    ) -> None:
        """`besides` has, for each page with anything of ours, what else bears on it."""
        ledger = self._ledger
        ledger.views = {name: _pickled(new, ledger.views.get(name)) for name, new in views.items()}
        ledger.shown = {
            name: digest([hashlib.sha256(ledger.views.get(name, b"")).hexdigest(), other])
            for name, other in besides.items()
        }
        ledger.made_from, self._views = project_digest, views
        # Nothing tells what a copy shows, so its page is written again after any change.
        ledger.written = ledger.written | dict.fromkeys(ledger.with_copies, "unknown")

    def views_of(self, docname: str) -> dict[int, View]:
        if docname not in self._views:
            pickled = self._ledger.views.get(docname)
            self._views[docname] = pickle.loads(pickled) if pickled else {}
        return self._views[docname]

    def stale_pages(self) -> list[str]:
        ledger, existing = self._ledger, self._app.env.found_docs
        stale = [name for name in existing if ledger.written.get(name) != ledger.shown.get(name)]
        # Sphinx 7 writes the general index only together with some page.
        if not stale and not ledger.written.keys() <= existing:
            return [self._app.config.root_doc]
        return sorted(stale)

    def note_written(self, docname: str, *, has_copies: bool) -> None:
        self._written[docname] = self._written.get(docname, False) or has_copies

    def write_index_if_stale(self, file: Path, write: Callable[[], None]) -> None:
        """To be called once all pages are written."""
        env, ledger = self._app.env, self._ledger
        known = {name: old for name, old in ledger.outlines.items() if name in env.found_docs}
        ledger.outlines = known | {name: outline_digest(env, name) for name in self._written}

        def state() -> str:
            written_at = file.stat().st_mtime_ns if file.exists() else None
            return digest([ledger.made_from, sorted(ledger.outlines.items()), written_at])

        # After a change to the settings or the theme, Sphinx writes every page.
        if ledger.index != state() or env.found_docs <= self._written.keys():
            write()
            ledger.index = state()

    def save(self) -> None:
        ledger, existing = self._ledger, self._app.env.found_docs
        unwritten = {name: old for name, old in ledger.written.items() if name not in self._written}
        written = unwritten | {
            name: ledger.shown[name] for name in self._written if name in ledger.shown
        }
        ledger.written = {name: value for name, value in written.items() if name in existing}
        with_copies = {name for name, has_copies in self._written.items() if has_copies}
        ledger.with_copies = (ledger.with_copies - self._written.keys()) | with_copies
        if ledger != self._as_loaded:
            self._kept.save(ledger)
