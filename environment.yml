# conda env create -f environment.yml, from this folder; then conda activate variates.
# conda gives Python, and pip the packages, so the versions are exactly those of `make venv`.
name: variates
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.15
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .
