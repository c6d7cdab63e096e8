"""Shows a progress bar on standard error, but only on a terminal and only for a large file."""

from __future__ import annotations

import sys

_WIDTH = 30
_SMALLEST_SHOWN = 50_000  # A file of fewer bytes gets no bar.


class Progress:
    def __init__(self, label: str, total: int) -> None:
        """Set up the bar. `total` is in bytes, and is 0 if the size is not known."""
        self._label = label
        self._total = total
        self._line = ""
        self._on_terminal = sys.stderr.isatty()

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        if self._line:
            print("\r" + " " * len(self._line), end="\r", file=sys.stderr, flush=True)

    def show(self, done: int) -> None:
        if not self._on_terminal or max(done, self._total) < _SMALLEST_SHOWN:
            return
        if self._total:
            share = min(1.0, done / self._total)
            line = f"{self._label} [{'#' * int(share * _WIDTH):{_WIDTH}}] {share:4.0%}"
        else:
            line = f"{self._label} {done / 1e6:.1f} MB"
        if line != self._line:
            self._line = line
            print("\r" + line, end="", file=sys.stderr, flush=True)
