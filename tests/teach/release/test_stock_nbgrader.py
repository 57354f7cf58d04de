"""nbgrader's own commands and formgrader, run from a course folder."""

import json
import re
import subprocess
import sys
from urllib.error import HTTPError

import pytest

from tests.teach.fixtures.lab_server import running_lab
from tests.teach.fixtures.small_course import save, small_course
from variates_teach.course.notebooks import load_notebook
from variates_teach.course.specimens import fill_in
from variates_teach.lab.server import lab_arguments
from variates_teach.release import student_files
from variates_teach.store.gradebook import open_gradebook

# The stock command, less the seconds that an unused optional import takes.
NBGRADER = (
    "import sys; sys.modules['rfc3987_syntax'] = None\n"
    "from nbgrader.apps.nbgraderapp import main; main()"
)
ANSWERS = {
    "double": "def double(x):\n    return x + 1",
    "written": "Twice $x$. <script>steal()</script><img src=x onerror=steal()> ![](attachment:a)",
}


def nbgrader(course, *arguments):
    command = [sys.executable, "-c", NBGRADER, *map(str, arguments)]
    result = subprocess.run(command, cwd=course.root, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    course = small_course(tmp_path_factory.mktemp("course"))
    open_gradebook(course).close()
    nbgrader(course, "generate_assignment", "hw01")
    blank = load_notebook(course.released / "hw01" / "hw01.ipynb")
    save(fill_in(blank, ANSWERS), course.submitted("hw01", "ada") / "hw01.ipynb")
    nbgrader(course, "autograde", "hw01")
    return course


@pytest.fixture(scope="module")
def lab(course, tmp_path_factory):
    save(load_notebook(course.lectures / "01-doubling.ipynb"), course.lectures / "00-start.ipynb")
    with running_lab(course.lectures, tmp_path_factory.mktemp("jupyter")) as lab:
        yield lab


def test_generate_assignment_writes_what_release_writes(course):
    stock = (course.released / "hw01" / "hw01.ipynb").read_bytes()
    assert stock == student_files(course, "hw01")["hw01.ipynb"]


def test_autograde_runs_the_hidden_tests(course):
    with open_gradebook(course) as gradebook:
        grades = gradebook.find_submission_notebook("hw01", "hw01", "ada").grades
        scores = {grade.name: grade.auto_score for grade in grades}
    assert scores == {"double_visible": 1, "double_law": 0, "written": None}


def test_validate_runs_the_visible_tests(course):
    blank, answered = course.released / "hw01", course.submitted("hw01", "ada")
    said = nbgrader(course, "validate", blank / "hw01.ipynb", answered / "hw01.ipynb")
    assert re.search("VALIDATION FAILED.*NotImplementedError.*Success", said, re.DOTALL)


def test_generate_feedback_shows_no_hidden_test(course):
    nbgrader(course, "generate_feedback", "hw01")
    page = (course.feedback("hw01", "ada") / "hw01.html").read_text("utf-8")
    assert "AssertionError" in page and "SECRET" not in page


def test_lab_opens_the_start_page_on_loopback_behind_a_token(lab):
    assert lab.hostname == "127.0.0.1" and len(lab.token) >= 32
    assert f"/lab/tree/notebooks/00-start.ipynb?token={lab.token}" in lab.log.read_text("utf-8")
    assert "variates.toml" in lab.get("api/contents")
    with pytest.raises(HTTPError, match="403"):
        lab.get("api/contents", token=False)


def test_formgrader_shows_a_submission_offline_and_runs_none_of_its_scripts(lab):
    (submission,) = json.loads(lab.get("formgrader/api/submitted_notebooks/hw01/hw01"))
    assert (submission["student"], submission["score"]) == ("ada", 1)
    page = lab.get(f"formgrader/submissions/{submission['id']}/?index=0")
    assert '<p>Twice <span class="tex">$x$' in page and "<h1>Homework 1: doubling</h1>" in page
    assert not re.search(r"<script>steal|<img[^>]*onerror", page)
    assert not re.search(r'<script[^>]* src="(https?:)?//', page)


@pytest.mark.parametrize("extra", [["--ip", "::1"], ["--ip=::1"], ["--ServerApp.ip=::1"]])
def test_an_option_of_the_users_replaces_ours(course, extra):
    arguments = lab_arguments(course, course.lectures / "none.ipynb", extra)
    assert arguments[: len(extra)] == extra and "--ServerApp.ip=127.0.0.1" not in arguments
