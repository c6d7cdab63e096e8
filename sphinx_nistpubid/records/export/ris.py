"""Writes references as RIS."""

from collections.abc import Sequence

from ..record import Author
from ..reference import ReferenceData


def as_ris(references: Sequence[ReferenceData]) -> str:
    return "\n".join(map(_ris_entry, references))


def _name(person: Author) -> str:
    """Write a name as "Family, Given, Suffix".

    A comma at the end marks an organisation, so we drop any comma within an organisation's name.
    """
    if person.given:
        return ", ".join(filter(None, (person.family, person.given, person.suffix)))
    return person.family.replace(",", "") + ","


def _ris_entry(reference: ReferenceData) -> str:
    tags = [
        ("TY", "RPRT"),
        ("ID", reference.key),
        *(("AU", _name(person)) for person in reference.credited),
        *(("ED", _name(person)) for person in reference.editors),
        ("TI", reference.title_or_name),
        ("PY", reference.year),
        ("PB", reference.institute),
        ("T2", reference.series_name),
        # Reference managers look for the report number in SN, and pandoc in IS.
        ("SN", str(reference.identifier)),
        ("IS", str(reference.identifier)),
        ("DO", reference.doi),
        ("UR", reference.url),
        ("N1", reference.note),
    ]
    # A line break in a value would start a tag of its own.
    lines = (f"{tag}  - {' '.join(value.split())}\n" for tag, value in tags if value)
    return "".join(lines) + "ER  - \n"
