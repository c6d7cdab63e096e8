"""The DOI of an entry in the author's .bib file says which work the entry is."""

import pytest

from ...sites import DOI

WITHDRAWN = f"{DOI}NIST.SP.800-53r4"
COMMENT = f"note = {{Comment on \\url{{{WITHDRAWN}}}}}"


@pytest.mark.parametrize(
    ("fields", "is_reported"),
    [
        (f"doi = {{10.1145/123.456}}, {COMMENT}", False),
        (f"doi = {{\\url{{https://doi.org/10.1007/1\\_2}}}}, url = {{{WITHDRAWN}}}", False),
        ("doi = {10.1145/123.456}, howpublished = {A talk on NIST SP 800-53r4}", False),
        (f"doi = {{10.6028/jres.106.023}}, {COMMENT}", False),
        (f"doi = {{none}}, url = {{{WITHDRAWN}}}", True),
        (f"doi = {{{WITHDRAWN}}}, note = {{See also doi:10.1145/123.456}}", True),
    ],
)
def test_an_entry_with_another_doi_is_another_work(site, sync, feed, fields, is_reported):
    site.configure(
        ["sphinxcontrib.bibtex"],
        bibtex_bibfiles=["refs.bib"],
        nist_bibtex=True,
        nist_sources=[str(feed)],
    )
    site.file("refs.bib", f"@misc{{entry, title = {{A Title}}, {fields}}}")
    site.pages(index=":cite:`entry`\n\n.. bibliography::")
    sync()
    reported = ["53r4 was withdrawn" in warning for warning in site.build().warnings]
    assert reported == ([True] if is_reported else [])
