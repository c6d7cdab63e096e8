"""The security and measurement handbook of an imagined calibration service."""

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

project = "Calibration Service Handbook"
author = "The Calibration Service"
html_show_copyright = False
html_title = project

extensions = ["sphinx_nistpubid"]

# Old archives are encrypted with DES, so the handbook has to name its withdrawn standard.
# An old contract names a withdrawn control.
nist_allow_outdated = ["FIPS 46-3", "SC-13(1)"]

latex_documents = [("index", "handbook.tex", project, author, "howto")]
latex_elements = {"papersize": "a4paper"}


class WithSource(SphinxDirective):
    """Shows its content, and then the markup that gave it. Your own project has no need of this."""

    has_content = True

    def run(self):
        source = "\n".join(self.content)
        return [*self.parse_content_to_nodes(), nodes.literal_block(source, source, language="rst")]


def setup(app):
    app.add_directive("with-source", WithSource)
