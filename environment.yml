# For conda users: `conda env create` in this folder. The packages come from the same lock as make's.
name: prodmaint
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.lock
      - -e .
