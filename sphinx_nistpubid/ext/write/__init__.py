"""What runs while Sphinx writes: which pages are stale, and the nodes that go on each.

Start at `pages`. Import the modules by name: every build loads `assets`, but few need the rest.
"""
