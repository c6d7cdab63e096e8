"""Failures of this layer. Each message is one line that can be shown as it is."""


class RecordsError(Exception):
    """Records could not be read, fetched or saved."""


class SourceError(RecordsError):
    """A source failed. That is never the same as the source not knowing a publication."""


class FormatError(Exception):
    """A source's content is unusable. The caller knows the source's name, and adds it."""
