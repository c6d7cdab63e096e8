"""Holds what a source says about one publication, and converts that to and from JSON."""

from __future__ import annotations

import re
from enum import Enum
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from ..pubid.urls import doi_url

DOI_PATTERN = r"10\.\d{4,9}/[^\s\x00-\x1f]+"
DATE_PATTERN = r"[12][0-9]{3}(?:-[0-9][0-9]){0,2}"
# This pattern is slow to compile and seldom needed, so call `str.isprintable` first.
UNPRINTABLE = "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufeff\ufffe\uffff]"
PARTICLES = "am|da|de|del|della|den|der|di|dos|du|la|le|ten|ter|van|von|zu"
SUFFIXES = "Jr|Sr|II|III|IV"
# The name of a body, such as "Optics Division", can have the shape of a person's name.
WORD_FOR_A_BODY = (
    r"\b(?:Agency|Associat|Board|Bureau|Center|College|Commi|Company|Corp|Council|Department"
    r"|Division|Foundation|Group|Inc\b|Institut|Laborator|LLC|LLP|Ltd|Office|Program|Section|Service"
    r"|Staff|Standards|Team|Technolog|Universit)"
)
_WEB_URL = r"(?i)https?://[^\s/?#\x00-\x1f][^\s\x00-\x1f]*"


class TextEnum(str, Enum):
    """An enum whose members print as their values, as `StrEnum` does from Python 3.11 on."""

    def __str__(self) -> str:
        return str(self.value)


class RecordStatus(TextEnum):
    """What the feed says about one printing."""

    ACTIVE = "active"
    WITHDRAWN = "withdrawn"
    RETIRED = "retired"  # NIST says this of a draft that it has given up.


class Author(NamedTuple):
    family: str  # An organisation has its whole name here.
    given: str = ""
    suffix: str = ""

    def with_initials(self) -> str:
        """Return the name as NIST's references print it, such as "Bassham LE III"."""
        given = re.sub(rf"\([^()]*\)|(?<=\s)(?:{PARTICLES})\b|(?<=\.)[a-z]{{2,}}", "", self.given)
        initials = "".join(name[0] for name in re.findall(r"[^\W\d_][^\s.-]*", given))
        return " ".join(filter(None, (self.family, initials.upper(), self.suffix.rstrip("."))))


class Record(NamedTuple):
    """What a source says about one printing of a publication."""

    id: str  # This is the identifier in the short style. A few library records have none.
    title: str = ""
    authors: tuple[Author, ...] = ()
    editors: tuple[Author, ...] = ()
    date: str = ""  # The date of issue is "2020", "2020-09" or "2020-09-23".
    posted: str = ""  # This printing went online on this day.
    doi: str = ""
    page: str = ""  # This is the publication's page on CSRC.
    status: RecordStatus | None = None  # This is None if the source gives no status.
    withdrawn: str = ""  # This is the date of the withdrawal.
    successors: tuple[str, ...] = ()
    other_years: tuple[str, ...] = ()  # The source contradicts `date` by also giving these years.
    updated: str = (
        ""  # The title page gives this day for the update, and `posted` does not tell it.
    )

    @property
    def update_day(self) -> str:
        """Return the day as of which this printing includes updates, or "" if we know none."""
        day = self.updated or (self.posted if "-upd" in self.id else "")
        return day if len(day) == len("2020-12-10") else ""

    @property
    def url(self) -> str | None:
        if self.doi:
            return doi_url(self.doi)
        return self.page if is_web_url(self.page) else None

    def to_json(self) -> dict[str, Any]:
        data = {name: value for name, value in self._asdict().items() if value}
        for role in ("authors", "editors"):
            if role in data:
                data[role] = [_author_to_json(author) for author in data[role]]
        return data

    @classmethod
    def from_json(cls, data: object) -> Record:
        """Read a record. Raises a ValueError that names the field if `data` has the wrong shape."""
        if not isinstance(data, dict):
            raise ValueError("a record must be an object")
        fields: dict[str, Any] = {"id": ""}
        for name, value in data.items():
            if name in ("authors", "editors"):
                fields[name] = tuple(map(_author_from_json, list_of(dict, value, name)))
            elif name in ("successors", "other_years"):
                fields[name] = tuple(list_of(str, value, name))
            elif name not in cls._fields:
                raise ValueError(f"a record has no field {name!r}")
            elif not isinstance(value, str):
                raise ValueError(f"{name!r} must be text")
            else:
                fields[name] = value
        if status := fields.pop("status", ""):
            if status not in tuple(RecordStatus):
                raise ValueError("'status' must be active, withdrawn or retired")
            fields["status"] = RecordStatus(status)
        for name in ("date", "posted", "withdrawn", "updated"):
            if fields.get(name) and not re.fullmatch(DATE_PATTERN, fields[name]):
                raise ValueError(f"{name!r} must be like 2020 or 2020-09-23, not {fields[name]!r}")
        record = cls(**fields)
        text = "".join((record.title, *map("".join, record.authors + record.editors)))
        if not text.isprintable() and re.search(UNPRINTABLE, text):
            raise ValueError("its title or a name has a control character")
        return record


def list_of(kind: type, value: object, name: str) -> list[Any]:
    """Return `value` if it is a list of `kind`, or raise a ValueError that names the field."""
    if not isinstance(value, list) or not all(isinstance(item, kind) for item in value):
        raise ValueError(f"{name!r} must be a list of {'texts' if kind is str else 'objects'}")
    return value


def is_web_url(url: str) -> bool:
    return re.fullmatch(_WEB_URL, url) is not None


def clean_doi(text: object) -> str:
    """Return the DOI from a DOI or a doi.org link, or "" if there is none."""
    if not isinstance(text, str):
        return ""
    text, links = re.subn(r"(?i)^(?:https?://)?(?:dx\.)?doi\.org/", "", text.strip())
    doi = unquote(text) if links else re.sub(r"(?i)^doi: ?", "", text)
    return doi if re.fullmatch(DOI_PATTERN, doi) and doi.isprintable() else ""


def safe_url(url: str) -> str:
    """Percent-encode whatever HTML, LaTeX or BibTeX could take for markup."""
    return quote(url, safe="%/:?#[]@!$&'()*+,;=")


def _author_to_json(author: Author) -> dict[str, str]:
    return {name: value for name, value in zip(Author._fields, author, strict=True) if value}


def _author_from_json(data: dict[str, object]) -> Author:
    texts = {name: value for name, value in data.items() if isinstance(value, str)}
    if "family" not in texts or texts != data or not set(texts) <= set(Author._fields):
        raise ValueError("an author has 'family', and may have 'given' and 'suffix', all as text")
    return Author(**texts)
