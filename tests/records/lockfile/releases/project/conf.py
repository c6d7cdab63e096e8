extensions = ["sphinx_nistpubid", "sphinxcontrib.bibtex"]
show_warning_types = True
bibtex_bibfiles = ["refs.bib"]
nist_bibtex = True
nist_cite_links = True
nist_cite_mentions = True
