"""Finds out what the scan needs to know about a file's Sphinx project, without running Sphinx.

`sphinx_project` finds the project, and tells how Sphinx would treat a file. `conf_py` reads the
project's settings. `other_pages` looks up what other pages and translations say about a link.
"""
