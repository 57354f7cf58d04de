"""Homework 5: composition, convolution and relationships between distributions."""

import math
from collections.abc import Sequence

from variates import Source


def successes(rng: Source, n: int, p: float) -> int:
    """The number of successes in n independent trials, each a success with probability p."""
    # BEGIN SOLUTION
    return sum(rng.random() < p for _ in range(n))
    # END SOLUTION


def two_speed_service(rng: Source, p: float, rate1: float, rate2: float) -> float:
    """An exponential time whose rate is rate1 with probability p, and otherwise rate2."""
    # BEGIN SOLUTION
    rate = rate1 if rng.random() < p else rate2
    return -math.log(1 - rng.random()) / rate
    # END SOLUTION


def time_through_stages(rng: Source, rates: Sequence[float]) -> float:
    """The total time in a series of independent exponential stages with these rates."""
    # BEGIN SOLUTION
    return sum(-math.log(1 - rng.random()) / rate for rate in rates)
    # END SOLUTION


def arrival_times(rng: Source, rate: float, horizon: float) -> list[float]:
    """The times, in order, at which a Poisson process has an arrival before the horizon."""
    # BEGIN SOLUTION
    times: list[float] = []
    clock = 0.0
    while True:
        clock += -math.log(1 - rng.random()) / rate
        if clock > horizon:
            return times
        times.append(clock)
    # END SOLUTION
