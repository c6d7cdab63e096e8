"""DOIs, pasted links and PDF file names."""

from __future__ import annotations

import re
from urllib.parse import unquote

from ..errors import BesidePublicationError, PubIDError
from ..model import PubID
from ..series import ExtraSeries
from ..syntax import read_identifier
from .csrc_paths import read_csrc_path
from .doi_rules import NIST_PREFIX

_LINK = re.compile(
    r"(?P<doi>(?:doi:? ?)?(?=10\.\d{4,9}(?:/|%2f)))"
    r"|(?:doi:? ?)?(?:(?:https?|ftp)://|(?=[a-z.]*(?:nist\.gov|doi\.org)/))"
    r"(?:www\.)?(?P<host>[^/?#]*?)(?::(?:80|443))?(?=[/?#]|$)",
    re.IGNORECASE | re.ASCII,
)
_DOI_SUFFIX = re.compile(r"(?:nist|nbs)\.[a-z-]+\.[\w./-]+", re.IGNORECASE | re.ASCII)
_PLAIN_DOI = re.compile(
    rf"{re.escape(NIST_PREFIX)}{_DOI_SUFFIX.pattern}(?<![./])(?<!\.pdf)", _DOI_SUFFIX.flags
)
_JOURNAL_PATH = re.compile(r"(?:^|/)(jres|jpcrd)", re.IGNORECASE)


def read_link(text: str, extra: ExtraSeries, source: str) -> PubID | None:
    """The identifier in a DOI, link or file name; None if `text` is none of those."""
    if _PLAIN_DOI.fullmatch(text):  # the commonest case needs none of the care below
        return read_identifier(text[len(NIST_PREFIX) :], extra, source, text)
    link = _LINK.match(text)
    if link is None:
        is_file_name = text[-4:].lower() == ".pdf"
        return read_identifier(text[:-4], extra, source) if is_file_name else None
    host = (link["host"] or "").lower()
    path = unquote(re.split("[?#]", text[link.end() :])[0]).lstrip("/")
    if link["doi"] is not None or host in ("doi.org", "dx.doi.org"):
        return _read_doi(path, extra, source)
    if host == "nvlpubs.nist.gov":
        return _read_nvlpubs(path, extra, source)
    if host == "csrc.nist.gov":
        return read_csrc_path(path, extra, source)
    raise PubIDError(
        f"links to {host!r} do not name a NIST publication",
        "use its identifier, or a link to doi.org, nvlpubs.nist.gov or csrc.nist.gov",
    )


def _read_doi(doi: str, extra: ExtraSeries, source: str) -> PubID:
    if not doi.startswith(NIST_PREFIX):
        raise PubIDError("this DOI is not one of NIST's", f"those begin with {NIST_PREFIX}")
    doi = doi.rstrip("./")
    suffix = doi[len(NIST_PREFIX) :]
    if suffix[-4:].lower() == ".pdf":  # no DOI ends so: it was put together from a file name
        return read_identifier(suffix[:-4], extra, source)
    pubid = read_identifier(suffix, extra, source, doi)
    if not _DOI_SUFFIX.fullmatch(suffix):
        raise PubIDError("NIST's DOIs do not have this form", f"did you mean '{pubid}'?")
    return pubid


def _read_nvlpubs(path: str, extra: ExtraSeries, source: str) -> PubID:
    if journal := _JOURNAL_PATH.search(path):
        return read_identifier(journal[1], extra, source)  # refused, in the grammar's words
    name = path.rpartition("/")[2]
    stem, _, extension = name.rpartition(".")
    if not stem:
        raise PubIDError("the link names no file", "use the publication's identifier or DOI")
    if extension.lower() not in ("pdf", "epub"):
        raise BesidePublicationError(
            f"{name!r} is a file beside the publication", "keep it as an ordinary link"
        )
    return read_identifier(stem, extra, source)
