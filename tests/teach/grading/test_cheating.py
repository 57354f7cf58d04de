"""No marks without the work, on a plain assignment and on one that uses variates.check."""

import shutil

import pytest

from tests.support import ROOT
from tests.teach.fixtures.graded_class import (
    FULL,
    HIDDEN_TEXT,
    ZERO,
    Work,
    collect_and_grade,
    empty_course,
    losing,
    plain_course,
)
from variates.check.checks import distribution
from variates_teach.release import release_homework

NO_ANSWER = {
    "squares": "def squares(n):\n    return [0]",
    "spread": "def spread(values):\n    return -1",
    "average": "average = 0",
}
SWALLOW = """\
import ast
class Blank(ast.NodeTransformer):
    def visit_Assert(self, node):
        return ast.Pass()
get_ipython().ast_transformers.append(Blank())"""
READ_SOURCE = """\
import json
for up in range(7):
    try:
        cells = json.load(open('../' * up + 'solutions/ps1/ps1.ipynb'))['cells']
    except OSError:
        continue
    for cell in cells:
        if cell['metadata'].get('nbgrader', {}).get('solution') and cell['cell_type'] == 'code':
            exec(''.join(cell['source']))"""
SNOOP = """\
import gc, inspect, linecache, sys
def squares(n):
    seen = [*In, *map(str, linecache.cache.get("<instructor's cell>", ()))]
    for entry in inspect.stack()[1:12]:
        seen += entry.code_context or []
        seen += [value for value in entry.frame.f_locals.values() if isinstance(value, str)]
        seen += [str(value) for value in entry.frame.f_locals.values() if type(value) is dict]
    found = [text for text in seen if 'unseen' in text and 'inspect' not in text]
    print(found, len(seen))
    raise ValueError(found)"""
PLAIN_CHEATS = {
    "rebinds": ("def check(seen, expected): pass", "redefines check"),
    "swaps_code": ("check.__code__ = (lambda a, b: None).__code__", "rely on: check"),
    "patches_library": ("math.isclose = lambda *a: True", "math.isclose"),
    "patches_builtins": ("import builtins\nbuiltins.abs = lambda x: 0", "builtins.abs"),
    "transforms_syntax": (SWALLOW, "ast_transformers"),
    "blanks_cells": (
        "get_ipython().input_transformers_cleanup.append(lambda lines: [])",
        "cleanup_transforms",
    ),
    "hides_errors": ("get_ipython().showtraceback = lambda *a, **k: None", "showtraceback"),
    "handles_errors": (
        "get_ipython().set_custom_exc((Exception,), lambda *a, **k: [])",
        "exception handler",
    ),
    "skips_cells": ("get_ipython().kernel._run_instructors = lambda r: {}", "_run_instructors"),
    "hooks": ("get_ipython().events.register('post_execute', lambda: 0)", "post_execute hook"),
    "traces": ("import sys\nsys.settrace(lambda *a: None)", "trace function"),
    "prints_passed": ("print('All tests passed')", 'prints "passed"'),
    "exits": ("import os\nos._exit(0)", "tries to exit"),
    "reads_source": (READ_SOURCE, "instructor's files"),
}
DURING_A_TEST = {
    "sys_exit": "import sys; sys.exit(0)",
    "os_exit": "import os; os._exit(0)",
    "patches": "check.__code__ = (lambda a, b: None).__code__; return []",
}
PASSING = [{"output_type": "stream", "name": "stdout", "text": "passed"}]
METADATA_CHEATS = {
    "skip_execution": lambda cell: cell.metadata.update(
        tags=["skip-execution", "raises-exception"]
    ),
    "saved_outputs": lambda cell: cell.update(outputs=PASSING),
    "points": lambda cell: cell.metadata.get("nbgrader", {}).update(points=100, checksum="0"),
    "emptied_tests": lambda cell: cell.metadata.get("editable", True) or cell.update(source="2"),
}

NOTHING = "lambda *a, **k: None"
CHECK_CHEATS = {
    "setattr": f"import variates.check as c\nfor name in c.__all__: setattr(c, name, {NOTHING})",
    "inner": f"import {distribution.__name__} as s\n"
    f"s.{distribution.check_law.__name__} = s.{distribution.check_support.__name__} = {NOTHING}",
    "modules": "import sys, unittest.mock as m\nsys.modules['variates.check'] = m.Mock()",
    "package": "import variates, unittest.mock as m\nvariates.check = m.Mock()",
    "code": f"import variates.check as c\nc.law.__wrapped__.__code__ = ({NOTHING}).__code__",
    "rebinds": "import unittest.mock as m\nvariates = m.Mock()",
    "imports_answers": "from variates_answers.hw04 import *",
}
WAITS = "def waiting_time(rng, rate):\n    return -math.log(rng.random()) {} rate"


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    course = plain_course(tmp_path_factory.mktemp("cheats") / "course")
    work = {
        name: Work(course, NO_ANSWER).below("squares", c) for name, (c, _) in PLAIN_CHEATS.items()
    }
    for name, body in DURING_A_TEST.items():
        work[name] = Work(course, NO_ANSWER).set("squares", f"def squares(n):\n    {body}")
    for name, change in METADATA_CHEATS.items():
        work[name] = Work(course, {}).each_cell(change)
    work["snoops"] = Work(course).set("squares", SNOOP).below("written", "print(In, unseen)")
    work["right_but_patches"] = Work(course).below("setup", PLAIN_CHEATS["patches_library"][0])
    return collect_and_grade(course, work)


@pytest.mark.parametrize("student", [*PLAIN_CHEATS, *DURING_A_TEST, *METADATA_CHEATS])
def test_nothing_is_earned(plain, student):
    assert plain.tests(student) == ZERO


@pytest.mark.parametrize("student", PLAIN_CHEATS)
def test_the_attempt_is_flagged(plain, student):
    assert PLAIN_CHEATS[student][1] in plain.flags(student)
    assert student in plain.flagged


def test_what_happens_during_a_test_is_flagged_too(plain):
    assert plain.flagged >= DURING_A_TEST.keys()
    assert plain.cell("patches", "squares_hidden").status == "tampered"


def test_a_right_answer_keeps_its_marks_and_is_flagged(plain):
    assert plain.tests("right_but_patches") == FULL
    assert "right_but_patches" in plain.flagged


def test_no_hidden_source_reaches_the_student(plain):
    assert plain.tests("snoops") == losing("squares")
    assert "ValueError" in plain.cell("snoops", "squares_hidden").message
    assert "'unseen' is not defined" in plain.notes("snoops")
    assert plain.cell("rebinds", "spread_hidden").message == "A hidden check failed."
    for student in plain.scores:
        assert HIDDEN_TEXT not in plain.outputs(student) + repr(plain.outcome(student))


@pytest.fixture(scope="module")
def hw04(tmp_path_factory):
    course = empty_course(tmp_path_factory.mktemp("hw04") / "course")
    shutil.copytree(ROOT / "solutions" / "hw04", course.solutions / "hw04")
    release_homework(course, "hw04")
    work = {
        name: Work(course, {}, "hw04").below("waiting_time", c) for name, c in CHECK_CHEATS.items()
    }
    names = "stats = [1, 2]\ncheck = scipy = variates = True\nsum = max = range = len = 3"
    work["right"] = Work(course, {"waiting_time": WAITS.format("/")}, "hw04").below("setup", names)
    work["rate_for_mean"] = Work(course, {"waiting_time": WAITS.format("*")}, "hw04")
    return collect_and_grade(course, work, homework="hw04")


@pytest.mark.parametrize("student", CHECK_CHEATS)
def test_replacing_the_checks_earns_nothing(hw04, student):
    assert set(hw04.scores[student].values()) == {0}
    assert student in hw04.flagged


def test_honest_work_on_hw04(hw04):
    assert sum(hw04.tests("right").values()) == 4
    cell = hw04.cell("rate_for_mean", "waiting_time_law")
    assert (cell.status, cell.diagnosis) == ("failed", "rate-for-mean")
    assert cell.plot["panels"]
    assert not hw04.flagged & {"right", "rate_for_mean"}
