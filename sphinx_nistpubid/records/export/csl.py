"""Writes references as CSL-JSON."""

import json
from collections.abc import Sequence

from ..record import Author
from ..reference import ReferenceData


def as_csl_json(references: Sequence[ReferenceData]) -> str:
    return json.dumps(list(map(_csl_item, references)), indent=2, ensure_ascii=False) + "\n"


def _csl_item(reference: ReferenceData) -> dict[str, object]:
    def name(person: Author) -> dict[str, str]:
        if not person.given:
            return {"literal": person.family}
        return {key: value for key, value in person._asdict().items() if value}

    issued = {"date-parts": [[int(reference.year)]]} if reference.year.isdecimal() else None
    item = {
        "id": reference.key,
        "type": "report",
        "title": reference.title_or_name,
        "author": list(map(name, reference.credited)),
        "editor": list(map(name, reference.editors)),
        "issued": issued,
        "publisher": reference.institute,
        "collection-title": reference.series_name,
        "number": str(reference.identifier),
        "DOI": reference.doi,
        "URL": reference.url,
        "note": reference.note,
    }
    return {key: value for key, value in item.items() if value}
