format: jb-book
root: book/index
parts:
  - caption: The ledger
    chapters:
      - file: book/errata
      - file: book/ledger
        sections:
          - glob: book/claims/*
  - caption: Reference
    chapters:
      - file: book/references
