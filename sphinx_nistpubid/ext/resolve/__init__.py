"""Runs once all pages are read. Start at `resolver`.

This package puts the markup of all pages together. It finds what is wrong, and works out the
content that each placeholder will show.
"""
