"""Homework 4: continuous variables by the inverse transform method."""

import math

from variates import Source


def waiting_time(rng: Source, rate: float) -> float:
    """An exponential waiting time with mean 1/rate, from one uniform."""
    # BEGIN SOLUTION
    return -math.log(1 - rng.random()) / rate
    # END SOLUTION


def pareto(rng: Source, shape: float, minimum: float) -> float:
    """A claim X with P(X > x) = (minimum/x)^shape for x >= minimum, from one uniform."""
    # BEGIN SOLUTION
    return minimum * math.pow(1 - rng.random(), -1 / shape)
    # END SOLUTION


def truncated_exponential(rng: Source, rate: float, upper: float) -> float:
    """An exponential of the given rate, given that it is at most upper, from one uniform."""
    # BEGIN SOLUTION
    # F(upper) = 1 - exp(-rate upper). expm1 and log1p keep the digits of small arguments.
    kept = -math.expm1(-rate * upper)
    return -math.log1p(-kept * rng.random()) / rate
    # END SOLUTION


def triangular(rng: Source, low: float, mode: float, high: float) -> float:
    """The triangular law on [low, high] with its peak at mode, from one uniform."""
    # BEGIN SOLUTION
    u = rng.random()
    width = high - low
    if u < (mode - low) / width:
        return low + math.sqrt(u * width * (mode - low))
    return high - math.sqrt((1 - u) * width * (high - mode))
    # END SOLUTION
