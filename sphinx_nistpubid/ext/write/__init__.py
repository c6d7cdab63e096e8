"""Runs while Sphinx writes: finds the stale pages, and replaces placeholders with real nodes.

Start at `pages`.
"""
