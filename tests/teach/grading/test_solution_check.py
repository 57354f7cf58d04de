"""Grading stops, with the cause, for a solution that loses points or a setting that is not met."""

import shutil
from pathlib import Path

import nbgrader
import pytest

from tests.teach.fixtures.graded_class import (
    Results,
    Work,
    configure,
    empty_course,
    hidden,
    place,
    variates,
    write_notebook,
)
from variates_teach.grading import solution_check
from variates_teach.grading.assignment.loading import load_assignment
from variates_teach.release import release_homework


@pytest.fixture
def course(tmp_path):
    course = empty_course(tmp_path / "course")
    write_notebook(course, "lab", ("x", "x = 1"), ("x_test", "assert x == 1"))
    release_homework(course, "lab")
    place(course, {"ada": Work(course, {"x": "x = 1"}, "lab")}, "lab")
    return course


def test_the_solution_runs_once_for_each_version_and_a_bad_one_changes_nothing(course, monkeypatch):
    runs, real = [], solution_check.mark_submission
    monkeypatch.setattr(solution_check, "mark_submission", lambda *a: runs.append(a) or real(*a))
    variates(course, "grade", "lab")
    variates(course, "grade", "lab", "--force")
    assert [submission.student for _, submission, *_ in runs] == ["Your solution", "A blank"]

    write_notebook(course, "lab", ("x", "x = 1"), ("x_test", hidden("import not_installed")))
    for _ in range(2):
        printed = variates(course, "grade", "lab", expect=1)
        assert "lab.ipynb, x_test: 0 of 1. ModuleNotFoundError: No module named 'not_" in printed
    assert Results(course, homework="lab").scores == {"ada": {"x_test": 1}}
    assert "ada: 0 of 1" in variates(course, "grade", "lab", "--skip-solution-check")

    write_notebook(course, "lab", ("x", "x = 1 / 0"), ("x_test", "assert x == 1"))
    assert "x failed with ZeroDivisionError" in variates(course, "gradescope", "lab", expect=1)


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("c.LateSubmissionPlugin.penalty_method = 'zero'", "LateSubmissionPlugin.penalty_method"),
        ("c.AssignLatePenalties.plugin_class = 'late.Mine'", "AssignLatePenalties.plugin_class"),
        ("c.Autograde.autograde_preprocessors.append('mine.Step')", "autograde_preprocessors"),
        ("c.BaseConverter.pre_convert_hook = print", "Autograde.pre_convert_hook"),
        ("c.ExecutePreprocessor.kernel_name = 'other'", "Execute.kernel_name"),
        ("c.Autograde.OverwriteCells.enabled = False", "OverwriteCells.enabled"),
        ("c.CourseDirectory.submitted_directory = 'inbox'", "submitted_directory"),
        ("c.Autograde.exclude_overwriting = {'lab': 'a.py'}", "must be in a list"),
    ],
)
def test_a_setting_that_changes_marks_is_refused_by_name(course, line, name):
    configure(course, line)
    printed = variates(course, "grade", "lab", "--no-isolation", expect=1)
    assert name in printed.splitlines()[-1]


def test_nbgraders_time_limit_is_honoured_and_harmless_settings_pass(course):
    configure(course, "c.Execute.timeout = 1\nc.LimitOutput.max_lines = 5")
    configure(
        course, "c.Execute.kernel_name = 'python3'\nc.OverwriteCells.add_missing_cells = True"
    )
    place(course, {"ada": Work(course, {"x": "import time\ntime.sleep(99)"}, "lab")}, "lab")
    results = Results(course, variates(course, "grade", "lab"), "lab")
    assert "the time limit of 1 s for a cell" in results.notes("ada")


def test_nbgraders_time_limit_counts_only_if_the_instructor_set_it(course):
    assert load_assignment(course, "lab").cell_seconds is None
    configure(course, "c.Execute.timeout = 120")
    assert load_assignment(course, "lab").cell_seconds == 120


def test_nbgraders_own_example_gets_its_marks_and_no_false_flag(tmp_path):
    guide = Path(nbgrader.__file__).parent / "docs" / "source" / "user_guide"
    course = empty_course(tmp_path / "course")
    shutil.copytree(guide / "source" / "ps1", course.solutions / "ps1")
    variates(course, "collect", "ps1", shutil.copytree(guide / "submitted", tmp_path / "inbox"))
    results = Results(course, variates(course, "grade", "ps1"))
    assert [sum(filter(None, results.scores[s].values())) for s in ("bitdiddle", "hacker")] == [
        1.5,
        3,
    ]
    assert "misnamed" not in results.printed


def test_the_solution_gets_no_file_that_students_lack(course):
    write_notebook(course, "lab", ("x", "x = 1"), ("x_test", "assert x == int(open('key').read())"))
    (course.solutions / "lab" / "key").write_text("1", "utf-8")
    configure(course, "c.CourseDirectory.ignore.append('key')")
    assert "x_test: 0 of 1. FileNotFoundError" in variates(course, "grade", "lab", expect=1)
