import pytest

from .shared_list import RFC


@pytest.fixture
def project(site):
    def project(own=RFC, **settings):
        usual = {"bibtex_bibfiles": ["refs.bib"], "bibtex_default_style": "nist"}
        ours = {"nist_bibtex": True, "nist_bibtex_all_citations": True}
        site.configure(["sphinxcontrib.bibtex"], **usual | ours | settings)
        site.file("refs.bib", own)
        return site

    return project
