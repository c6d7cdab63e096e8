"""Defines the errors of this package. Each message is one line that can be shown to the user."""


class RecordsError(Exception):
    """Records could not be read, fetched or saved."""


class UnwritableError(RecordsError):
    """The records file could not be saved."""


class SourceError(RecordsError):
    """A source failed. That never means that the source does not know a publication."""


class ControlsSourceError(SourceError):
    """A source of controls failed. Publications can still be looked up in the other sources."""


class FormatError(Exception):
    """A source's content cannot be used. The caller adds the name of the source to the message."""


class ControlsFormatError(FormatError):
    """A file is a catalogue or a baseline, but its content cannot be used."""
