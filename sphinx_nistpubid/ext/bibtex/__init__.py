"""`nist_bibtex`: lets the roles of sphinxcontrib-bibtex cite NIST publications.

That extension reads its .bib files before any page. So `entries` first writes one more file, with
an entry for each key that may be cited. `citations` then marks the keys that each page really
cites, and from there on they are synced and checked like any other citation.

sphinxcontrib-bibtex is optional, so we import nothing of it until the setting is on.
"""
