- id: nistpubid-scan
  name: NIST links and citations
  description: Find links to NIST publications that are withdrawn, unknown or rotten.
  entry: nistpubid scan
  language: python
  files: (?i)\.(rst|rest|md|markdown|myst|py|pyi|txt|text|inc)$
  require_serial: true
