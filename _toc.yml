format: jb-book
root: book/index
parts:
  - caption: Start here
    chapters:
      - file: notebooks/guide/foundations
        sections:
          - file: notebooks/guide/exercises
            title: Exercises
      - file: book/course
  - caption: The papers
    chapters:
      - file: notebooks/aghezzaf2007/overview
        sections:
          - file: notebooks/aghezzaf2007/model
            title: The model
          - file: notebooks/aghezzaf2007/reproduction
            title: The reproduction
          - file: notebooks/aghezzaf2007/beyond
            title: Beyond the paper
          - file: notebooks/aghezzaf2007/exercises
            title: Exercises
          - file: notebooks/aghezzaf2007/your_data
            title: Your own data
      - file: notebooks/zhou2012/overview
        sections:
          - file: notebooks/zhou2012/model
            title: The model
          - file: notebooks/zhou2012/reproduction
            title: The reproduction
          - file: notebooks/zhou2012/beyond
            title: Beyond the paper
          - file: notebooks/zhou2012/exercises
            title: Exercises
          - file: notebooks/zhou2012/your_data
            title: Your own data
      - file: notebooks/chen2015/overview
        sections:
          - file: notebooks/chen2015/model
            title: The model
          - file: notebooks/chen2015/reproduction
            title: The reproduction
          - file: notebooks/chen2015/beyond
            title: Beyond the paper
          - file: notebooks/chen2015/exercises
            title: Exercises
          - file: notebooks/chen2015/your_data
            title: Your own data
      - file: notebooks/hoyningen2015/overview
        sections:
          - file: notebooks/hoyningen2015/model
            title: The model
          - file: notebooks/hoyningen2015/reproduction
            title: The reproduction
          - file: notebooks/hoyningen2015/beyond
            title: Beyond the paper
          - file: notebooks/hoyningen2015/exercises
            title: Exercises
          - file: notebooks/hoyningen2015/your_data
            title: Your own data
      - file: notebooks/zhou2015/overview
        sections:
          - file: notebooks/zhou2015/model
            title: The model
          - file: notebooks/zhou2015/reproduction
            title: A worked example
          - file: notebooks/zhou2015/beyond
            title: Beyond the paper
          - file: notebooks/zhou2015/bound
            title: A lower bound
          - file: notebooks/zhou2015/exercises
            title: Exercises
          - file: notebooks/zhou2015/your_data
            title: Your own data
      - file: notebooks/guide/real_failures
      - file: notebooks/guide/joint_planning
      - file: notebooks/guide/conclusions
      - file: notebooks/guide/own_method
      - file: book/instances
  - caption: Plan your own plant
    chapters:
      - file: book/guide/commands
      - file: book/guide/records
      - file: book/guide/tables
      - file: book/guide/answers
      - file: book/guide/ongoing
      - file: book/guide/crew
      - file: book/guide/advance
      - file: book/guide/failures
      - file: book/guide/own
      - file: book/guide/notebooks
      - file: notebooks/guide/case_study
  - caption: The ledger
    chapters:
      - file: book/findings
      - file: book/errata
      - file: notebooks/guide/wrong_models
      - file: book/origins
      - file: book/ledger
        sections:
          - glob: book/claims/*
  - caption: Reference
    chapters:
      - file: book/glossary
      - file: book/solvers
      - file: book/studies
      - file: book/paper-folder
      - file: book/benchmarks
        sections:
          - file: book/benchmark-details
          - file: book/public-data
      - file: book/api
        sections:
          - glob: book/api/*
      - file: book/references
