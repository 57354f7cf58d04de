"""P-values that are valid at every sample size: P(p <= level) <= level under the null.

None rests on a limit theorem, whose error at a level of 1e-9 nobody can vouch for.
"""

import math
from typing import Any

import numpy as np
from scipy import special

from variates.check.aliases import Floats


def binomial_p(k: Any, n: int, p: Any) -> Any:
    """Twice the smaller exact tail of `k` successes in `n` trials. Takes arrays."""
    k, p = np.asarray(k, dtype=float), np.clip(p, 0, 1)
    at_least = np.where(k > 0, special.betainc(np.maximum(k, 1), n - k + 1, p), 1.0)
    at_most = np.where(k < n, special.betaincc(k + 1, np.maximum(n - k, 1), p), 1.0)
    return np.minimum(1.0, 2 * np.minimum(at_least, at_most))


def least_binomial_p(k: Any, n: int, p: Any) -> tuple[float, int]:
    """Bonferroni's p-value for many counts at once, and the index of the most surprising."""
    k, p = np.ravel(k), np.clip(np.ravel(p), 0, 1)
    # Exact tails are dear. Leaving some out can only raise the p-value.
    surprise = special.rel_entr(k / n, p) + special.rel_entr(1 - k / n, 1 - p)
    suspects = np.argsort(surprise, kind="stable")[-8:]
    tails = binomial_p(k[suspects], n, p[suspects])
    return min(1.0, float(tails.min()) * len(k)), int(suspects[::-1][tails[::-1].argmin()])


def dkw_p(distance: float, n: int) -> float:
    """The Dvoretzky-Kiefer-Wolfowitz bound on the largest gap between two cdfs."""
    return min(1.0, 2 * math.exp(-2 * n * distance**2))


def score_p(counts: Any, probabilities: Any, scores: Any) -> float:
    """Chernoff's two-sided bound on the mean score of draws that fall into cells."""
    counts, probabilities, scores = map(np.ravel, (counts, probabilities, scores))
    n = counts.sum()
    scores = scores - probabilities @ scores
    mean = counts @ scores / n
    # Every tilt with the sign of the mean gives a bound. The best is near the normal theory's.
    tilts = mean / (probabilities @ scores**2) * np.array([0.05, 0.2, 0.5, 0.7, 0.85, 1, 1.2])
    exponents = np.outer(tilts, scores)
    largest = exponents.max(axis=1)
    cumulants = largest + np.log(np.exp(exponents - largest[:, None]) @ probabilities)
    return min(1.0, 2 * math.exp(-n * max(0.0, (tilts * mean - cumulants).max())))


def mean_above_p(values: Floats, limit: float) -> float:
    """Against independent, non-negative `values` having a mean of at most `limit`.

    Under the null the product of 1 + s(value/limit - 1) has mean at most 1 for any stake s in
    [0, 1], and so has its average over stakes. Markov's inequality does the rest.
    """
    distinct, counts = np.unique(values, return_counts=True)
    stakes = 0.5 ** np.arange(1, 11)
    logs = np.log1p(np.outer(stakes, distinct / limit - 1)) @ counts
    return math.exp(min(0.0, math.log(len(stakes)) - np.logaddexp.reduce(logs)))
