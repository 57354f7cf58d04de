"""Tests of repeated Monte Carlo estimates: their bias, and the coverage of their errors."""

import math

import numpy as np

from variates.check.aliases import Floats
from variates.check.statistics.bounds import binomial_p


def bias_p(errors: Floats, sd: float, level: float) -> float:
    """The p-value of the hypothesis that `errors` have mean 0 and an sd of at most `sd`.

    The errors must be independent. This is Catoni's bound: under the hypothesis, each 1 + s e + (s
    e)^2/2 is positive, with a mean of at most exp((s sd)^2/2). Markov's inequality applies to their
    product. The number s is chosen to suit `level`.
    """
    log_odds = math.log(2 / level)
    staked = np.clip(errors / sd * math.sqrt(2 * log_odds / len(errors)), -1e100, 1e100)
    wealth = max(np.log1p(sign * staked + staked**2 / 2).sum() for sign in (1, -1))
    return min(1.0, 2 * math.exp(min(0.0, log_odds - wealth)))


# The allowed fraction of estimates within one standard error of the true value. For a normal
# estimate it is 0.683.
COVERAGE = (0.64, 0.72)


def coverage_p(covered: int, calls: int) -> float:
    """The p-value of the hypothesis that the probability of coverage lies in the range COVERAGE."""
    return float(binomial_p(covered, calls, np.clip(covered / calls, *COVERAGE)))
