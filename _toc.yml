format: jb-book
root: book/index
parts:
  - caption: The papers
    chapters:
      - file: notebooks/aghezzaf2007/overview
        sections:
          - file: notebooks/aghezzaf2007/model
          - file: notebooks/aghezzaf2007/reproduction
          - file: notebooks/aghezzaf2007/beyond
      - file: notebooks/zhou2012/overview
        sections:
          - file: notebooks/zhou2012/model
          - file: notebooks/zhou2012/reproduction
          - file: notebooks/zhou2012/beyond
  - caption: The ledger
    chapters:
      - file: book/errata
      - file: book/ledger
        sections:
          - glob: book/claims/*
  - caption: Reference
    chapters:
      - file: book/references
