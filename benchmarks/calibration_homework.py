"""Trials for calibration.py: the tests of estimates, pairs and arrivals, on correct data.

A trial returns whether its test rejects, at `level`, the data made from `seed`. Each trial uses the
correct case that is most likely to be rejected: the largest error allowed, or the edge of a range.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from variates.check.aliases import Floats
from variates.check.statistics.bounds import mean_above_p
from variates.check.statistics.estimate_tests import COVERAGE, bias_p, coverage_p
from variates.check.statistics.gap_tests import gaps_p, rescaled_gaps
from variates.check.statistics.pair_tests import joint_p_values

CALLS = 300


def _errors(seed: int) -> Floats:
    """Skewed errors of mean 0 and standard deviation 1: those of means of four exponentials."""
    return (np.random.default_rng(seed).gamma(4, size=CALLS) - 4) / 2


def _coverage(seed: int, level: float) -> bool:
    covered = np.random.default_rng(seed).binomial(1200, COVERAGE[seed % 2])
    return coverage_p(int(covered), 1200) <= level


@cache
def _pair_tests(seed: int) -> dict[str, float]:
    return joint_p_values(*np.random.default_rng(seed).random((2, 1000)))


def _pair(name: str) -> Callable[[int, float], bool]:
    return lambda seed, level: _pair_tests(seed)[name] <= level


def _gaps(seed: int, level: float) -> bool:
    rng = np.random.default_rng(seed)
    times = rng.exponential(size=(100, 60)).cumsum(axis=1)
    return gaps_p(rescaled_gaps([run[run < 6] for run in times], 6)) <= level


TRIALS: dict[str, Callable[[int, float], bool]] = {
    "estimates: bias": lambda seed, level: bias_p(_errors(seed), 1, level) <= level,
    "estimates: precision": lambda seed, level: mean_above_p(_errors(seed) ** 2, 1) <= level,
    "estimates: coverage": _coverage,
    **{f"pairs: {name}": _pair(name) for name in ("square", "polar", "wedge", "successive")},
    "arrivals: gaps": _gaps,
}
