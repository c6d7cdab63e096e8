"""Builds this manual. Its pages are plain Markdown, so they can also be read in the repository."""

from sphinx_nistpubid import __version__

project = "sphinx-nistpubid"
release = __version__

extensions = ["myst_parser"]
# Headings get the anchors that GitHub gives them, and a link to a missing anchor is a warning.
myst_heading_anchors = 3
nitpicky = True
# Smart quotes would turn the "--fix" in a heading into a dash.
smartquotes = False

html_theme = "furo"
html_title = project
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_copyright = False
