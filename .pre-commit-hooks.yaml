- id: nistpubid-scan
  name: NIST links and citations
  description: Find links to NIST publications that are withdrawn, unknown or rotten.
  entry: nistpubid scan --force-exclude
  language: python
  require_serial: true
