"""Homework 3: discrete variables by the inverse transform method."""

import math

from variates import Source


def random_integer(rng: Source, low: int, high: int) -> int:
    """One of low, low + 1, ..., high, all equally likely, from one uniform."""
    # BEGIN SOLUTION
    return low + math.floor((high - low + 1) * rng.random())
    # END SOLUTION


def loaded_die(rng: Source, probs: list[float]) -> int:
    """Face j of 1, ..., len(probs) with probability probs[j - 1], from one uniform."""
    # BEGIN SOLUTION
    u = rng.random()
    total = 0.0
    for face, p in enumerate(probs, start=1):
        total += p
        if u < total:
            return face
    # Rounding left the total just short of 1.
    return max(face for face, p in enumerate(probs, start=1) if p > 0)
    # END SOLUTION


def failures_before_success(rng: Source, p: float) -> int:
    """The number of failures before the first success of probability p, from one uniform."""
    # BEGIN SOLUTION
    return math.floor(math.log1p(-rng.random()) / math.log1p(-p))
    # END SOLUTION


def zero_truncated_poisson(rng: Source, lam: float) -> int:
    """A Poisson count with parameter lam, given that it is not 0, from one uniform."""
    # BEGIN SOLUTION
    u = rng.random()
    j = 1
    p = total = lam / math.expm1(lam)
    # p > 0 ends the search even if rounding leaves the total short of u.
    while u >= total and p > 0:
        j += 1
        p *= lam / j
        total += p
    return j
    # END SOLUTION
