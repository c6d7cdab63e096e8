"""Runs while Sphinx reads a page. Start at `collect`.

`roles`, `directives` and `mentions` leave placeholder nodes, and `collect` stores their markup.
`failures` and `dropped_text` notice the text that Sphinx could not read.
"""
