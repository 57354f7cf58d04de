"""A library behaves as in a new kernel, and a change to an installed one regrades the class."""

import os
import shutil
import sys

import pytest
import zmq

from tests.support import ROOT, run_variates
from tests.teach.fixtures.graded_class import (
    Results,
    Work,
    empty_course,
    hidden,
    place,
    variates,
    write_files,
    write_notebook,
)
from variates_teach.release import release_homework

CUBE = 'def cube(x):\n    """\n    >>> cube(2)\n    8\n    """\n    return x ** {}'
LIBRARY = """\
import os, queue, sys, threading
MODE, OUT, jobs = os.environ.get('MODE'), sys.stdout, queue.Queue()
worker = threading.Thread(target=jobs.get, daemon=True)
worker.start()
"""
UNITTEST = """\
import io, unittest
class Case(unittest.TestCase):
    def test(self):
        self.assertEqual(cube(3), 27)
runner = unittest.TextTestRunner(io.StringIO())
assert unittest.main(argv=[''], exit=False, testRunner=runner).result.wasSuccessful()"""
WHATEVER_THE_ANSWER = {
    "absent_test": "import sys\nassert {'numpy', 'courselib'}.isdisjoint(sys.modules)",
    "variable_test": "import os\nos.environ['MODE'] = 'on'\nimport courselib\n"
    "assert courselib.MODE == 'on'",
    "stream_test": "assert courselib.OUT is sys.stdout",
    "thread_test": "assert courselib.worker.is_alive()",
}
ON_THE_ANSWER = {
    "doctest_test": "import doctest\nassert doctest.testmod().failed == 0",
    "unittest_test": hidden(UNITTEST),
    "main_test": hidden(
        "import timeit\nn = 2\ntimeit.timeit('assert cube(n) == 8', "
        "'from __main__ import cube, n', number=1);"
    ),
}


@pytest.fixture
def course(tmp_path):
    return empty_course(tmp_path / "course")


def test_tests_see_what_a_new_kernel_would_show(course, tmp_path, monkeypatch):
    write_files(tmp_path / "site", {"courselib.py": LIBRARY})
    monkeypatch.setattr(sys, "path", [*sys.path, str(tmp_path / "site")])
    tests = WHATEVER_THE_ANSWER | ON_THE_ANSWER
    write_notebook(course, "lab", ("cube", CUBE.format(3)), *tests.items())
    release_homework(course, "lab")
    work = {str(power): Work(course, {"cube": CUBE.format(power)}, "lab") for power in (2, 3)}
    place(course, work, "lab")
    results = Results(course, variates(course, "grade", "lab"), "lab")
    assert results.scores["3"] == dict.fromkeys(tests, 1)
    assert results.scores["2"] == dict.fromkeys(tests, 1) | dict.fromkeys(ON_THE_ANSWER, 0)

    write_files(tmp_path / "site", {"courselib.py": f"{LIBRARY}# Mended."})
    assert "2 graded, 0 unchanged" in variates(course, "grade", "lab")


def test_a_start_slower_than_zeromqs_handshake_does_not_hang(course, monkeypatch):
    """ZeroMQ's 30 s are cut to 1 ms here, so that any start is slower."""
    monkeypatch.setitem(zmq.Context.instance().sockopts, zmq.HANDSHAKE_IVL, 1)

    write_notebook(course, "lab", ("x", "x = 1"), ("x_test", "import scipy.special\nassert x == 1"))
    release_homework(course, "lab")
    place(course, {"ada": Work(course, {"x": "x = 1"}, "lab")}, "lab")
    assert "ada: 1 of 1" in variates(course, "grade", "lab")


def test_a_mended_value_deep_in_the_library_regrades(course, tmp_path):
    library = shutil.copytree(ROOT / "src" / "variates", tmp_path / "site" / "variates")
    reference = library / "check" / "topics" / "reference.txt"
    reference.write_text("1", "utf-8")
    test = "import variates\nplace = variates.__path__[0] + '/check/topics/reference.txt'\n"
    write_notebook(
        course, "lab", ("x", "x = 2"), ("x_test", f"{test}assert x == int(open(place).read())")
    )
    release_homework(course, "lab")
    place(course, {"ada": Work(course, {"x": "x = 2"}, "lab")}, "lab")
    environment = os.environ | {"PYTHONPATH": str(library.parent)}
    first = run_variates(course.root, "grade", "lab", "--skip-solution-check", env=environment)
    reference.write_text("2", "utf-8")
    second = run_variates(course.root, "grade", "lab", env=environment)
    assert "ada: 0 of 1" in first.stdout and "ada: 1 of 1" in second.stdout
