"""Reads and prints the labels of controls, such as "AC-2(1)".

`catalogs` lists NIST's catalogues, and `control` defines one control of a catalogue. `labels` reads
what an author types, with help from `lists` and `objectives`. `families` names the groups
of controls.
"""
