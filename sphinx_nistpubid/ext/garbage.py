"""Keeping Python's garbage collector out of the steps in which it would find nothing."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """For steps that make many objects and no garbage.

    Each few thousand would start Python's garbage collector, which then searches all doctrees.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
