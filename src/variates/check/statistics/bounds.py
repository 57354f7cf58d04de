"""P-values that are valid at every sample size: P(p <= level) <= level under the null hypothesis.

None uses a limit theorem, because the error of such an approximation is unknown at a level of 1e-9.
"""

import math
from typing import Any

import numpy as np
from scipy import special

from variates.check.aliases import Floats


def binomial_p(k: Any, n: int, p: Any) -> Any:
    """The exact two-sided p-value of `k` successes in `n` trials: twice the smaller tail."""
    k, p = np.asarray(k, dtype=float), np.clip(p, 0, 1)
    at_least = np.where(k > 0, special.betainc(np.maximum(k, 1), n - k + 1, p), 1.0)
    at_most = np.where(k < n, special.betaincc(k + 1, np.maximum(n - k, 1), p), 1.0)
    return np.minimum(1.0, 2 * np.minimum(at_least, at_most))


def least_binomial_p(k: Any, n: int, p: Any) -> tuple[float, int]:
    """The Bonferroni p-value of many binomial counts, and the index of the most extreme count."""
    k, p = np.ravel(k), np.clip(np.ravel(p), 0, 1)
    # Exact tails are slow, so only the 8 most extreme counts get one. This can only raise the
    # p-value.
    surprise = special.rel_entr(k / n, p) + special.rel_entr(1 - k / n, 1 - p)
    suspects = np.argsort(surprise, kind="stable")[-8:]
    tails = binomial_p(k[suspects], n, p[suspects])
    return min(1.0, float(tails.min()) * len(k)), int(suspects[::-1][tails[::-1].argmin()])


def dkw_p(distance: float, n: int) -> float:
    """The Dvoretzky-Kiefer-Wolfowitz bound on the largest gap between two cdfs."""
    return min(1.0, 2 * math.exp(-2 * n * distance**2))


def score_p(counts: Any, probabilities: Any, scores: Any) -> float:
    """Chernoff's two-sided bound on the mean score of a multinomial sample."""
    counts, probabilities, scores = map(np.ravel, (counts, probabilities, scores))
    n = counts.sum()
    scores = scores - probabilities @ scores
    mean = counts @ scores / n
    # Every tilt with the sign of the mean gives a valid bound. The best is near mean / variance.
    tilts = mean / (probabilities @ scores**2) * np.array([0.05, 0.2, 0.5, 0.7, 0.85, 1, 1.2])
    exponents = np.outer(tilts, scores)
    largest = exponents.max(axis=1)
    cumulants = largest + np.log(np.exp(exponents - largest[:, None]) @ probabilities)
    return min(1.0, 2 * math.exp(-n * max(0.0, (tilts * mean - cumulants).max())))


def mean_above_p(values: Floats, limit: float) -> float:
    """The p-value of the hypothesis that independent `values` >= 0 have a mean of at most `limit`.

    Under that hypothesis, the product of 1 + s(value/limit - 1) has a mean of at most 1 for every s
    in [0, 1]. So has its average over several s. By Markov's inequality, 1 over that average is a
    p-value.
    """
    distinct, counts = np.unique(values, return_counts=True)
    stakes = 0.5 ** np.arange(1, 11)
    logs = np.log1p(np.outer(stakes, distinct / limit - 1)) @ counts
    return math.exp(min(0.0, math.log(len(stakes)) - np.logaddexp.reduce(logs)))
