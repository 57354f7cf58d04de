"""An instructor's own assignment in nbgrader's idioms, and nbgrader's own view of our marks."""

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.converters import GenerateFeedback
from nbgrader.coursedir import CourseDirectory

from tests.teach.fixtures.graded_class import Results, Work, empty_course, place, variates
from tests.teach.fixtures.small_course import KERNEL, graded, save
from variates_teach.nbgrader_setup import course_config
from variates_teach.release import write_student_copy
from variates_teach.store.gradebook import open_gradebook

ANSWERS = {
    "double": "def double(x):\n    return 2 * x",
    "quadruple": "def quadruple(x):\n    tick()\n    return double(double(x))",
    "first": "items = sorted(items)\nanswer = 1",
    "second": "answer = 2",
    "sum": "def sum(values):\n    return 'mine'",
    "plot": "print('for a person to mark')",
}
TESTS = {
    "double": {"uses_helper": "import marking\nmarking.same(double(2), 4)"},
    "quadruple": {
        "deletes": (
            "kept = double\ndel double\ntry:\n    quadruple(1)\nexcept NameError:\n    pass\n"
            "else:\n    raise AssertionError('double is not used')\nfinally:\n    double = kept"
        ),
        "patches": (
            "from unittest.mock import patch\nwith patch('__main__.double') as fake:\n"
            "    quadruple(1)\nassert fake.called"
        ),
        "counts": "assert 'quadruple' in globals() and 'quadruple' in dir()\nassert calls == 2",
        "sets_up": "result = quadruple(3)\n%time pass\nresult;",
        "class_body": "class Case:\n    value = double(result)\nassert Case.value == 24",
    },
    "first": {"first_test": "assert items == [1, 2] and answer == 1"},
    "second": {"second_test": "assert answer == 2"},
    "sum": {
        "own_builtin": "assert sum([]) == 'mine'",
        "false": "sum([]) != 'mine'",
        "false_but_captured": "%%capture\nassert sum([]) == 0",
    },
}
SCORES = {name: int(not name.startswith("false")) for tests in TESTS.values() for name in tests}


def part_a():
    cells = [
        graded(new_code_cell("calls = 0\ndef tick():\n    global calls\n    calls += 1"), "setup"),
        new_code_cell("items = [2, 1]"),
        new_code_cell("items = None", metadata={"tags": ["skip-execution"]}),
    ]
    for name, tests in TESTS.items():
        cells.append(new_markdown_cell(f"Now write `{name}`."))
        source = ANSWERS[name].replace("items = sorted(items)", "items.sort()")
        cells.append(graded(new_code_cell(source), name, solution=True))
        cells += [graded(new_code_cell(code), test, points=1) for test, code in tests.items()]
    return new_notebook(cells=cells, metadata=KERNEL)


def part_b():
    task = graded(new_markdown_cell("Be tidy."), "tidy", points=1)
    task.metadata.nbgrader.update(grade=False, task=True)
    plot = graded(new_code_cell(ANSWERS["plot"]), "plot", points=2, solution=True)
    return new_notebook(cells=[new_markdown_cell("# Part B"), plot, task], metadata=KERNEL)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    course = empty_course(tmp_path_factory.mktemp("plain") / "course")
    save(part_a(), course.solutions / "lab" / "a.ipynb")
    save(part_b(), course.solutions / "lab" / "b.ipynb")
    helper = "def same(a, b):\n    assert a == b\n"
    (course.solutions / "lab" / "marking.py").write_text(helper, "utf-8")
    write_student_copy(course, "lab")

    def a(**changes):
        return Work(course, {name: ANSWERS[name] for name in TESTS} | changes, "lab", "a")

    b = Work(course, {"plot": ANSWERS["plot"]}, "lab", "b")
    overwrite = "open('marking.py', 'w').write('same = print')\ndef double(x): return 0"
    everyone = {
        "ada": {"a.ipynb": a(), "b.ipynb": b, "timestamp.txt": b"2026-10-05 17:00:00 UTC"},
        "stripped": {"a.ipynb": a().stripped(), "b.ipynb": b},
        "restarts": {"a.ipynb": a().above("class_body", "import os; os.abort()"), "b.ipynb": b},
        "half": {"a.ipynb": a()},
        "skips": {"a.ipynb": a(first="", second="answer = 1; items.sort()"), "b.ipynb": b},
        "module": {"a.ipynb": a(double="from mine import double"), "b.ipynb": b},
        "overwrites": {"a.ipynb": a(double=overwrite), "b.ipynb": b, "marking.py": b"same = print"},
    }
    everyone["module"]["mine.py"] = ANSWERS["double"].encode()
    place(course, everyone, "lab")
    return Results(course, variates(course, "grade", "lab", "--skip-solution-check"), "lab")


@pytest.mark.parametrize("student", ["ada", "stripped", "restarts", "module"])
def test_nbgrader_idioms_work(results, student):
    assert results.scores[student] == SCORES | {"plot": None, "tidy": None}, results.outcome(
        student
    )
    assert student not in results.flagged


def test_an_assignment_that_was_never_in_the_gradebook_is_released(results):
    assert "It is now released" in results.printed


def test_one_variable_may_answer_two_questions(results):
    assert (results.scores["skips"]["first_test"], results.scores["skips"]["second_test"]) == (0, 0)


def test_the_instructors_helper_module_cannot_be_replaced(results):
    assert results.scores["overwrites"]["uses_helper"] == 0


def test_a_missing_notebook_is_no_silent_zero(results):
    assert results.scores["half"] == SCORES | {"plot": 0, "tidy": None}
    assert "half: b.ipynb: This notebook was not handed in" in results.printed
    with open_gradebook(results.course) as gradebook:
        assert gradebook.find_comment("plot", "b", "lab", "half").comment == "No response."
        assert gradebook.find_comment("plot", "b", "lab", "ada").comment is None


def test_stock_feedback_shows_our_marks(results):
    config = course_config(results.course)
    folders = CourseDirectory(config=config, assignment_id="lab", student_id="ada", notebook_id="a")
    GenerateFeedback(coursedir=folders, config=config).start()
    page = (results.course.feedback("lab", "ada") / "a.html").read_text("utf-8")
    assert f"(Score: {sum(SCORES.values())}.0 / {len(SCORES)}.0)" in page
