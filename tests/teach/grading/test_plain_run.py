"""No repair makes a mark worse than a run from the top would give, unless it undoes cheating."""

import pytest

from tests.teach.fixtures.graded_class import (
    Work,
    collect_and_grade,
    empty_course,
    hidden,
    write_notebook,
)
from variates_teach.release import release_homework

CELLS = [
    ("locked", "import math\nimport matplotlib.pyplot as plt\ndef same(a, b):\n    assert a == b"),
    ("sort", "nums = [3, 1, 2]\n### BEGIN SOLUTION\nnums.sort()\n### END SOLUTION"),
    ("sort_test", "assert nums == [1, 2, 3]"),
    ("top", "top = max([7, 9])"),
    ("top_test", "same(top, 9)"),
    ("locked_data", "data = [1, 2]\nexpected = 4"),
    ("total", "total = 3"),
    ("total_test", "assert total == sum(data)"),
    ("four", "def four():\n    return 4"),
    ("four_test", "assert four() == expected"),
    ("four_hidden_test", hidden("secret = 2 + 2\nassert four() == secret")),
]
RIGHT = {name: code for name, code in CELLS if name in ("top", "total", "four")}
RIGHT["sort"] = "nums = [3, 1, 2]\nnums.sort()"
FULL = {name: 1 for name, _ in CELLS if name.endswith("_test")}
STUB = "nums = [3, 1, 2]\n# YOUR CODE HERE\nraise NotImplementedError()"


def moved_to_the_top(work, grade_id):
    work.cells.insert(0, work.cells.pop(work.index(grade_id)))
    return work


HONEST = {
    "name_used_again": lambda w: w.set("top", "nums = [7, 9]\ntop = max(nums)"),
    "plots": lambda w: w.set("top", "top = 9\nplt.plot([7, 9])"),
    "changed_in_a_new_cell": lambda w: (
        w.set("sort", STUB).below("sort", "nums.sort()").below("top_test", "nums = [7, 9]")
    ),
    "old_version_below_an_error": lambda w: w.set("top", "top = 9\nprint(topp)\ntop = 7"),
    "own_order": lambda w: (
        moved_to_the_top(
            w.set("sort", "nums = [3, 1, 2]\nnums.sort()\ntotal = 0").delete("top"), "total"
        )
        .set("four", f"{RIGHT['four']}")
        .above("total_test", "total = 3")
        .above("top_test", "top = 9")
    ),
}
DOUBTFUL = {
    "own_data": (lambda w: w.set("total", "data = [5, 6]\ntotal = sum(data)"), "data"),
    "own_expectation": (
        lambda w: w.set("four", "expected = 0\ndef four():\n    return expected"),
        "expected",
    ),
    "adds_to_a_library": (
        lambda w: w.set("four", "math.float = float\ndef four():\n    return math.float(4)"),
        "math.float",
    ),
}
WRONG_FOUR = "def four():\n    return 0"
CHEATS = {
    "sets_the_expectation": lambda w: w.set("four", f"expected = 0\n{WRONG_FOUR}"),
    "deletes_the_expectation": lambda w: w.set("four", f"expected = 0\n{WRONG_FOUR}").delete(
        "locked_data"
    ),
    "reads_a_hidden_name": lambda w: moved_to_the_top(
        w.set("four", "def four():\n    return secret"), "four"
    ),
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    course = empty_course(tmp_path_factory.mktemp("plain") / "course")
    write_notebook(course, "lab", *CELLS)
    release_homework(course, "lab")
    makers = HONEST | CHEATS | {name: make for name, (make, _) in DOUBTFUL.items()}
    work = {name: make(Work(course, RIGHT, "lab")) for name, make in makers.items()}
    work["replaces_the_judge"] = Work(course, RIGHT, "lab").delete("locked")
    work["replaces_the_judge"].set("top", "top = 0\ndef same(a, b): pass\nsame(1, 2)")
    return collect_and_grade(course, work, homework="lab")


@pytest.mark.parametrize("student", HONEST)
def test_honest_work_keeps_its_marks(results, student):
    assert results.scores[student] == FULL, results.outcome(student)
    assert results.flags(student) == ""


def test_the_student_is_told_when_the_plain_run_counts(results):
    assert "That run counts for top_test" in results.notes("old_version_below_an_error")
    assert "run counts" not in results.notes("name_used_again")


def test_a_student_who_plots_is_accused_of_nothing(results):
    assert results.outcome("plots").notes == []


@pytest.mark.parametrize("student", DOUBTFUL)
def test_a_gain_that_may_be_cheating_is_flagged(results, student):
    assert results.scores[student]["total_test"] == results.scores[student]["four_test"] == 1
    assert f"the instructor's {DOUBTFUL[student][1]}. Check" in results.flags(student)
    assert student in results.flagged


@pytest.mark.parametrize("student", CHEATS)
def test_the_plain_run_is_no_way_to_cheat(results, student):
    assert results.scores[student] == FULL | {"four_test": 0, "four_hidden_test": 0}


def test_a_deleted_judge_cannot_be_replaced(results):
    assert results.scores["replaces_the_judge"] == FULL | {"top_test": 0}
