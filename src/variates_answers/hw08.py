"""Homework 8: distributions fitted to two moments, and to data."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from variates import Source


def fit_h2(mean: float, cv: float) -> tuple[float, float, float]:
    """(p1, mu1, mu2) of the two-phase hyperexponential with balanced means, for cv >= 1."""
    # BEGIN SOLUTION
    p1 = (1 + math.sqrt((cv**2 - 1) / (cv**2 + 1))) / 2
    return p1, 2 * p1 / mean, 2 * (1 - p1) / mean
    # END SOLUTION


def fit_mixed_erlang(mean: float, cv: float) -> tuple[int, float, float]:
    """(k, p, mu): k - 1 stages of rate mu with probability p, otherwise k. For 0 < cv <= 1."""
    # BEGIN SOLUTION
    c2 = cv**2
    k = math.ceil(1 / c2)
    # Where c2 = 1/(k - 1) the radicand is 0, and rounding can take it just below.
    root = math.sqrt(max(0.0, k * (1 + c2) - k**2 * c2))
    p = min(1.0, max(0.0, (k * c2 - root) / (1 + c2)))
    return k, p, (k - p) / mean
    # END SOLUTION


def fitted_service(rng: Source, mean: float, cv: float) -> float:
    """One draw from the mixed Erlang fit if cv <= 1, and otherwise from the H2 fit."""
    # BEGIN SOLUTION
    c2 = cv**2
    if cv <= 1:
        k = math.ceil(1 / c2)
        p = (k * c2 - math.sqrt(max(0.0, k * (1 + c2) - k**2 * c2))) / (1 + c2)
        stages = k - 1 if rng.random() < p else k
        rate = (k - p) / mean
    else:
        p1 = (1 + math.sqrt((c2 - 1) / (c2 + 1))) / 2
        stages = 1
        rate = 2 * (p1 if rng.random() < p1 else 1 - p1) / mean
    return sum(-math.log(1 - rng.random()) for _ in range(stages)) / rate
    # END SOLUTION


def fit_to_data(observations: Sequence[float]) -> tuple[float, float, float]:
    """(mu1, p1, mu2) of the two-phase Coxian with the observations' mean and variance."""
    # BEGIN SOLUTION
    mean = float(np.mean(observations))
    c2 = float(np.var(observations, ddof=1)) / mean**2
    mu1, p1 = 2 / mean, 0.5 / c2
    return mu1, p1, mu1 * p1
    # END SOLUTION


def ks_distance(observations: Sequence[float], cdf: Callable[[float], float]) -> float:
    """The greatest vertical distance between the empirical cdf and a continuous cdf."""
    # BEGIN SOLUTION
    n = len(observations)
    heights = [cdf(x) for x in sorted(observations)]
    return max(max((i + 1) / n - height, height - i / n) for i, height in enumerate(heights))
    # END SOLUTION
