"""Plans the edits of `scan --fix`.

`rewrite` chooses a role or a new URL for each link. `link_names` finds the links that must keep
their names. `proof` parses the edited file, and accepts only the edits that change nothing else.
"""
