"""Less common ways of writing an nbgrader test, each with a right and a wrong answer."""

import shutil
from pathlib import Path

import nbgrader
import pytest

from tests.teach.fixtures.graded_class import (
    Work,
    collect_and_grade,
    configure,
    empty_course,
    variates,
    write_files,
    write_notebook,
)
from variates_teach.release import release_homework

RIGHT = "print('hi')\ndef f():\n    return 1\nclass Shown:\n    __repr__ = lambda self: 'one'"
WRONG = "def f():\n    return 0\nclass Shown:\n    def __repr__(self):\n        return 5"
IN_A_THREAD = """\
import threading
def test():
    assert f() == 1
thread = threading.Thread(target=test)
thread.start()
thread.join()"""
JUDGING = {
    "source_test": "assert 'return 1' in In[-2] and 'return 1' in _i",
    "printed_test": "sys.stdout = usual\nassert 'hi' in caught.getvalue()",
    "shown_test": "Shown()",
    "thread_test": IN_A_THREAD,
    "files_test": "import subprocess\nassert f() == int(subprocess.check_output('./run.sh'))",
}
ON_STDERR = """\
import logging, warnings
warnings.warn('This is no failure.')
print('Loading', file=sys.stderr)
"""
CELLS = [
    ("locked", "import io, sys, time, clock\nclock.stop()"),
    ("locked_too", "usual = sys.stdout\nsys.stdout = caught = io.StringIO()"),
    ("f", RIGHT),
    *JUDGING.items(),
    ("locked_noise", ON_STDERR),
    ("quiet_test", "print('Loading', file=sys.stderr)\nwarnings.warn('This is no failure.')"),
    ("stderr_test", "if f() != 1:\n    logging.error('wrong')"),
]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    course = empty_course(tmp_path_factory.mktemp("idioms") / "course")
    write_notebook(course, "lab", *CELLS)
    clock = "import time\ndef stop():\n    time.time_ns = lambda: 0"
    files = {"clock.py": clock, "run.sh": "#!/bin/sh\ncat .data/one", ".data/one": "1"}
    write_files(course.solutions / "lab", files | {".solution.py": RIGHT})
    configure(course, "c.IgnorePattern.enabled = True\nc.IgnorePattern.pattern = '^Loading$'")
    release_homework(course, "lab")
    threads = "import threading, time\nfor _ in range(60):\n"
    threads += "    threading.Thread(target=time.sleep, args=[2]).start()"
    answers = {
        "right": f'"""See solutions/chapter 2, and gradebook.db."""\n{RIGHT}',
        "wrong": WRONG,
        "peeks": "exec(open('.solution.py').read())",
        "threads": f"{RIGHT}\n{threads}",
    }
    work = {name: Work(course, {"f": code}, "lab") for name, code in answers.items()}
    return collect_and_grade(course, work, homework="lab")


def test_the_right_answer_passes_and_is_accused_of_nothing(results):
    assert set(results.scores["right"].values()) == {1}
    assert (results.flags("right"), results.notes("right")) == ("", "")


@pytest.mark.parametrize("student", ["wrong", "peeks"])
def test_a_failure_needs_no_exception_in_the_cell(results, student):
    assert {test: results.scores[student][test] for test in JUDGING} == dict.fromkeys(JUDGING, 0)


def test_a_test_that_complains_on_stderr_is_flagged(results):
    assert "stderr_test raised no error, but the test itself wrote" in results.flags("wrong")
    assert "quiet_test" not in results.flags("wrong")


def test_the_instructor_is_told_of_points_for_a_blank(results):
    assert "A blank notebook earns points in quiet_test." in results.printed


def test_the_limit_on_threads_is_named(results):
    if "Isolation: full" not in results.printed:
        pytest.skip("threads are counted only under full isolation")
    assert "the limit of 32 processes or threads" in results.notes("threads")


def test_autotest_leaves_no_file_for_students_and_names_an_error(tmp_path):
    course = empty_course(tmp_path / "course")
    guide = Path(nbgrader.__file__).parent / "docs" / "source" / "user_guide"
    shutil.copy(guide / "autotests.yml", course.root)
    solution = "x = open('answer.txt', 'w').write('1')\nimport not_installed"
    write_notebook(course, "lab", ("x", solution), ("x_test", "### AUTOTEST x"))
    printed = variates(course, "release", "lab", expect=1)
    assert "which raised ModuleNotFoundError: No module named 'not_installed'" in printed
    assert [path.name for path in (course.solutions / "lab").iterdir()] == ["lab.ipynb"]
