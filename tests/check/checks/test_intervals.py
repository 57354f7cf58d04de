"""The checks of confidence intervals, and of common random numbers."""

import math

import numpy as np
import pytest
from scipy import special, stats

from tests.check.support import failure_of
from variates import check


def student(results, level, extra=0):
    runs = len(results)
    t = special.stdtrit(runs - 1 + extra, (1 + level) / 2)
    half = t * np.std(results, ddof=1) / math.sqrt(runs)
    return np.mean(results) - half, np.mean(results) + half


def replicating(interval=student, more=0):
    return lambda rng, experiment, runs, level: interval(
        [experiment(rng) for _ in range(runs + more)], level
    )


def tossing(interval=student):
    return lambda rng, runs, level: interval(1.0 * (rng.random(runs) < 0.5), level)


SLIPS = [
    (lambda x, level: student(x, level, extra=1), "degrees-off-by-one"),
    (lambda x, level: student(x, level, extra=10**12), "normal-for-t"),
    (lambda x, level: student(x, 0.95), "level-ignored"),
    (lambda x, level: student(x, 2 * level - 1), "one-sided-quantile"),
    (lambda x, level: student(x, level + 0.001), "wrong-width"),
    (lambda x, level: student(x, level)[::-1], "wrong-centre"),
    (lambda x, level: np.add(student(x, level), 0.01), "wrong-centre"),
    (lambda x, level: None, "returned-none"),
]


def test_students_interval_passes(capsys):
    check.replications(replicating(), cases=[(2, 0.5), (30, 0.999)])
    check.two_valued_interval(tossing(), runs=6, level=0.9)
    check.interval_centre(tossing(), check.Quantity(0.5, 0.25), runs=4, level=0.9)
    assert len(capsys.readouterr().out.splitlines()) == 3


@pytest.mark.parametrize(("interval", "diagnosis"), SLIPS)
def test_a_slip_in_the_formula_is_named(interval, diagnosis):
    watched = failure_of(check.replications, replicating(interval), runs=6, level=0.9)
    inferred = failure_of(check.two_valued_interval, tossing(interval), runs=6, level=0.9)
    assert watched.diagnosis == inferred.diagnosis == diagnosis


def test_the_runs_are_counted():
    failure = failure_of(check.replications, replicating(more=1), runs=6, level=0.9)
    assert failure.diagnosis == "wrong-number-of-runs"


def test_an_interval_that_never_has_a_width_fails():
    failure = failure_of(check.two_valued_interval, lambda rng, r, c: (0, 0), runs=6, level=0.9)
    assert failure.diagnosis == "runs-repeat"


def test_a_misplaced_centre_is_biased():
    quantity = check.Quantity(0.7, 0.25)
    failure = failure_of(check.interval_centre, tossing(), quantity, runs=4, level=0.9)
    assert failure.diagnosis == "biased"


def paired(rng, a, b):
    u = rng.random(8)
    return student(a * u - b * u, 0.9)


def unpaired(rng, a, b):
    u = rng.random(8)
    half = math.sqrt(np.var(a * u) + np.var(b * u))
    return (a - b) * u.mean() - half, (a - b) * u.mean() + half


def test_scipys_interval_of_no_width_is_no_fault(capsys):
    def interval(results, level):
        error = np.std(results, ddof=1) / math.sqrt(len(results))
        return stats.t.interval(level, len(results) - 1, np.mean(results), error)

    check.two_valued_interval(tossing(interval), runs=3, level=0.9)
    check.common_numbers(
        lambda rng, a, b: interval((a - b) * rng.random(5), 0.9), ("a", "b"), a=3, b=2
    )
    assert len(capsys.readouterr().out.splitlines()) == 2
    never = tossing(lambda results, level: (math.nan, math.nan))
    assert (
        failure_of(check.two_valued_interval, never, runs=3, level=0.9).diagnosis == "runs-repeat"
    )


def test_common_numbers_pass(capsys):
    check.common_numbers(paired, ("a", "b"), a=3, b=2)
    assert "same random numbers" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("function", "diagnosis"),
    [
        (lambda rng, a, b: student(a * rng.random(8) - b * rng.random(8), 0.9), "not-common"),
        (unpaired, "pairing-ignored"),
        (lambda rng, a, b: (0 * rng.random(), 0), "not-random"),
        (lambda rng, a, b: paired(np.random.default_rng(1), a, b), "ignores-rng"),
    ],
)
def test_anything_else_is_diagnosed(function, diagnosis):
    assert failure_of(check.common_numbers, function, ("a", "b"), a=3, b=2).diagnosis == diagnosis
