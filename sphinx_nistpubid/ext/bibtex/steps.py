"""Does the work of `nist_bibtex` at each step of a build. The methods are in running order."""

from __future__ import annotations

from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx

from ...citing import Lookup
from ..domain import NistDomain
from ..read.rewording import FetchRecords
from .citations import mark_citations, marked_keys
from .entries import expected_works, generated_file, write_entries
from .internals import BibtexData, WarningListener, add_file, require_extension
from .keys import search_source_files
from .problems import explain_malformed_key, unread_files
from .shared_list import note_conditions_of_lists
from .works import as_listed, cite_entries, listed_works


class BibtexSteps:
    """Writes our .bib file, and handles the events of one build for `nist_bibtex`."""

    def __init__(self, app: Sphinx, lookup: Lookup, fetch_records: FetchRecords) -> None:
        """Write our .bib file.

        sphinxcontrib-bibtex 2.6 reads the file as soon as Sphinx makes its environment.
        """
        require_extension(app, "nist_bibtex")
        found = self._found = search_source_files(app, app.config.exclude_patterns)
        # An earlier release searched the excluded files too, and its sync stored none of their
        # keys. A page may take text from such a file in a way that we cannot follow.
        if lookup.is_after_upgrade:
            found = search_source_files(app, ())
        self._listed, self._expected = listed_works(lookup), {}
        if lookup.settings.bibtex_all_citations and lookup.settings.sync:
            self._expected = expected_works(app, self._listed, lookup, fetch_records)
        listed = {edition: reference for edition, (_, reference) in self._listed.items()}
        expected = {edition: work.reference for edition, work in self._expected.items()}
        self._to_cite = write_entries(app, found, listed, expected, lookup, fetch_records)
        add_file(app, generated_file(app))
        self._listener = WarningListener()
        self._listener.start()

    def connect(self, app: Sphinx) -> None:
        # sphinxcontrib-bibtex 2.7 reads the .bib files in this event, with priority 500.
        app.connect("builder-inited", self.note_unread_files, priority=501)
        app.connect("source-read", lambda *_: self._listener.start(), priority=0)
        # This runs before we look for mentions, which has priority 899.
        app.connect("doctree-read", self.finish_parsing, priority=898)
        # This runs after we have collected the page's citations, which has priority 900.
        app.connect("doctree-read", self.finish_collecting, priority=902)
        # sphinxcontrib-bibtex fills its lists in this event, with priority 500.
        app.connect("env-updated", self.finish_reading, priority=501)
        # This may raise an error, so every other extension gets to finish first.
        app.connect("build-finished", self.finish, priority=999)

    def note_unread_files(self, app: Sphinx) -> None:
        """Store the warnings about .bib files, because they are given only when a file changes."""
        domain, data, warnings = NistDomain.of(app.env), BibtexData(app.env), self._listener.stop()
        if domain.bib_files[0] != data.stamp:
            domain.bib_files = data.stamp, unread_files(warnings, data.files)

    def finish_parsing(self, app: Sphinx, doctree: nodes.document) -> None:
        """Mark the citations of a page, and note the .bib files that its directives cannot read."""
        docname, warnings = app.env.docname, self._listener.stop()
        mark_citations(app, doctree, self._found.prefixes, warnings)
        if NistDomain.of(app.env).lookup.settings.bibtex_all_citations:
            note_conditions_of_lists(app.env, doctree)
        if failures := unread_files(warnings, [], Path(app.env.doc2path(docname))):
            NistDomain.of(app.env).failures.setdefault(docname, []).extend(failures)

    def finish_collecting(self, app: Sphinx, doctree: nodes.document) -> None:
        """Under `nist_bibtex_all_citations`, let the page cite the entries with no keyword."""
        domain = NistDomain.of(app.env)
        if domain.lookup.settings.bibtex_all_citations and app.env.docname in domain.pages:
            app.env.note_dependency(str(generated_file(app)))  # That file names these entries.
            if self._to_cite:
                cite_entries(app.env, doctree, self._to_cite, self._found.prefixes)

    def finish_reading(self, app: Sphinx, _: object) -> None:
        """Note the listed works, and the keys that our search has found wherever they are cited."""
        domain = NistDomain.of(app.env)
        works = {edition: work for edition, (work, _) in self._listed.items()}
        in_lists = BibtexData(app.env).listed_keys() if self._expected else set()
        for edition, publication in self._expected.items():
            if self._to_cite[edition] in in_lists:
                works[edition] = as_listed(publication)
        domain.bibtex_works = works
        in_files = set().union(*self._found.by_file.values())
        for (docname, position), key in marked_keys(domain):
            source, _ = domain.pages[docname].locations[position]
            if key not in self._found.by_file.get(Path(source).resolve(), ()):
                in_files.discard(key)
        domain.bibtex_keys_in_files = frozenset(in_files)

    def finish(self, app: Sphinx, error: Exception | None) -> None:
        """Stop listening for warnings, and explain the error if a role has stopped the build."""
        self._listener.stop()
        if error:
            explain_malformed_key(app, error)
