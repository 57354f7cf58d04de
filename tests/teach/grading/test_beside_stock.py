"""On generated assignments and honest submissions, no cell scores lower than in stock nbgrader.

`make test-differential` runs hundreds of submissions.
"""

import os
import shutil
import subprocess
import sys

import pytest

from tests.teach.fixtures.graded_class import Results, collect_and_grade, empty_course, place
from tests.teach.grading.generated import Assignment
from variates_teach.course.folder import Course
from variates_teach.release import release_homework

ASSIGNMENTS = int(os.environ.get("DIFFERENTIAL_ASSIGNMENTS", "0"))
SEEDS, STUDENTS = (range(ASSIGNMENTS), 6) if ASSIGNMENTS else ([1], 3)


@pytest.mark.parametrize("seed", SEEDS)
def test_ours_never_scores_lower(tmp_path, seed):
    course = empty_course(tmp_path / "ours")
    assignment = Assignment(course, seed)
    release_homework(course, "lab")
    twin = Course(shutil.copytree(course.root, tmp_path / "stock").resolve())
    everyone = {f"student-{number}": assignment.submission() for number in range(STUDENTS)}

    ours = collect_and_grade(course, everyone, homework="lab")
    place(twin, everyone, "lab")
    command = [sys.executable, "-m", "nbgrader", "autograde", "lab"]
    run = subprocess.run(command, cwd=twin.root, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    stock = Results(twin, homework="lab").scores

    assert ours.scores.keys() == stock.keys() == everyone.keys()
    pairs = {(s, cell): (ours.scores[s][cell], stock[s][cell]) for s in stock for cell in stock[s]}
    higher = sum(mine > theirs for mine, theirs in pairs.values())
    passed = sum(theirs for _, theirs in pairs.values())
    print(f"{len(pairs)} cells, {passed:g} pass in stock, {higher} more here, ", end="")
    print(f"{len(ours.flagged)} of {STUDENTS} flagged")
    assert {key: pair for key, pair in pairs.items() if pair[0] < pair[1]} == {}
    assert passed > 0
