"""Finds out what a file's Sphinx project says: its conf.py, and its other pages."""
