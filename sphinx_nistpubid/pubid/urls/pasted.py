"""Reads DOIs, pasted links and the names of PDF files."""

from __future__ import annotations

import re
from urllib.parse import unquote

from ..errors import BesidePublicationError, PubIDError, outside_the_scheme
from ..model import LinkKind, PubID
from ..series import ExtraSeries
from ..syntax import read_identifier
from .csrc_paths import read_csrc_path
from .doi_rules import NIST_PREFIX
from .old_lists import read_list_entry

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
_HTML_EDITION = re.compile(r"(?:.*/)?(nist\.[a-z]+\.[\w.-]+)\.html?", re.IGNORECASE)
_CSRC_HOSTS = ("csrc.nist.gov", "beta.csrc.nist.gov", "csrc.ncsl.nist.gov")
_FIPS_AT_ITL = r"(?:div897/pubs|fipspubs)/fips?(\d+(?:-\d)?)\.html?"
_DATA_PREFIX = "10.18434/"
_JOURNAL_PATH = re.compile(r"(?:^|/)(jres|jpcrd)", re.IGNORECASE)

# NIST also keeps these publications as web pages, whose anchors the PDF lacks. Each row has a
# pattern and an identifier. The address is in lower case, with no scheme or "www.".
_WEB_EDITIONS = (
    (r"pages\.nist\.gov/800-63-3/sp800-63([abc])(?:\.html)?", r"SP 800-63\1"),
    (r"pages\.nist\.gov/800-63-3(?:/|/index\.html|/sp800-63-3(?:\.html)?)?", "SP 800-63-3"),
    (r"pages\.nist\.gov/800-63-4/sp800-63([abc]?)(?:\.html|/[\w/-]*(?:\.html)?)?",
     r"SP 800-63\1-4"),
    (r"pages\.nist\.gov/800-63-4(?:/|/index\.html)?", "SP 800-63-4"),
    (r"physics\.nist\.gov/(?:pubs/sp811(?:/.*)?|cuu/pdf/sp811\.pdf)", "SP 811e2008"),
    (r"nist\.gov/(?:pml|physical-measurement-laboratory)/special-publication-811(?:/.*)?",
     "SP 811e2008"),
    (r"nist\.gov/pml/special-publication-330(?:/.*)?", "SP 330-2019"),
    (r"physics\.nist\.gov/pubs/sp330(?:/.*)?", "SP 330e2008"),
    (r"physics\.nist\.gov/pubs/guidelines(?:/.*)?", "TN 1297"),
    (r"nist\.gov/pml/nist-technical-note-1297(?:/.*)?", "TN 1297"),
)  # fmt: skip


def read_link(text: str, extra: ExtraSeries, source: str) -> PubID | None:
    """Return the identifier in a DOI, a link or a file name. Return None for any other text."""
    if _PLAIN_DOI.fullmatch(text):  # The commonest case needs none of the steps below.
        return read_identifier(text[len(NIST_PREFIX) :], extra, source, text)
    link = _LINK.match(text)
    if link is None:
        if text[-4:].lower() != ".pdf":
            return None
        return read_identifier(text[:-4], extra, source).noting(link=LinkKind.FILE)
    host = (link["host"] or "").lower()
    path = unquote(re.split("[?#]", text[link.end() :])[0]).lstrip("/")
    if link["doi"] is not None or host in ("doi.org", "dx.doi.org"):
        return _read_doi(path, extra, source)
    url = text if re.match("(?i)https?://", text) else f"https://{host}{text[link.end() :]}"
    if host == "nvlpubs.nist.gov" and (html := _HTML_EDITION.fullmatch(path)):
        pubid = read_identifier(html[1], extra, source)
        return pubid.noting(link=LinkKind.WEB_EDITION, url=url)
    if host == "itl.nist.gov" and (fips := re.fullmatch(_FIPS_AT_ITL, path.lower())):
        pubid = read_identifier(f"FIPS {fips[1]}", extra, source)
        return pubid.noting(link=LinkKind.PAGE)
    if host == "nvlpubs.nist.gov":
        return _with_url_if_needed(
            url, _read_nvlpubs(path, extra, source).noting(link=LinkKind.FILE)
        )
    if host in _CSRC_HOSTS:
        entry = read_list_entry(url, extra, source)
        return _with_url_if_needed(url, entry or read_csrc_path(path, extra, source))
    if identifier := _web_edition_at(f"{host}/{path}"):
        return read_identifier(identifier, extra, source).noting(link=LinkKind.WEB_EDITION, url=url)
    if host == "dlmf.nist.gov":
        # This raises the grammar's own error for the DLMF.
        return read_identifier("DLMF", (), source)
    raise PubIDError(
        f"links to {host!r} do not name a NIST publication",
        "use its identifier, or a link to doi.org, nvlpubs.nist.gov or csrc.nist.gov",
    )


def _with_url_if_needed(url: str, pubid: PubID) -> PubID:
    """Note the pasted URL in the identifier, if a DOI by rule may not lead to the same document.

    Most drafts have no DOI, nor have many white papers. An archived page may be of any printing.
    """
    typed = pubid.as_typed
    return pubid.noting(url=url) if pubid.stage or typed.posted or typed.slug else pubid


def _read_doi(doi: str, extra: ExtraSeries, source: str) -> PubID:
    if doi.startswith(_DATA_PREFIX):
        raise outside_the_scheme("a data set, a Standard Reference Database (SRD) or a web site")
    if not doi.startswith(NIST_PREFIX):
        raise PubIDError("this DOI is not one of NIST's", f"those begin with {NIST_PREFIX}")
    doi = doi.rstrip("./")
    suffix = doi[len(NIST_PREFIX) :]
    if suffix[-4:].lower() == ".pdf":  # Such a DOI is not real, but was made from a file name.
        return read_identifier(suffix[:-4], extra, source)
    pubid = read_identifier(suffix, extra, source, doi)
    if not _DOI_SUFFIX.fullmatch(suffix):
        raise PubIDError("NIST's DOIs do not have this form", f"did you mean '{pubid}'?")
    return pubid


def _read_nvlpubs(path: str, extra: ExtraSeries, source: str) -> PubID:
    if journal := _JOURNAL_PATH.search(path):
        # This raises the grammar's own error for a journal.
        return read_identifier(journal[1], extra, source)
    name = path.rpartition("/")[2]
    stem, _, extension = name.rpartition(".")
    if not stem:
        raise PubIDError("the link names no file", "use the publication's identifier or DOI")
    if extension.lower() not in ("pdf", "epub"):
        raise BesidePublicationError(
            f"{name!r} is a file beside the publication", "keep it as an ordinary link"
        )
    return read_identifier(stem, extra, source)


def _web_edition_at(address: str) -> str:
    """Return the identifier of the publication at this host and path, or "" if there is none."""
    for pattern, identifier in _WEB_EDITIONS:
        if match := re.fullmatch(pattern, address.lower()):
            return match.expand(identifier)
    return ""
