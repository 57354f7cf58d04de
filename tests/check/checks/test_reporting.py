"""What a failure looks like in a real kernel."""

import base64
import io
import json

import matplotlib.image
import nbformat
import pytest
from nbclient import NotebookClient

from variates.check.diagnosis.plotting import render_png
from variates.check.failure import FAILURE_TYPE

ANSWER = "import math\ndef wait(rng, rate):\n    return -rate * math.log(rng.random())"
TEST = """import scipy.stats, variates.check
variates.check.law(wait, scipy.stats.expon(scale=1 / 4), rate=4)  # secret"""


@pytest.fixture(scope="module")
def outputs():
    sources = {
        "answer": ANSWER,
        "preload": "import os, variates.check\nos.environ['VARIATES_DEFER_PLOTS'] = '1'\n"
        "variates.check.preload()",
        "deferred": TEST,
        "modules": "import sys\nos.environ.pop('VARIATES_DEFER_PLOTS')\n"
        "'matplotlib' in sys.modules",
        "drawn": TEST,
        "passing": TEST.replace("1 / 4", "4"),
    }
    notebook = nbformat.v4.new_notebook(
        cells=list(map(nbformat.v4.new_code_cell, sources.values()))
    )
    NotebookClient(notebook, allow_errors=True, timeout=600, startup_timeout=300).execute()
    return {name: cell.outputs for name, cell in zip(sources, notebook.cells, strict=True)}


def test_a_failure_shows_its_diagnosis_and_picture_but_no_source(outputs):
    bundle, error = outputs["drawn"]
    assert bundle.data[FAILURE_TYPE]["diagnosis"] == "rate-for-mean"
    assert base64.b64decode(bundle.data["image/png"]).startswith(b"\x89PNG")
    assert error.ename == "CheckFailed"
    assert "The rate was taken for the mean" in error.traceback[-1]
    assert "secret" not in json.dumps(outputs["drawn"])


def test_a_grader_can_leave_the_drawing_until_later(outputs):
    bundle, _ = outputs["deferred"]
    assert "image/png" not in bundle.data
    assert outputs["modules"][0].data["text/plain"] == "False"
    image = matplotlib.image.imread(io.BytesIO(render_png(bundle.data[FAILURE_TYPE]["plot"])))
    assert image.std() > 0.05


def test_a_pass_is_one_line_and_preloading_is_silent(outputs):
    (line,) = outputs["passing"]
    assert (line.name, line.text) == ("stdout", "wait: the values have the right law.\n")
    assert outputs["preload"] == []
