"""Reads the paths of csrc.nist.gov, which have had three forms.

- Since 2023, a page is /pubs/sp/800/56/a/r3/final, with files under /files/pubs/.../docs/.
- From 2017, it was /publications/detail/sp/800-56a/rev-3/final, with files under
  /csrc/media/publications/.../documents/.
- Before then, a file was /publications/nistpubs/800-38a/sp800-38a.pdf, at first without
  /publications.
"""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from ..errors import BesidePublicationError, PubIDError
from ..model import LinkKind, PubID
from ..series import ExtraSeries
from ..syntax import read_identifier
from ..vocabulary import MONTH_PATTERN

_PAGE = (
    r"(?:files/pubs|pubs|publications/detail|csrc/media/publications)"
    r"/(?P<series>[a-z-]+)/(?P<code>.+?)"
    r"(?:/(?P<stage>final|(?:public-)?draft|[if2-9](?:pd|prd|wd))(?:-\(\d\))?"
    r"|/archive/(?P<posted>[\d-]+))?"
    r"(?:/(?:docs|documents)/(?P<file>.+))?/?"
)
_OLD_FOLDER = (
    r"publications/(?P<collection>nistpubs|fips|nistir|drafts)/(?:archive/)?"
    r"(?:(?P<folder>[^/.]+)(?:/|$))?(?P<file>.+)?"
)
_DATED_WHITE_PAPER = (
    r"(?:files/pubs|pubs|publications/detail|csrc/media/publications)/(?:white-paper|cswp)"
    r"/(?P<year>20\d\d)/(?P<month>\d\d)/(?P<day>\d\d)/(?P<slug>[^/]+)"
    r"(?:/(?P<stage>final|draft|[if2-9]pd)|/(?P<archive>archive)(?:/[\d-]+)?)?/?"
)
# This maps each rare spelling of the start of a path to the usual spelling.
_RARE_STARTS = {
    "pubs/detail/": "publications/detail/",
    "publications/details/": "publications/detail/",
    "publications/(?=(?:sp|nistir|fips)/[\\d/a-z-]+/(?:final|draft))": "publications/detail/",
    "(?=(?:nistpubs|fips|nistir)/)": "publications/",
}
_SERIES_OF = {"nistpubs": "sp", "fips": "fips", "nistir": "ir", "drafts": "sp"}

# The paths of these pages do not spell their identifiers.
_MISNAMED = {
    "sp/800/27/r": "800-27rA",
    "sp/800/38/a/sup": "800-38Aadd",
    "sp/800/63/b/sup": "800-63Bsup1",
}

# NIST added these words to the name of a publication's own file. Any other word means that the file
# is something else.
_DECORATION = (
    r"[_ -]?(?:final|general|web|updated(?:-errata)?|with-?change-?notices?"
    r"|chng\d|change\d|key-management"
    rf"|{MONTH_PATTERN}[_-]?\d{{1,4}}(?:[_-]\d{{4}})?|(?<=[_-])\d\d-\d\d-\d{{4}}|(?<=_)\d{{6,8}})$"
)

_NO_PUBLICATION = ("this CSRC link does not name a publication", "use its identifier or DOI")


def read_csrc_path(path: str, extra: ExtraSeries, source: str) -> PubID:
    """Return the identifier that a path on CSRC names. Raises PubIDError if it names none."""
    path = path.lower()
    try:
        return _read_usual_path(path, extra, source)
    except PubIDError:
        usual = re.sub("//+", "/", path)
        for rare, start in _RARE_STARTS.items():
            usual = re.sub(f"^{rare}", start, usual)
        if paper := re.fullmatch(_DATED_WHITE_PAPER, usual):
            return _read_dated_white_paper(paper, source)
        if usual == path:
            raise
        return _read_usual_path(usual, extra, source)


def _read_dated_white_paper(paper: re.Match[str], source: str) -> PubID:
    """Return the identifier that a white paper had before 2022, which is its date, month first."""
    is_draft = paper["archive"] or paper["stage"] not in (None, "final")
    identifier = paper.expand(r"CSWP \g<month>\g<day>\g<year>") + (" ipd" if is_draft else "")
    return read_identifier(identifier, (), source).noting(link=LinkKind.PAGE, slug=paper["slug"])


def _read_usual_path(path: str, extra: ExtraSeries, source: str) -> PubID:
    if page := re.fullmatch(_PAGE, path):
        pubid = read_identifier(_page_identifier(page), extra, source)
        if page["file"]:
            named = _named_by_file(page["file"], pubid, extra, source)
            if not _is_within(named, pubid):
                raise _error_for_other_file(page["file"], pubid)
        is_vague = (page["stage"] or "").endswith("draft")
        return pubid.noting(
            link=LinkKind.SOME_DRAFT if is_vague else LinkKind.PAGE, posted=page["posted"] or ""
        )
    if old := re.fullmatch(_OLD_FOLDER, path):
        return _read_old_folder(old, extra, source)
    raise PubIDError(*_NO_PUBLICATION)


def _page_identifier(page: re.Match[str]) -> str:
    """Return the identifier in a match of `_PAGE`, as text for the grammar to read."""
    series, steps = page["series"], page["code"].split("/")
    may_have_title = series in ("cswp", "itlb", "itl-bulletin")
    if may_have_title and not re.fullmatch(r"\d+|[a-z]|upd\d", steps[-1]):
        steps.pop()  # The last step is the title.
    is_dated = len(steps) > 2 and re.fullmatch(r"(?:19|20)\d\d/\d\d/\d\d", "/".join(steps[:3]))
    if not steps or is_dated:
        raise PubIDError(*_NO_PUBLICATION)
    code = _MISNAMED.get(f"{series}/{page['code']}") or "-".join(steps)
    return f"{series} {code} {page['stage'] or ''}".rstrip()


def _read_old_folder(old: re.Match[str], extra: ExtraSeries, source: str) -> PubID:
    folder, file = old["folder"], old["file"]
    if file in ("index.html", "index.htm"):
        file = None
    if not folder and not file:
        raise PubIDError(*_NO_PUBLICATION)
    name = folder or file.rpartition(".")[0]
    if name[:1].isdigit():
        name = f"{_SERIES_OF[old['collection']]} {name}"
    try:
        pubid = read_identifier(name, extra, source)
    except PubIDError:
        raise PubIDError(*_NO_PUBLICATION) from None
    if folder and file:
        named = _named_by_file(file, pubid, extra, source)
        # One folder can hold all parts and revisions, so a file's name may be the more exact.
        if _is_within(pubid, named):
            pubid = named
        elif not _is_within(named, pubid):
            raise _error_for_other_file(file, pubid)
    if old["collection"] == "drafts":
        pubid = replace(pubid, stage=pubid.stage or "ipd")
    if pubid.series == "FIPS" and "".join(pubid.parts).isupper():
        # The "a" of fips-198a.pdf is a version of the file, and not a part.
        pubid = replace(pubid, parts=())
    # These file names predate DOIs, so their spelling says nothing about the DOI.
    pubid = replace(pubid, legacy_spellings=())
    return pubid.noting(link=LinkKind.SOME_DRAFT if pubid.stage else LinkKind.PAGE)


def _named_by_file(file: str, folder: PubID, extra: ExtraSeries, source: str) -> PubID:
    """Return the identifier in a file's name. Raises BesidePublicationError if it has none."""
    stem, _, extension = file.rpartition(".")
    if extension in ("pdf", "htm", "html", "epub") and "/" not in stem:
        folder_name = _squeezed(folder.without("update", "stage").render(publisher=False))
        while True:
            if _squeezed(stem) == folder_name:
                return folder  # The name is the folder's without its hyphen, as in "fips1402".
            shorter = re.sub(_DECORATION, "", stem)
            if shorter == stem:
                break
            stem = shorter
        stem = re.sub(r"revised(\d?)$", lambda revised: f"r{revised[1] or 1}", stem)
        with suppress(PubIDError):
            return read_identifier(stem, extra, source)
    raise _error_for_other_file(file, folder)


def _squeezed(text: str) -> str:
    return re.sub("^nist|[^a-z0-9]", "", text.lower())


def _is_within(vague: PubID, exact: PubID) -> bool:
    """Tell whether `exact` has all the elements of `vague`, and perhaps more."""
    return (
        (vague.series, vague.number) == (exact.series, exact.number)
        and vague.parts == exact.parts[: len(vague.parts)]
        and vague.edition in (None, exact.edition)
        and vague.translation in (None, exact.translation)
    )


def _error_for_other_file(file: str, pubid: PubID) -> BesidePublicationError:
    return BesidePublicationError(
        f"{file!r} is a file beside the publication {pubid}",
        f"keep it as an ordinary link, or cite '{pubid}' itself",
    )
