"""Holds what NIST says about controls.

`record` has one control's record and one release of a catalogue. A `baseline` selects controls, and
`profile` reads a baseline from an OSCAL file.
"""
