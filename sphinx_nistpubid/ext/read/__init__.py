"""Runs while Sphinx reads a page: our roles and directives, and collecting their markup."""
