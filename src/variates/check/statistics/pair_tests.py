"""Tests that pairs of numbers are independent and uniform on the unit square."""

import math

import numpy as np
from scipy import special

from variates.check.aliases import Floats
from variates.check.statistics import uniform_tests


def normal_scores(t: Floats) -> Floats:
    """The standard normal quantiles of `t`."""
    return np.asarray(special.ndtri(np.clip(t, 1e-15, 1 - 1e-15)))


def angles(first: Floats, second: Floats) -> Floats:
    """The polar angle of each pair of normal scores, as a fraction of the full circle."""
    return np.asarray(np.arctan2(normal_scores(second), normal_scores(first)) / (2 * math.pi) % 1)


def radius_tails(first: Floats, second: Floats) -> Floats:
    """For each pair of normal scores, the probability that two normals have a larger radius."""
    return np.exp(-(normal_scores(first) ** 2 + normal_scores(second) ** 2) / 2)


def widest_gap(turns: Floats) -> float:
    """The largest gap between neighbouring angles on the circle."""
    ordered = np.sort(turns)
    return float(np.diff(ordered, append=ordered[0] + 1).max())


def joint_p_values(first: Floats, second: Floats) -> dict[str, float]:
    """The p-value of each test that the pairs are independent and uniform on the square."""
    n, turns = len(first), angles(first, second)
    polar = [
        p
        for t in (turns, radius_tails(first, second))
        for p in uniform_tests.uniformity(t).values()
    ]
    # Test each member of a pair against each member of the next pair. No pair is used twice in one
    # test.
    across = [
        uniform_tests.independence(earlier[start:-1:2], later[start + 1 :: 2])
        for start in (0, 1)
        for earlier in (first, second)
        for later in (first, second)
    ]
    return {
        "square": uniform_tests.independence(first, second),
        "polar": min(1.0, len(polar) * min(polar)),
        # Each of n gaps on a circle exceeds g with probability (1 - g)^(n - 1).
        "wedge": min(1.0, n * (1 - widest_gap(turns)) ** (n - 1)),
        "successive": min(1.0, len(across) * min(across)),
    }
