"""`variates check`, as a student runs it: with a notebook and nothing else."""

import shutil

import pytest

from tests.support import ROOT
from tests.teach.fixtures.graded_class import Work, plain_course, variates
from variates_teach.course.folder import Course

RATE_FOR_MEAN = "def waiting_time(rng, rate):\n    return -math.log(rng.random()) * rate"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return plain_course(tmp_path_factory.mktemp("check") / "course")


def test_a_right_notebook_passes_with_no_course_and_changes_nothing(course, tmp_path):
    shutil.copytree(course.released / "ps1", tmp_path, dirs_exist_ok=True)
    content = bytes(Work(course).below("setup", "open('scratch.txt', 'w').close()", "input()"))
    (tmp_path / "ps1.ipynb").write_bytes(content)
    printed = variates(tmp_path, "check", "ps1.ipynb")
    assert "3 of 3 visible checks passed" in printed
    assert "Cell 4 asked for input" in printed
    assert sorted(path.name for path in tmp_path.iterdir()) == ["data", "ps1.ipynb"]
    assert (tmp_path / "ps1.ipynb").read_bytes() == content


def test_the_released_copy_itself_can_be_checked(course):
    printed = variates(course, "check", course.released / "ps1" / "ps1.ipynb", expect=1)
    assert "0 of 3 visible checks passed" in printed
    assert "The question was not answered" in printed


def test_a_mistake_is_named_even_if_its_check_and_all_metadata_are_gone(tmp_path):
    work = Work(Course(ROOT), {"waiting_time": RATE_FOR_MEAN}, "hw04")
    (tmp_path / "mine.ipynb").write_bytes(bytes(work.delete("waiting_time_visible").stripped()))
    printed = variates(tmp_path, "check", "mine.ipynb", expect=1)
    assert "FAILED  waiting_time_visible\n        The rate was taken for the mean" in printed
    assert "0 of 4 visible checks passed" in printed


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "is not there"),
        (b"%PDF-1.7", "is a PDF"),
        (b'{"cells": [{"cell_type": "code", "source": "1"}]}', "has no visible checks"),
    ],
)
def test_what_cannot_be_checked_gets_one_line(tmp_path, content, message):
    if content is not None:
        (tmp_path / "mine.ipynb").write_bytes(content)
    printed = variates(tmp_path, "check", "mine.ipynb", expect=1)
    assert f"mine.ipynb {message}" in printed
    assert printed.count("\n") == 1
