"""Grading again: after nothing, a new file, a mended test, a kill, or alongside another run."""

import sqlite3
import subprocess
import sys
from contextlib import closing, suppress

import psutil
import pytest
from nbformat.v4 import new_code_cell

from tests.teach.fixtures.graded_class import (
    FULL,
    Results,
    Work,
    assignment,
    hidden,
    losing,
    place,
    plain_course,
    variates,
)
from tests.teach.fixtures.small_course import graded, save
from variates_teach.store.gradebook import open_gradebook

GRADE = [sys.executable, "-m", "variates_teach", "grade", "ps1"]
NEARLY = "def squares(n):\n    return [i * i for i in range(1, min(n, 7) + 1)]"


@pytest.fixture
def course(tmp_path):
    return plain_course(tmp_path / "course")


def grade(course, *options):
    return Results(course, variates(course, "grade", "ps1", *options))


def mark_by_hand(course, student):
    with open_gradebook(course) as gradebook:
        written = gradebook.find_grade("written", "ps1", "ps1", student)
        written.manual_score, written.needs_manual_grade = 2.5, False
        gradebook.find_comment("squares", "ps1", "ps1", student).manual_comment = "Neat."
        gradebook.db.commit()


def manual_work(course, student):
    with open_gradebook(course) as gradebook:
        written = gradebook.find_grade("written", "ps1", "ps1", student)
        comment = gradebook.find_comment("squares", "ps1", "ps1", student).comment
        return written.score, written.needs_manual_grade, comment


def test_only_what_changed_is_graded_and_manual_marks_survive(course):
    place(course, {name: Work(course) for name in ("ada", "bo", "cy", "di")})
    place(course, {"bo": Work(course).set("squares", NEARLY)})
    assert "Still to mark by hand in formgrader: 4 answers" in grade(course).printed
    for student in ("ada", "bo", "cy"):
        mark_by_hand(course, student)
    assert "0 graded, 4 unchanged" in grade(course).printed

    source = assignment()
    source.cells[5].source = hidden("assert len(squares(9)) == 9")
    source.cells.insert(
        6, graded(new_code_cell("assert squares(0) == []"), "squares_none", points=4)
    )
    source.cells = [cell for cell in source.cells if cell.id != "spread_visible"]
    save(source, course.solutions / "ps1" / "ps1.ipynb")
    results = grade(course)
    expected = {name: FULL[name] for name in FULL if name != "spread_visible"} | {"squares_none": 4}
    assert "It is now released" in results.printed
    assert results.tests("ada") == expected
    assert results.tests("bo") == expected | {"squares_hidden": 0}
    assert manual_work(course, "bo") == (2.5, False, "Neat.")
    assert results.flagged == set()

    place(
        course, {"ada": Work(course).set("spread", "def spread(values): return 0"), "cy": b"%PDF-1"}
    )
    with open_gradebook(course) as gradebook:
        gradebook.find_grade("average_test", "ps1", "ps1", "di").auto_score = 0
        gradebook.db.commit()
    results = grade(course)
    assert "2 graded, 1 unchanged, 1 could not be graded" in results.printed
    assert results.tests("di") == results.tests("cy") == expected
    assert results.tests("ada")["spread_hidden"] == 0
    assert manual_work(course, "ada") == (2.5, True, "Neat.")
    assert "ada: The notebook has changed since a person marked written" in results.printed
    assert "cy: The gradebook still has the 11 points" in results.printed
    assert (results.outcome("cy").status, results.flagged) == ("pdf", {"ada", "cy"})


def test_a_lost_gradebook_and_a_cleared_flag(course):
    place(course, {"ada": Work(course).below("setup", "math.isclose = None")})
    grade(course)
    course.gradebook_file.unlink()
    results = grade(course)
    assert (results.tests("ada"), results.flagged) == (FULL, {"ada"})
    with open_gradebook(course) as gradebook:
        gradebook.find_submission_notebook("ps1", "ps1", "ada").flagged = False
        gradebook.db.commit()
    results = grade(course, "--force")
    assert "1 graded" in results.printed
    assert results.flagged == set()


def test_a_killed_run_leaves_nothing_behind_and_two_runs_finish_it(course):
    names = [f"student-{number}" for number in range(8)]
    place(course, {name: Work(course).delete("spread") for name in names})
    place(course, {names[2]: Work(course).below("setup", "import time; time.sleep(999)")})
    with subprocess.Popen([*GRADE, "-j1"], cwd=course.root, stdout=subprocess.PIPE) as first:
        assert b"student-0" in first.stdout.readline()
        assert b"student-1" in first.stdout.readline()
        family = psutil.Process(first.pid).children(recursive=True)
        first.kill()
    for process in psutil.wait_procs(family, timeout=0)[1]:
        with suppress(psutil.NoSuchProcess):
            assert any(ended(process) for _ in range(600)), process

    place(course, {names[2]: Work(course).delete("spread")})
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    runs = [subprocess.Popen(GRADE, cwd=course.root, **pipes) for _ in range(2)]
    printed = "".join(run.communicate()[0] for run in runs)
    assert [run.returncode for run in runs] == [0, 0], printed
    assert "6 graded, 2 unchanged" in printed and "0 graded, 8 unchanged" in printed
    results = Results(course)
    assert {name: results.tests(name) for name in results.scores} == dict.fromkeys(
        names, losing("spread")
    )
    with closing(sqlite3.connect(course.gradebook_file)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def ended(process):
    with suppress(psutil.TimeoutExpired):
        process.wait(0.1)
    return process.status() == psutil.STATUS_ZOMBIE


def test_a_run_stopped_between_its_writes_is_made_good(course, monkeypatch):
    def stop(*arguments):
        raise KeyboardInterrupt

    place(course, {"ada": Work(course).below("setup", "math.isclose = None")})
    monkeypatch.setattr("variates_teach.grading.recording.write_atomically", stop)
    variates(course, "grade", "ps1", expect=1)
    monkeypatch.undo()
    results = grade(course)
    assert "1 graded" in results.printed
    assert (results.tests("ada"), results.flagged) == (FULL, {"ada"})
    assert results.autograded("ada").cells


@pytest.mark.parametrize(
    ("settings", "arguments", "message"),
    [
        ("", ["hw99"], "There is no homework 'hw99'"),
        ("", ["ps1"], "There are no submissions of ps1"),
        ("cell_second = 5", ["ps1"], "Did you mean 'cell_seconds'?"),
        ("memory_mb = '2 GB'", ["ps1"], "limits.memory_mb is '2 GB', but must be a number"),
        ("processes = 0", ["ps1"], "limits.processes is 0"),
    ],
)
def test_bad_input_gets_one_line(tmp_path, settings, arguments, message):
    printed = variates(plain_course(tmp_path / "course", settings), "grade", *arguments, expect=1)
    assert message in printed
    assert printed.count("\n") == 1
