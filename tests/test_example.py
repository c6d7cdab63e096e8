"""Tests example_docs from end to end, through the sphinx-testing package."""

import unittest
from pathlib import Path

from sphinx.util.docutils import docutils_namespace
from sphinx_testing import with_app

from .sites import DOI, Built
from .tables import ROOT

EXAMPLE = {"srcdir": str(ROOT / "example_docs"), "copy_srcdir_to_tmpdir": True}


class TestExample(unittest.TestCase):
    def run(self, result=None):
        # Otherwise a second application warns that nodes are registered twice.
        with docutils_namespace():
            return super().run(result)

    @with_app(buildername="html", **EXAMPLE)
    def test_html(self, app, status, warning):
        app.build()
        built = Built(Path(app.outdir))
        assert warning.getvalue() == ""
        assert built.citations()[0] == ("NIST SP 800-53r5", DOI + "NIST.SP.800-53r5")
        entries = built.entries("references.html")
        assert any("Joint Task Force (2020) Security and Privacy Controls" in e for e in entries)
        assert any("Withdrawn 2005-05-19." in entry for entry in entries)
        assert built.dead_links() == []

    @with_app(buildername="latex", **EXAMPLE)
    def test_pdf(self, app, status, warning):
        app.build()
        assert warning.getvalue() == ""
        pdf = Built(Path(app.outdir)).pdf()
        assert "[NIST SP 800-53r5] Joint Task Force (2020) Security and Privacy" in pdf.text
        assert {DOI + "NIST.SP.800-53r5", DOI + "NIST.FIPS.202#page=28"} <= pdf.urls
        assert pdf.dead_links == []
        assert "Overfull" not in pdf.log
