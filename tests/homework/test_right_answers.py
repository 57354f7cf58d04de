"""Every right answer earns full marks, with all other questions left unanswered."""

import functools

import pytest

from tools.marking import HOMEWORKS, cells_testing, functions, namespace_with, run_cell, specimens
from variates.check.statistics import budget

CLASHES = {"check": True, "stats": [1, 2], "scipy": 3, "variates": [0.5]}
RIGHT = [
    pytest.param(homework, specimen, id=f"{homework}-{specimen.function}-{specimen.name}")
    for homework in HOMEWORKS
    for specimen in specimens(homework)
    if specimen.right
]


@functools.cache
def marked(homework, specimen):
    """The messages of the failing cells, and the false-alarm probability that the cells spent."""
    namespace = CLASHES | namespace_with(homework, {specimen.function: specimen.source})
    own, before = dict(namespace), budget.spent()
    failed = [run_cell(cell, namespace) for cell in cells_testing(homework, specimen.function)]
    rebound = {name for name, value in own.items() if namespace[name] is not value}
    assert rebound <= {"scipy", "variates"}, "a test cell replaced a name of the student's"
    return [str(failure) for failure in failed if failure], budget.spent() - before


def right_answers(homework, function):
    return [each for each in specimens(homework) if each.right and each.function == function]


@pytest.mark.parametrize(("homework", "specimen"), RIGHT)
def test_a_right_answer_earns_full_marks(homework, specimen):
    assert marked(homework, specimen)[0] == []


@pytest.mark.parametrize("homework", HOMEWORKS)
def test_there_are_two_right_specimens_beside_the_canonical_one(homework):
    for function in functions(homework):
        assert len({each.source for each in right_answers(homework, function)}) >= 3, function


@pytest.mark.parametrize("homework", HOMEWORKS)
def test_the_false_alarm_budget_is_kept(homework):
    spent = [
        max(marked(homework, each)[1] for each in right_answers(homework, function))
        for function in functions(homework)
    ]
    assert sum(spent) <= 1e-6
