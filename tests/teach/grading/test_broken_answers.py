"""A broken answer costs its own question alone, and an unreadable file nobody else's marks."""

import pytest

from tests.support import ROOT
from tests.teach.fixtures.graded_class import (
    FULL,
    Results,
    Work,
    collect_and_grade,
    losing,
    place,
    plain_course,
    variates,
)

LIMITS = "cell_seconds = 2\nmemory_mb = 100\noutput_mb = 0.2\nfile_mb = 5\nprocesses = 4"
SWALLOWING = "while True:\n try: time.sleep(9)\n except BaseException: pass"
BROKEN = {
    "loops": ("while True: pass", "timeout", "time limit of 2 s for a cell"),
    "swallows": (SWALLOWING, "timeout", "time limit of 2 s"),
    "prints": ("while True: print('x' * 50)", "output", "output limit of 0.2 MB"),
    "displays": ("while True: display('x' * 5000)", "output", "output limit of 0.2 MB"),
    "grows": ("while True: HOARD.append(bytearray(10**5))", "memory", "memory limit of 100 MB"),
    "allocates": ("bytearray(10**11)", "memory", "memory limit of 100 MB"),
    "writes": ("open('big', 'wb').write(bytes(10**7))", "file-size", "size limit of 5 MB"),
    "writes_many": (
        "for i in range(99): open(f'f{i}', 'wb').write(bytes(10**6))",
        "file-size",
        "size limit of 5 MB",
    ),
    "forks": (
        "for _ in range(40): os.fork() or time.sleep(99)\ntime.sleep(99)",
        "processes",
        "limit of 4 processes",
    ),
    "crashes": ("import ctypes; ctypes.string_at(0)", "crashed", "crashed the kernel (signal 11)"),
    "recurses": ("return squares(n)", "failed", "RecursionError"),
    "raises": ("return n / 0", "failed", "ZeroDivisionError: division by zero (line 4, in squares"),
    "syntax": ("return [n", "failed", "answer cell of squares failed with SyntaxError"),
    "wrong": ("return [n]", "failed", "This check failed: assert squares(2) == [1, 4]"),
}


def broken(course, body):
    lines = "".join(f"    {line}\n" for line in body.splitlines())
    return Work(course).set("squares", f"import os, time\nHOARD = []\ndef squares(n):\n{lines}")


def unreadable(course):
    right = bytes(Work(course))
    return {
        "empty": b"",
        "truncated": right[:900],
        "damaged": right.replace(b'"cells": [', b'"cells": [,'),
        "pdf": b"%PDF-1.7\n",
        "html": b"<!DOCTYPE html>\n<html>",
        "not-a-notebook": b"def squares(n): pass",
        "wrong-homework": (ROOT / "notebooks/homework/hw04/hw04.ipynb").read_bytes(),
        "ambiguous": {"a.ipynb": right, "b.ipynb": broken(course, "return 1")},
        "too-large": right + b" " * 51 * 2**20,
    }


STATUSES = [
    "empty",
    "truncated",
    "damaged",
    "pdf",
    "html",
    "not-a-notebook",
    "wrong-homework",
    "ambiguous",
    "too-large",
]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    course = plain_course(tmp_path_factory.mktemp("broken") / "course", LIMITS)
    files = unreadable(course)
    place(course, {f"placed-{status}": content for status, content in files.items()})
    place(course, {"placed-renamed": {"mine (2).ipynb": Work(course)}})
    work = {name: broken(course, body) for name, (body, _, _) in BROKEN.items()}
    return collect_and_grade(course, work | {f"sent-{s}": content for s, content in files.items()})


@pytest.mark.parametrize("student", BROKEN)
def test_only_its_question_is_lost_and_the_cause_is_named(results, student):
    _, status, cause = BROKEN[student]
    cell = results.cell(student, "squares_visible")
    assert (results.tests(student), cell.status) == (losing("squares"), status), cell
    assert cause in cell.message
    assert student not in results.flagged


def test_an_endless_loop_costs_the_full_time_once(results):
    assert "longer than 1 s, its share" in results.cell("loops", "squares_hidden").message


@pytest.mark.parametrize("way", ["sent", "placed"])
@pytest.mark.parametrize("status", STATUSES)
def test_an_unreadable_file_has_a_status_and_no_marks(results, way, status):
    student = f"{way}-{status}"
    outcome = results.outcome(student)
    assert outcome.status == status
    assert outcome.message.startswith(f"{student}: ") and ".ipynb" in outcome.message
    assert outcome.message in results.printed
    assert student not in results.scores


def test_a_renamed_notebook_placed_by_hand_is_graded(results):
    assert results.tests("placed-renamed") == FULL


def test_the_summary_counts_everyone(results):
    assert f"{len(BROKEN) + 1} graded, 0 unchanged, 18 could not be graded" in results.printed


def test_the_time_for_a_submission(tmp_path):
    course = plain_course(tmp_path / "course", "submission_seconds = 900")
    sleeps = ["import time; time.sleep(99)"] * 30
    place(
        course, {"slow": broken(course, SWALLOWING), "idle": Work(course).below("setup", *sleeps)}
    )
    variates(course, "grade", "ps1", "--submission-seconds", 5)
    results = Results(course)
    assert "5 s for a submission" in results.cell("slow", "squares_visible").message
    assert results.cell("slow", "spread_visible").status == "not-run"
    assert "Time ran out" in results.flags("slow")
    # Cells of the student's own never take the time that the tests need.
    assert results.tests("idle") == FULL
