"""What runs while Sphinx reads a page: the roles and directives, and collecting their uses.

Import the modules by name: `lookup` and `options` load the parser, which not every build needs.
"""
