"""Checks the options of the directives. A wrong value is reported and then ignored."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

from ...citing.setting_checks import catalogs_named, choose
from ...citing.settings import REFERENCE_STYLES, Settings
from ...pubid import ExtraSeries, PubID, PubIDError
from ...pubid.syntax import lower, read_head, tidy
from ...records import clean_doi, is_web_url
from ...records.record import TextEnum

# These options of `nist-cite` override the record.
DETAILS = ("title", "authors", "year", "doi", "url")

_Choice = TypeVar("_Choice", bound=TextEnum)


class Scope(TextEnum):
    """The values of `:scope:`, which says whose citations a list shows."""

    PROJECT = "project"
    PAGE = "page"


class Works(TextEnum):
    """The values of `:works:`, which says which works a bibliography lists."""

    CITED = "cited"  # These are the cited works, and those that the directive's content names.
    NAMED = "named"  # These are only the works that the content names.
    REMAINING = "remaining"  # These are as for CITED, without the works of the NAMED lists.


class SortOrder(TextEnum):
    """The values of `:sort:`, which orders the entries of a bibliography."""

    PUBID = "pubid"
    CITED = "cited"
    YEAR = "year"
    TITLE = "title"


class Layout(TextEnum):
    """The values of `:list:`, which says how a bibliography marks its entries."""

    LABELLED = "labelled"
    BULLET = "bullet"
    NUMBERED = "numbered"


class SeriesFilter(NamedTuple):
    """One item of `:series:`, such as "SP 800". A field that is None or empty admits any value."""

    publisher: str | None
    series: str | None
    subseries: str

    def admits(self, pubid: PubID) -> bool:
        return (
            self.publisher in (None, pubid.as_credited().publisher)
            and self.series in (None, pubid.series)
            and (not self.subseries or f"{pubid.number}-".startswith(f"{self.subseries}-"))
        )


class DirectiveOptions(NamedTuple):
    """The checked options of any of our directives, and a message for each wrong value."""

    style: str
    details: dict[str, str]
    errors: list[str]
    scope: Scope = Scope.PROJECT
    works: Works = Works.CITED
    series: tuple[SeriesFilter, ...] = ()
    sort: SortOrder = SortOrder.PUBID
    layout: Layout = Layout.LABELLED
    backlinks: bool = True
    status: bool = True
    hidden: bool = False
    catalog: tuple[str, ...] = ()
    statements: bool = False
    uncited: bool = False

    def only_page(self, docname: str) -> str | None:
        """Return the directive's `docname` if only that page's citations count, or else None."""
        return docname if self.scope is Scope.PAGE else None


def read_options(typed: Mapping[str, str], settings: Settings) -> DirectiveOptions:
    """Check the options as the author typed them, and fill in the defaults."""
    checks: dict[str, Callable[[str], object]] = {
        "style": lambda value: choose(value, REFERENCE_STYLES),
        "scope": lambda value: _member_named(value, Scope),
        "works": lambda value: _member_named(value, Works),
        "series": lambda value: _series(value, settings.series),
        "sort": lambda value: _member_named(value, SortOrder),
        "list": lambda value: _member_named(value.lower().replace("labeled", "labelled"), Layout),
        "catalog": catalogs_named,
        "doi": _doi,
        "url": _url,
    }
    values: dict[str, Any] = {"style": settings.bibliography_style}
    errors = []
    for name, value in typed.items():
        try:
            values[name] = checks.get(name, str)(value)
        except ValueError as error:
            errors.append(f"the option :{name}: is ignored, as {error}")
    return DirectiveOptions(
        details={name: values[name] for name in DETAILS if values.get(name)},
        errors=errors,
        layout=values.get("list", Layout.LABELLED),
        backlinks="no-backlinks" not in values,
        status="no-status" not in values,
        hidden="hidden" in values,
        statements="statements" in values,
        uncited="uncited" in values,
        **{
            name: values[name]
            for name in ("style", "scope", "works", "series", "sort", "catalog")
            if name in values
        },
    )


def _member_named(value: str, choices: type[_Choice]) -> _Choice:
    return choices(choose(value, tuple(member.value for member in choices)))


def _doi(value: str) -> str:
    if doi := clean_doi(value):
        return doi
    raise ValueError(f"{value!r} is not a DOI; write one such as 10.6028/NIST.IR.8228")


def _url(value: str) -> str:
    if is_web_url(value):
        return value
    raise ValueError(f"{value!r} is not an http or https URL without spaces")


def _series(value: str, extra: ExtraSeries) -> tuple[SeriesFilter, ...]:
    items = [item for item in re.split("[,;]", tidy(value)) if item.strip()]
    return tuple(_series_filter(item.strip(), extra) for item in items or [value])


def _series_filter(item: str, extra: ExtraSeries) -> SeriesFilter:
    try:
        head = read_head(lower(item), extra)
    except PubIDError as error:
        raise ValueError(error.problem) from None
    subseries = item[head.end :].rstrip("-")
    series = None
    if head.series:
        series = head.series.code
    elif subseries in ("800", "1800"):
        series = "SP"
    is_known = series or (head.publisher and not subseries)
    if not is_known or head.stage or not re.fullmatch(r"(\d+(-\d+)*)?", subseries):
        raise ValueError(f"{item!r} is not a series or subseries; write them as in 'SP 800, FIPS'")
    return SeriesFilter(head.publisher, series, subseries)
