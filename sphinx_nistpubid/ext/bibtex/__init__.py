"""`nist_bibtex`: lets the roles of sphinxcontrib-bibtex cite NIST publications.

That extension reads its .bib files before any page. So `keys` first searches the source files, and
`entries` writes one more .bib file, with an entry for each key that may be cited. `citations` then
marks the keys that each page really cites, and `own_entries` tells which publication an entry of
the author's is. From there on, both are synced and checked like any other citation. `problems`
explains what sphinxcontrib-bibtex could not read or print. `steps` says what runs when.

`works` adds what our own roles cite, for `nist_bibtex_all_citations`, and `shared_list` finds the
entries that those roles can link. `style` is the pybtex style `nist`, which needs no setting.

Only `internals` knows how sphinxcontrib-bibtex works inside. That package is optional, so we import
nothing of it unless the project has loaded it.
"""
