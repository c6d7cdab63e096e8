"""What NIST says of a publication: sources, the records file, status and export."""
