"""Reads and prints the labels of controls, such as "AC-2(1)".

`catalogs` lists NIST's catalogues, and `control` defines one control of a catalogue. `labels` reads
one label as an author types it, with help from `objectives`. `lists` splits a list or a range of
labels. `families` names the groups of controls.
"""
