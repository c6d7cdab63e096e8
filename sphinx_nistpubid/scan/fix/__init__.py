"""Plans the edits of `scan --fix` in `rewrite`, and keeps only those that have a `proof`."""
