#!/usr/bin/env bash
# Gradescope runs this once, from /autograder/source, to build the image.
set -euo pipefail
cd "$(dirname "$0")"

# The Python that made this zip: the pinned versions exist for it. Ubuntu 22.04 has only 3.10.
python="python$(cat python-version)"
if ! "$python" -c "import ensurepip" 2>/dev/null; then
  export DEBIAN_FRONTEND=noninteractive
  apt-get update
  apt-get install -y software-properties-common
  add-apt-repository -y ppa:deadsnakes/ppa
  apt-get install -y "$python" "$python-venv"
fi

"$python" -m venv ../venv
../venv/bin/python -m pip install --quiet --constraint constraints.txt ./*.whl
# Lists the fonts now, and not for every submission.
../venv/bin/python -c "import matplotlib.pyplot"
