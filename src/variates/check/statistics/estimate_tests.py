"""Tests of repeated Monte Carlo estimates: their bias, and the coverage of their errors."""

import math

import numpy as np

from variates.check.aliases import Floats
from variates.check.statistics.bounds import binomial_p


def bias_p(errors: Floats, sd: float, level: float) -> float:
    """Against independent `errors` having mean 0 and a standard deviation of at most `sd`.

    Catoni's bound: under the null each 1 + s e + (s e)^2/2 is positive with a mean of at most
    exp((s sd)^2/2), and Markov's inequality applies to their product. The stake s suits `level`.
    """
    log_odds = math.log(2 / level)
    staked = np.clip(errors / sd * math.sqrt(2 * log_odds / len(errors)), -1e100, 1e100)
    wealth = max(np.log1p(sign * staked + staked**2 / 2).sum() for sign in (1, -1))
    return min(1.0, 2 * math.exp(min(0.0, log_odds - wealth)))


# An honest standard error: the share of runs that land within one of the truth. Normal: 0.683.
COVERAGE = (0.64, 0.72)


def coverage_p(covered: int, calls: int) -> float:
    """Against the chance that a run is covered lying in the range HONEST."""
    return float(binomial_p(covered, calls, np.clip(covered / calls, *COVERAGE)))
