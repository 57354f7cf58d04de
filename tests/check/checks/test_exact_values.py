"""The check of exact values."""

import math

import numpy as np
import pytest

import variates
from tests.check.support import failure_of
from variates.check import AnyOf, Mistake, exact


def giving(result):
    return lambda x: result


@pytest.mark.parametrize(
    ("expected", "result"),
    [
        (3, np.int32(3)),
        (0.5, np.array(0.5)),
        (0.0, 1e-17),
        (2.0, 2),
        (1e-9, 1.0000001e-9),
        (True, np.True_),
        (False, 0),
        ([1, 2], (1, 2)),
        ([1, 2], range(1, 3)),
        ([2**61 + 1], np.array([2**61 + 1])),
        ([], []),
        ((4, 0.5), [np.int64(4), np.float32(0.5)]),
        ((4, 0.5), np.array([4, 0.5])),
        (AnyOf((1, 0.0), (2, 1.0)), (2, 1 - 1e-8)),
    ],
)
def test_any_form_of_the_right_value_passes(expected, result, capsys):
    exact(giving(result), expected, x=1)
    assert capsys.readouterr().out.endswith("(x=1): right.\n")


@pytest.mark.parametrize(
    ("expected", "result", "diagnosis"),
    [
        (3, None, "returned-none"),
        (True, None, "returned-none"),
        ([1], None, "returned-none"),
        (True, "True", "not-true-or-false"),
        (True, 2, "not-true-or-false"),
        (False, np.array([False, False]), "not-true-or-false"),
        (3, "3", "not-a-number"),
        (3, [3], "wrong-shape"),
        ([1, 2], 1, "wrong-shape"),
        ([1, 2], [1, 2, 3], "wrong-shape"),
        ([1, 2], [[1, 2]], "wrong-shape"),
        ((1.0, 2.0), (1.0,), "wrong-shape"),
        (0.5, math.nan, "not-finite"),
        (3, 10**400, "not-finite"),
        (3, 3.0, "not-whole"),
        ([1, 2], np.array([1.0, 2.0]), "not-whole"),
        ((4, 0.5), (4.0, 0.5), "not-whole"),
        ((4, 0.5), np.array([4.5, 0.5]), "wrong-value"),
        ([2**61 + 1], [2**61], "wrong-value"),
        (1e-9, 2e-9, "wrong-value"),
        (True, False, "wrong-value"),
        (0.123456, 0.1235, "rounded"),
        (AnyOf((1, 0.0), (2, 1.0)), (1, 1.0), "wrong-value"),
    ],
)
def test_a_wrong_result_gets_a_plain_message(expected, result, diagnosis):
    assert failure_of(exact, giving(result), expected, x=1).diagnosis == diagnosis


def test_the_message_points_at_the_first_wrong_item():
    failure = failure_of(exact, giving([0, 1, 2, 7, 9]), [0, 1, 2, 3, 4], x=1)
    assert "gave 7 at index 3, where 3 is right" in failure.message


def test_a_mistake_is_named_only_if_it_explains_every_case():
    doubled = Mistake("doubled", "Doubled", "Square it.", lambda x: 2 * x)
    options = {"cases": [3, 5], "mistakes": [doubled]}
    assert failure_of(exact, lambda x: x + x, lambda x: x * x, **options).diagnosis == "doubled"
    assert failure_of(exact, lambda x: x + 3, lambda x: x * x, **options).diagnosis == "wrong-value"


def test_a_forbidden_routine_is_noticed():
    def full(a):
        return variates.meets_hull_dobell(a, 1, 8)

    exact(full, True, a=5)
    assert failure_of(exact, full, True, a=5, forbid=["generators"]).diagnosis == "ready-made"
