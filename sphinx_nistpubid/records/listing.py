"""One entry of a source file."""

from __future__ import annotations

from typing import NamedTuple

from ..pubid import PubID
from .record import Record


class Listing(NamedTuple):
    record: Record
    pubid: PubID | None  # the record's id, as parsed
    report_number: str = ""  # as the source spells it, slips and all
    numbered_as: PubID | None = None  # what that report number says, if it says something else
